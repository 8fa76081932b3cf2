import { expect, test } from 'vitest';
import { fold } from '../../src/blocks/fold.js';
import { lower } from '../../src/blocks/lower.js';
import { share } from '../../src/blocks/share.js';
import { netlist } from '../../src/index.js';
import { exampleData, prepare } from '../support/pipeline.js';
import { forEveryProblem } from '../support/problems.js';

async function passesOf(problem) {
  const { standard, dynamics } = await prepare(problem);
  const lowered = lower(standard, dynamics);
  const folded = fold(lowered);
  return { standard, lowered, folded, shared: share(folded) };
}

/** Pairs of agents, counted from 1, that a wire joins. */
function crossings({ blocks }) {
  const pairs = blocks.flatMap(({ origin, inputs }) => inputs.map((from) => [blocks[from].origin.agent, origin.agent]));
  return new Set(pairs.filter(([i, j]) => i !== j).map(([i, j]) => `${i + 1}-${j + 1}`));
}

function neighbours(graph, count) {
  const joins =
    {
      path: (i, j) => j === i + 1,
      ring: (i, j) => j === (i % count) + 1,
      star: (i) => i === 1,
      complete: () => true,
    }[graph] ?? ((i, j) => graph?.edges.some(([from, to]) => from === i && to === j));
  const agents = Array.from({ length: count }, (_, k) => k + 1);
  return new Set(
    agents.flatMap((i) => agents.filter((j) => i !== j && (joins(i, j) || joins(j, i))).map((j) => `${i}-${j}`)),
  );
}

test('only neighbours are wired together', () =>
  forEveryProblem(async (problem) => {
    const { lowered, shared } = await passesOf(problem);
    const allowed = neighbours(problem.graph, problem.agents?.length ?? 1);
    expect(crossings(lowered)).toEqual(allowed);
    expect([...crossings(shared)].filter((pair) => !allowed.has(pair))).toEqual([]);
  }));

test.each(['consensus-logistic', 'resource-qp'].flatMap((name) => ['star', 'path', 'ring'].map((g) => [name, g])))(
  '%s on a %s keeps a wire each way along every edge, and no other',
  async (name, graph) => {
    const problem = { ...exampleData(name), graph };
    expect(crossings((await passesOf(problem)).shared)).toEqual(neighbours(graph, problem.agents.length));
  },
);

test('every block has a stage, an agent, a variable and a name of its own', () =>
  forEveryProblem(async (problem) => {
    const { standard, lowered, shared } = await passesOf(problem);
    const labels = new Set([...standard.variables, ...standard.rows].map(({ agent, name }) => `${agent} ${name}`));
    const stageOf = { x: 1, u: 2, lambda: 3, y: 3, v: 4, z: 4 };
    for (const { blocks } of [lowered, shared]) {
      expect(new Set(blocks.map(({ name }) => name.toLowerCase())).size).toBe(blocks.length);
      const faulty = blocks.filter(({ name, kind, origin: { stage, agent, role, variable } }) => {
        const isPlaced = kind === 'integrator' ? stage === stageOf[role] && variable : [0, 1, 2, 3, 4].includes(stage);
        const isOwned = variable === '' ? standard.model.agents[agent] : labels.has(`${agent} ${variable}`);
        return !(isPlaced && isOwned && /^[a-z][a-z0-9]*(_[a-z0-9]+)*$/i.test(name));
      });
      expect(faulty).toEqual([]);
    }
  }));

const kinds = ({ blocks }, kind) => blocks.filter((block) => block.kind === kind).length;

test('folding leaves gains that are frozen from the start with no multiplier or clock', async () => {
  const { lowered, folded } = await passesOf({ ...exampleData('box-qp'), dynamics: { tHold: 1, tEnd: 5 } });
  expect([kinds(lowered, 'multiplier'), kinds(lowered, 'ramp')]).toEqual([8, 1]);
  expect([kinds(folded, 'multiplier'), kinds(folded, 'ramp'), kinds(folded, 'constant')]).toEqual([0, 0, 0]);
});

test('sharing builds a repeated term once', async () => {
  const term = { type: 'logistic', A: [[1, 2]], b: 1 };
  const problem = (terms) => ({ variables: 2, objective: [{ type: 'squares' }, ...terms], dynamics: { tEnd: 5 } });
  const [once, twice] = [await passesOf(problem([term])), await passesOf(problem([term, term]))];
  expect(twice.folded.blocks.length).toBe(once.folded.blocks.length + 2);
  expect(twice.shared.blocks.length).toBe(once.shared.blocks.length);
});

test.each(['box-qp', 'consensus-logistic', 'nonnegative-basis-pursuit'])(
  'the netlist of %s stands alone, and is the same every time',
  async (name) => {
    const [first, second] = [await netlist(name, { tEnd: 5 }), await netlist(name, { tEnd: 5 })];
    expect(second.netlist).toBe(first.netlist);
    expect(first.netlist).not.toMatch(/^\s*\.(inc|lib|control)/im);
    expect(first.netlist).toMatch(/^\.tran .* uic$[^]*^\.save [^]*^\.end\n$/m);
  },
);

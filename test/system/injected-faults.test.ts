import { beforeAll, describe, expect, test } from 'vitest';
import { prepare } from '../support/pipeline.js';

const FAULTS = [
  ['a flipped sign', -1],
  ['a 5% error', 1.05],
];

/** Every graph that differs from this one in one weight, gain, rate or offset. */
function* mutants({ blocks, outputs }, factor) {
  for (const [index, block] of blocks.entries()) {
    const changed = (change) => ({ blocks: blocks.with(index, { ...block, ...change }), outputs });
    for (const key of ['gain', 'inputGain', 'rate', 'slope', 'offset']) {
      if (block[key]) yield [`${block.name} ${key}`, changed({ [key]: factor * block[key] })];
    }
    for (const [port, weight] of (block.weights ?? []).entries()) {
      yield [`${block.name} w${port + 1}`, changed({ weights: block.weights.with(port, factor * weight) })];
    }
  }
}

function withWrongParameter(deck, place, factor) {
  const [name, key] = place.split(' ');
  const parameter = new RegExp(`^(X${name} (?:.|\\n\\+)*? ${key}=)(\\S+)`, 'm');
  expect(deck.text).toMatch(parameter);
  return { ...deck, text: deck.text.replace(parameter, (_, before, value) => before + factor * value) };
}

/** A fault may make an engine break down, which also fails the check. */
function brokeDown(error) {
  if (error.name !== 'SimulatorError') throw error;
  return { agree: false };
}

const blame = ({ agree, comparisons }) => ({ agree, blocks: comparisons.blocks.agree, spice: comparisons.spice.agree });

const SPARSE_FIT = {
  variables: 3,
  objective: [{ type: 'l1' }],
  equalities: { A: [[1, 2, -0.5]], b: 1 },
  start: [0.5, -0.3, 0.4],
  dynamics: { tEnd: 8 },
};

describe.each([
  ['box-qp', 'box-qp', 10, ['force_1 w1', 'imbalance_1 w2', 'x_3 rate']],
  ['a nonsmooth problem', SPARSE_FIT, 8, ['force_2 w1', 'imbalance_1 w2']],
])('on %s', (_, problem, tEnd, places) => {
  let run, healthy;
  beforeAll(async () => {
    run = await prepare(problem, { tEnd });
    healthy = await run.compileAndCheck();
  });

  test('the circuit as compiled agrees', () => {
    expect(blame(healthy.result)).toEqual({ agree: true, blocks: true, spice: true });
  });

  describe.each(FAULTS)('%s', (_, factor) => {
    test('in the graph is blamed on the block engine', async () => {
      const graph = new Map(mutants(healthy.ideal.graph, factor)).get(places[1]);
      const result = await run.crossCheck({ ...healthy, ideal: { ...healthy.ideal, graph } });
      expect(blame(result)).toEqual({ agree: false, blocks: false, spice: true });
      expect(result.maxError).toBe(result.comparisons.blocks.error);
    });

    test.each(places)('in the netlist at %s is blamed on ngspice', async (place) => {
      const result = await run.crossCheck({ ...healthy, deck: withWrongParameter(healthy.deck, place, factor) });
      expect(blame(result)).toEqual({ agree: false, blocks: true, spice: false });
      expect(result.comparisons.spice.disagreesAt).toBeGreaterThan(1);
    });
  });
});

test.each(FAULTS)('%s in any weight of the graph of box-qp is caught', async (_, factor) => {
  const run = await prepare('box-qp', { tEnd: 10 });
  const { ideal: circuit, waveforms, result } = await run.compileAndCheck();
  const all = [...mutants(circuit.graph, factor)];
  const missed = [];
  for (const [place, graph] of all) {
    const { agree } = await run
      .blocks({ ...circuit, graph })
      .then((waveform) => run.compare(waveforms.rk45, waveform, result.comparisons.blocks.bound), brokeDown);
    if (agree) missed.push(place);
  }
  expect(all.length).toBeGreaterThan(40);
  expect(missed).toEqual([]);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { InputError } from '../../src/base/errors.js';
import { toRows } from '../../src/base/linalg/sparse.js';
import { modelFromData } from '../../src/read/problem/index.js';

const read = (flow) => modelFromData(parse(`{${flow}}`));
const network = (graph, count = 3) =>
  `coupling: consensus, graph: ${graph}, agents: [${Array(count).fill('{variables: 1}')}]`;
const resource = (second) => `coupling: resource, graph: ring, agents: [{variables: 1, A: [[1]], d: 1}, ${second}]`;
const two = (rest) => `variables: 2, ${rest}`;
const term = (keys) => two(`objective: [{${keys}}]`);

test('fills in the defaults', async () => {
  const problem = await read('variables: 2, objective: null, dynamics: {}');
  expect(problem).toMatchObject({ name: 'problem', coupling: 'single', sense: 'minimize', constant: 0, edges: [] });
  expect(problem.dynamics).toEqual({ alpha: 3, beta: 1, t0: 1, mu0: 1, muMin: 0.001 });
  expect(problem.agents[0]).toMatchObject({ names: ['x1', 'x2'], terms: [], sets: [{ type: 'box', size: 2 }] });
  expect((await read('variables: 1')).dynamics).toBeUndefined();
});

test('maximising negates the terms and the constants', async () => {
  const problem = await read(`variables: 1, sense: maximize, constant: 1, objective: [{type: linear, c: 2, weight: 3},
    {type: quadratic, P: [[-4]]}, {type: l1, weight: -5}, {type: constant, value: 6}, {type: hinge, weight: 0}]`);
  const [linear, quadratic, l1, ...rest] = problem.agents[0].terms;
  expect([linear.c[0], quadratic.P.value[0], l1.weight[0], problem.constant, rest]).toEqual([-6, 4, 5, -7, []]);
});

test('stacks equalities and inequalities, dense or sparse', async () => {
  const problem = await read(`variables: 2, equalities: {A: [[1, 2]], b: 3},
    inequalities: {A: {shape: [2, 2], entries: [[2, 1, 4], [1, 2, 5], [2, 1, 2]]}, lower: [null, 0], upper: 9}`);
  const { A, lower, upper, names } = problem.agents[0].constraints;
  expect(toRows(A).flat()).toEqual([1, 2, 0, 5, 6, 0]);
  expect([...lower, ...upper]).toEqual([3, -Infinity, 0, 3, 9, 9]);
  expect(names).toEqual(['equality 1', 'inequality 1', 'inequality 2']);
});

test('keeps a rounded start as written, over a list of sets', async () => {
  const problem = await read(`variables: 4, start: [-5, 0.333333, 0.333333, 0.333333],
    set: [{type: box, size: 1, lower: -.inf, upper: [.inf]}, {type: simplex, size: 3}]`);
  expect([...problem.agents[0].start]).toEqual([-5, 0.333333, 0.333333, 0.333333]);
});

test.each([
  ['ring', 1, ''],
  ['ring', 2, '0-1'],
  ['ring', 4, '0-1 1-2 2-3 3-0'],
  ['path', 3, '0-1 1-2'],
  ['star', 4, '0-1 0-2 0-3'],
  ['complete', 3, '0-1 0-2 1-2'],
  ['{edges: [[1, 3], [3, 2, 0.5]]}', 3, '0-2 2-1*0.5'],
])('graph %s on %i agents', async (graph, count, expected) => {
  const { edges } = await read(network(graph, count));
  expect(edges.map(({ from, to, weight }) => `${from}-${to}${weight === 1 ? '' : `*${weight}`}`).join(' ')).toBe(
    expected,
  );
});

test.each([
  ['variable: 2', 'variable: unknown key. Did you mean "variables"?'],
  ['name: a', 'variables: is missing'],
  [two('constructor: 1'), 'constructor: unknown key'],
  [two('__proto__: 1'), '__proto__: unknown key'],
  ['variables: 1e12', 'variables: this takes the problem over the limit of 5,000,000 variables'],
  ['variables: 1.5', 'variables: found 1.5. Write a whole number'],
  ['variables: []', 'variables: found an empty list. Write at least one name'],
  ['variables: [a, 1]', 'variables[1]: found 1. Write a name in quotes'],
  ['variables: [a, ""]', 'variables[1]: the name is empty'],
  ['variables: ["\\e\\n", "\\e\\n"]', 'variables[1]: "\\u001b\\n" names two variables'],
  ['version: 2, novelty: 1', 'Upgrade apdmd'],
  [two('sense: maximise'), 'Did you mean "maximize"?'],
  [two('objective: {type: l1}'), 'objective: found an object. Write a list of terms'],
  [two('objective: [l1]'), 'objective[0]: found "l1". Write an object whose "type" is one of linear'],
  [term('type: quadratc'), 'objective[0].type: "quadratc" is not known. Did you mean "quadratic"?'],
  [term('typ: l1'), 'objective[0].typ: unknown key. Did you mean "type"?'],
  [term('c: 1'), 'objective[0].type: is missing'],
  [term('type: linear, c: 1, C: 1'), 'objective[0].C: unknown key. Did you mean "c"?'],
  [term('type: linear, c: [1]'), 'objective[0].c: has 1 entry but needs 2'],
  [term('type: linear, c: [1, .nan]'), 'objective[0].c[1]: found NaN'],
  [term('type: linear, c: .inf'), 'objective[0].c: found Infinity'],
  [term('type: linear, c: [1, "2 kg"]'), 'objective[0].c[1]: found the text "2 kg"'],
  [term('type: linear, c: 1e200, weight: 1e200'), 'objective[0]: the numbers here overflow'],
  [term('type: l1, weight: -1'), 'objective[0].weight: -1 is negative'],
  [term('type: l1, A: [1, 2]'), 'objective[0].A[0]: found 1. Write a row in its own brackets'],
  [term('type: l1, A: [[1, 2], [3]]'), 'objective[0].A[1]: this row has 1 entry but needs 2'],
  [term('type: l1, A: {shape: [1, 2], entries: [[2, 1, 1]]}'), 'A.entries[0]: row 2, column 1 is outside'],
  [
    term('type: l1, A: {shape: [1, 2], entries: [[0, 1, 1]]}'),
    'A.entries[0][0]: found 0. Write a whole number, counted',
  ],
  [term('type: l1, A: {shape: [1, 3], entries: []}'), 'A.shape[1]: the matrix has 3 columns but needs 2'],
  [term('type: l1, A: {shape: [1e12, 2], entries: []}'), 'over the limit of 50,000,000 nonzeros'],
  [term('type: quadratic, P: [[1, 0]]'), 'objective[0].P: has 1 row but needs 2'],
  [term('type: quadratic, P: [[1, 1], [0, 1]]'), 'objective[0].P[0][1]: P is not symmetric'],
  [term('type: quadratic, P: [[1, 2], [2, 1]]'), 'objective[0].P: is not positive semidefinite in "x1", "x2"'],
  [`sense: maximize, ${term('type: quadratic, P: [[1, 0], [0, 1]]')}`, 'is not negative semidefinite'],
  [`sense: maximize, ${term('type: l1')}`, 'objective[0].weight: l1 is convex'],
  [two('equalities: {A: [[1, 1]], b: [1, 2]}'), 'equalities.b: has 2 entries but needs 1'],
  [two('equalities: [{A: [[1, 1]], b: 1}]'), 'equalities: found a list. Write an object'],
  [two('inequalities: {A: [[1, 1]]}'), 'inequalities.b: is missing'],
  [two('inequalities: {A: [[1, 1]], b: 1, lower: 0}'), 'inequalities.b: cannot stand beside'],
  [two('set: simplex'), 'set: found "simplex". Write a set'],
  [two('set: {type: bx}'), 'set.type: "bx" is not known. Did you mean "box"?'],
  [two('set: [{type: box, uper: 1}]'), 'set[0].uper: unknown key. Did you mean "upper"?'],
  [two('set: {type: box, lower: .inf}'), 'set.lower: no number meets'],
  [two('set: {type: box, upper: [1, .nan]}'), 'set.upper[1]: found NaN'],
  [two('set: {type: ball, radius: -1}'), 'set.radius: found -1'],
  [two('set: {type: halfspace, a: 0, b: 0}'), 'set.a: is zero'],
  [two('set: {type: affine, A: [[1, 1], [2, 2]], b: [1, 3]}'), 'set.b: no x satisfies'],
  [two('set: {type: affine, A: [[0, 0]], b: 1}'), 'set.b: no x satisfies'],
  [two('set: {type: affine, A: {shape: [9000000, 2], entries: []}, b: 0}'), 'too large for an affine set'],
  [two('set: [{type: free, size: 1}]'), 'set: covers 1 variable out of 2'],
  [two('set: [{type: free, size: 1}, {type: free}]'), 'set[1].size: is missing'],
  [
    two('set: {type: box, upper: 1}, start: [0, 2]'),
    'start[1]: "x2" starts at 2, outside the set: its upper bound is 1',
  ],
  [two('set: {type: nonnegative, mirror: entropy}, start: 0'), 'start: "x1" starts at 0, but the entropy'],
  [two('set: {type: simplex}, start: [1, 0]'), 'strictly above 0'],
  [two('set: {type: simplex}, start: [0.5, 0.501]'), 'add up to 1 rather than 1.001'],
  [two('set: {type: ball, center: 1e9, radius: 1}, start: 1000000001'), 'outside the ball set'],
  [two('set: {type: halfspace, a: [1, 0], b: 1}, start: 2'), 'such as [1, 2]'],
  [two('dynamics: {alpha: 1.9}'), 'dynamics.alpha: found 1.9. Write a finite number of at least 2'],
  ...['beta', 't0', 'mu0', 'muMin', 'tHold'].map((key) => [two(`dynamics: {${key}: 0}`), `dynamics.${key}: found 0`]),
  [two('dynamics: {tEnd: 1}'), 'dynamics.tEnd: 1 is not after t0'],
  ['coupling: consensus, graph: ring, agent: []', 'agent: unknown key. Did you mean "agents"?'],
  [network('rign'), 'graph: "rign" is not known. Did you mean "ring"?'],
  [network('[[1, 2]]'), 'graph: found a list. Write ring, path, star, complete or { edges'],
  [network('{edges: [[1, 2], [3, 4]]}', 4), 'graph: is not connected: agents 3, 4 cannot reach agent 1'],
  [network('{edges: [[0, 1]]}'), "graph.edges[0][0]: found 0. Write an agent's number"],
  [network('{edges: [[1, 4]]}'), 'there is no agent 4'],
  [network('{edges: [[2, 2]]}'), 'joins agent 2 to itself'],
  [network('{edges: [[1, 2], [2, 1]]}'), 'graph.edges[1]: agents 2 and 1 are already joined'],
  [network('{edges: [[1, 2, 0]]}'), 'graph.edges[0][2]: found 0'],
  [network('{edges: [[1, 2, 1, 1]]}'), 'graph.edges[0]: has too many entries'],
  [
    'coupling: consensus, graph: ring, agents: [{variables: 1}, {variables: 2}]',
    'agents[1].variables: this agent has 2',
  ],
  [
    'coupling: consensus, graph: ring, agents: [{variables: [x, y]}, {variables: [y, x]}]',
    'agents[1].variables: "y" is variable 1 here, but variable 2 of an earlier agent',
  ],
  [resource('{variables: 1}').replace('resource', 'consensus'), 'agents[0].A: has no meaning with consensus'],
  [resource('{variables: 1, A: [[1]]}'), 'agents[1].d: is missing'],
  [resource('{variables: 1, A: [[1], [1]], d: 0}'), "agents[1].A: has 2 rows but the first agent's has 1"],
])('refuses %s', async (flow, message) => {
  const error = await read(flow).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test('refuses a huge complete graph before building it', async () => {
  const data = { coupling: 'consensus', graph: 'complete', agents: Array(20_000).fill({ variables: 1 }) };
  await expect(modelFromData(data)).rejects.toThrow('graph: this takes the problem over the limit');
});

test('any value in any place gives a problem or an input error', async () => {
  const original = parse(`{coupling: resource, graph: {edges: [[1, 2, 1]]}, dynamics: {tEnd: 5}, agents: [
    {variables: [a, b], A: [[1, 1]], d: [1], start: [1, 0], set: {type: affine, A: [[1, 1]], b: 1},
      objective: [{type: quadratic, P: [[2, 1], [1, 2]]}, {type: huber, delta: 2, weight: 1}]},
    {variables: 2, A: {shape: [1, 2], entries: [[1, 1, 1]]}, d: 0, inequalities: {A: [[1, 0]], b: [1]},
      set: [{type: ball, radius: 1, size: 1}, {type: halfspace, a: 1, b: 1, size: 1}]}]}`);
  const slots = (data) =>
    Object.entries(data).flatMap(([key, value]) => [[data, key], ...(typeof value === 'object' ? slots(value) : [])]);
  const check = async (slot, value) => {
    const data = structuredClone(original);
    const [parent, key] = slots(data)[slot];
    parent[key] = value;
    const outcome = await modelFromData(data).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
    else expect(outcome.agents).toHaveLength(2);
  };
  const anything = fc.oneof(fc.anything({ maxDepth: 2 }), fc.double(), fc.integer({ min: -1, max: 3 }));
  await fc.assert(fc.asyncProperty(fc.nat(slots(original).length - 1), anything, check), { seed: 5, numRuns: 2000 });
});

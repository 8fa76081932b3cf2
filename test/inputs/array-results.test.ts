import { expect, test } from 'vitest';
import { solveText } from '../../src/cli/solve-text.js';
import { netlist, solve } from '../../src/index.js';
import { prepare } from '../support/pipeline.js';

const FOLLOWER = {
  inputs: [{ name: 'r', min: -4, max: 4, value: [1, 2] }],
  variables: JSON.parse('{ "X": [2, 2], "__proto__": 1, "a_rather_long_name_for_an_array": 2 }'),
  minimize: "sum_squares(X - [r'; 3, 4]) + (__proto__ - 5)^2 + sum_squares(a_rather_long_name_for_an_array - r)",
  outputs: ['X[2,1]', 'a_rather_long_name_for_an_array'],
};
const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 2));

test('values holds each variable in its shape, at the inputs that were set', async () => {
  const { values, x, inputs } = await solve(FOLLOWER, { set: { r: [-1, 0], 'r[2]': 0.5 } });
  // prettier-ignore
  expect(Object.entries(values)).toEqual([
    ['X', near([[-1, 0.5], [3, 4]])],
    ['__proto__', near(5)],
    ['a_rather_long_name_for_an_array', near([-1, 0.5])],
  ]);
  expect(Object.values(values).flat(2)).toEqual(x);
  expect(inputs.map(({ name, value }) => `${name}=${value}`)).toEqual(['r[1]=-1', 'r[2]=0.5']);
});

test('only the outputs have probes and measurements, and their nets keep their indices', async () => {
  const { probes, netlist: text } = await netlist(FOLLOWER);
  const nodes = probes.map(({ node }) => node);
  expect(nodes).toEqual(['x_x_2_1', 'x_a_rather_long_name_for_1', 'x_a_rather_long_name_for_2']);
  expect(Array.from(text.matchAll(/^\.meas .* v\((\w+)\)/gm), ([, node]) => node)).toEqual(nodes);
});

test('a board brings out only the outputs', async () => {
  const problem = { variables: { X: [2, 1] }, minimize: 'sum_squares(X - 1)', outputs: ['X[2,1]'] };
  const { circuit } = await (await prepare(problem, { level: 'parts' })).compileAndCheck();
  expect(circuit.board.outputs.map(({ label }) => label)).toEqual(['X[2,1]']);
});

test('a network names each agent’s values, and the console gathers a formula’s multipliers', async () => {
  const agents = [
    { variables: { x: 2 }, minimize: 'sum_squares(x - [1; 3])' },
    { variables: { x: 2 }, minimize: 'sum_squares(x - [1; 5])', constraints: { cap: 'x <= 3' } },
  ];
  const result = await solve({ coupling: 'consensus', graph: 'path', agents });
  expect(result.values).toEqual({ 'agent 1: x': near([1, 3]), 'agent 2: x': near([1, 3]) });
  const lines = solveText(result);
  const multipliers = lines[lines.indexOf('multipliers of agent 2: cap') + 1];
  expect(multipliers.trim().split(/\s+/).map(Number)).toEqual(near([0, 4]));
});

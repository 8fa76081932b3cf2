import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { checkOption } from '../../src/api/option-rules.js';
import { arrayText } from '../../src/cli/array-text.js';
import { sharedOptions } from '../../src/cli/options.js';
import { inputsByName } from '../../src/model/named-values.js';
import { inputsText } from '../../src/tune/input-text.js';
import { inputRequest } from '../../src/tune/input-request.js';

const NAMES = ['x0[1]', 'x0[2]', 'cap', 'J[1,1]', 'J[1,2]', 'J[2,1]', 'J[2,2]'];
const model = {
  inputs: NAMES.map((name) => ({ name, min: -5, max: 14 / 3, value: 0 })),
  inputArrays: [
    { name: 'x0', shape: [2], at: 0 },
    { name: 'J', shape: [2, 2], at: 3 },
  ],
};
const { parseArg } = sharedOptions().find(({ long }) => long === '--set');
const parsed = (flags) => flags.reduce((set, flag) => parseArg(flag, set), undefined);
const request = (flags, sweep?) => inputRequest(model, { set: parsed(flags), sweep });

test.each([
  [['x0=[1,0.2]'], [1, 0.2, 0, 0, 0, 0, 0]],
  [['x0=[[1],[.2]]'], [1, 0.2, 0, 0, 0, 0, 0]],
  [['J = [[1, 2], [3, -4e0]]'], [0, 0, 0, 1, 2, 3, -4]],
  [['J[2, 1]=3'], [0, 0, 0, 0, 0, 3, 0]],
  [
    ['x0[2]=3', 'x0=[1,2]', 'cap=4'],
    [1, 3, 4, 0, 0, 0, 0],
  ],
])('--set %j', (flags, values) => expect(request(flags).values).toEqual(values));

test('--sweep takes one entry, while the others are set', () => {
  expect(request(['x0=[1,2]'], 'x0[2]')).toEqual({ values: [1, 2, 0, 0, 0, 0, 0], swept: 1 });
  expect(() => request([], 'x0')).toThrow(/a list of 2 numbers\. Name one entry, such as "x0\[1\]"/);
  expect(() => request(['J[1,2]=1'], 'J[1, 2]')).toThrow(/both name/);
});

test.each([
  ['x0=[1,2,3]', /"x0" a list of 3 numbers\. Give it a list of 2 numbers/],
  ['x0=[]', /a list of 0 numbers/],
  ['x0=1', /"x0" a number\. .*one entry, such as "x0\[1\]"/],
  ['x0=[[1,2]]', /1 row of 2 numbers/],
  ['J=[1,2,3,4]', /Give it 2 rows of 2 numbers/],
  ['J=[[1,2],[3]]', /rows of different lengths/],
  ['J=[[1,2],3]', /rows of different lengths/],
  ['cap=[1]', /Give it a number\./],
  ['x0[0]=1', /run from "x0\[1\]" to "x0\[2\]"/],
  ['x0=[1,9]', /x0\[2\]=9 is outside the range/],
  ['x0=[1,', /in quotes/],
  ['x0=[1,null]', /list or rows of numbers/],
  ['x0=[[[1]]]', /list or rows of numbers/],
  ['speed=1', /The inputs are "x0", "cap", "J"/],
])('--set %s is refused', (flag, message) => expect(() => request([flag])).toThrow(message));

test.each([[[1, NaN]], [[[1], ['2']]], [new Array(2)]])('the option set refuses %j', (x0) => {
  expect(() => checkOption('set', { x0 })).toThrow(/gives "x0" no finite number/);
});

test('the values that a message names come back through a shell, inside their ranges', () => {
  const values = [14 / 3, -1 / 3, 2, 1, 0, -5, 1e-9];
  const text = inputsText(inputsByName(model.inputs, model.inputArrays, values));
  const words = execFileSync('sh', ['-c', `printf '%s\\n' ${text}`], { encoding: 'utf8' }).split('\n');
  const flags = words.filter((word) => word.includes('='));
  expect(flags).toHaveLength(3);
  expect(request(flags).values).toEqual(values.map((value) => expect.closeTo(value, 6)));
});

test('the console shows a matrix in its shape, and says what it leaves out of a large one', () => {
  expect(arrayText({ name: 'X', shape: [2, 2], at: 0 }, ['1', '-2', '3', '4.5'])).toEqual([
    'X       [:,1]   [:,2]',
    '[1,:]       1      -2',
    '[2,:]       3     4.5',
  ]);
  for (const shape of [[5000], [2, 2500], [2500, 2]]) {
    const lines = arrayText({ name: 'X', shape, at: 0 }, Array(5000).fill('7.5'));
    const hidden = Number(/and ([\d,]+) more/.exec(lines.at(-1))[1].replace(',', ''));
    expect(lines.join().match(/7\.5/g).length + hidden).toBe(5000);
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(100);
  }
});

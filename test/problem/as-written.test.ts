import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { indefinitePart } from '../../src/base/linalg/definite.js';
import { dot } from '../../src/base/linalg/vector.js';
import { solve } from '../../src/index.js';
import { wording } from '../../src/report/warnings.js';
import { loadModel } from '../support/on-node.js';

const folder = fs.mkdtempSync(join(tmpdir(), 'apdmd-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

function load(name, text) {
  fs.writeFileSync(join(folder, name), text);
  return loadModel(join(folder, name));
}
const shown = (model) => JSON.stringify(model, (_, value) => (typeof value === 'number' ? String(value) : value));

const CLEAN = `{"variables": ["a//b", "Infinity,]"], "sense": "maximize", "objective": [{"type": "linear", "c": [1.5, 2]}],
  "inequalities": {"A": [[1, 2]], "lower": null, "upper": 4}, "set": {"type": "box", "lower": [null, 0]}}`;

test.each([
  ['p.json', `// it's "new\n${CLEAN.replace('"sense"', '/* [ */ "sense"')} // end`],
  ['p', `/* note */ ${CLEAN}`],
  ['p.json', CLEAN.replace('2]}]', '2,], /* c */ },]')],
  ['p.json', CLEAN.replaceAll('null', '-Infinity')],
  ['p.json', CLEAN.replaceAll('null', '"-Inf"').replace(/\d(\.\d)?/g, '" $&"')],
  ['p.yaml', CLEAN.replaceAll('null', '-inf')],
  [
    'p.yaml',
    CLEAN.replace(
      /"(variables|sense|maximize|type|linear|box|c|lower)"/g,
      (_, word) => `" ${word.toUpperCase()} "`,
    ).replace('"A"', 'a'),
  ],
  ['p.yaml', `\`\`\`yaml\n${CLEAN.replace('{', '{description: null, ')}\n\`\`\`\n`],
])('%s %j reads as the clean file', async (name, text) => {
  expect(shown(await load(name, text))).toBe(shown(await load('p.json', CLEAN)));
});

test('an input keeps a name that looks like a number', async () => {
  const inputs = [{ name: 'inf', min: 0, max: 2, value: 1 }];
  expect(
    (await loadModel({ inputs, variables: 1, inequalities: { A: [[1]], b: 'inf' } })).agents[0].constraints.upper[0],
  ).toBe(1);
});

test.each([
  ['variables:\n  - a\n    - b', /p\.yaml:3:5: .*joins it to the line above: "a - b"/],
  ['constraints:\n  - 2 <= a\n    -b <= 5', /p\.yaml:3:5: .*"2 <= a -b <= 5"/],
  ['constraints:\n  - a\n    - b <= 5', undefined],
  ['constraints:\n  - 2 <= a\n    + b <= 5', undefined],
  ['constraints:\n  - 2 <= a - b\n    <= 5', undefined],
  ['minimize: a\n  - b', undefined],
])('the indentation of %j', async (text, note) => {
  expect((await load('p.yaml', text)).warnings.map(wording)).toEqual(note ? [expect.stringMatching(note)] : []);
});

test.each([
  [
    {
      variables: ['a', 'b'],
      set: [
        { type: 'free', size: 1 },
        { type: 'box', size: 1, lower: 2, upper: 1 },
      ],
    },
    'set[1].lower',
    'b',
  ],
  [{ variables: 2, inequalities: { A: [[1, 1]], lower: [3], upper: 2 } }, 'inequalities.lower[0]', 'inequality 1'],
  [{ minimize: 'x^2', constraints: ['1 <= x <= 0'] }, 'constraints[0]', '1 <= x <= 0'],
  [{ minimize: 'x^2', constraints: ['abs(x) <= -1'] }, 'constraints[0]', 'abs(x) <= -1'],
  [
    { inputs: [{ name: 'p', min: 0, max: 1, value: 0 }], minimize: 'x^2', constraints: ['p + 2 <= x <= p'] },
    'constraints[0]',
    'p + 2 <= x <= p',
  ],
])('the crossed bounds of %j are infeasible', async (problem, place, name) => {
  const { status, notes, constraints } = await solve(problem);
  expect([status, constraints.at(-1)]).toEqual(['infeasible', `upper bound of ${name}`]);
  expect(notes[0]).toContain(`${place}: the lower bound of "${name}"`);
});

describe('a rounded covariance matrix', () => {
  const read = (P, rest = {}) =>
    loadModel({ variables: P.length, objective: [{ type: 'quadratic', P, weight: 3 }], ...rest });

  test('of low rank is made semidefinite, however it was rounded', async () => {
    const factors = fc.array(fc.array(fc.integer({ min: 300, max: 999 }), { minLength: 2, maxLength: 2 }), {
      minLength: 3,
      maxLength: 8,
    });
    const rounding = fc.constantFrom(
      (x) => +x.toFixed(3),
      (x) => +x.toFixed(6),
      (x) => +(x / 1e5).toPrecision(4),
      (x) => Math.round(1e4 * x),
      Math.fround,
    );
    let repaired = 0;
    const check = async (rows, round) => {
      const { agents, warnings } = await read(rows.map((a) => rows.map((b) => round(dot(a, b) / 7e5))));
      expect(await indefinitePart(agents[0].terms[0].P)).toBeUndefined();
      repaired += warnings.length;
    };
    await fc.assert(fc.asyncProperty(factors, rounding, check), { seed: 1, numRuns: 100 });
    expect(repaired).toBeGreaterThan(50);
  });

  test('may be maximised, and the note names its variables', async () => {
    const { warnings } = await read(
      [
        [-0.333333, -0.666667],
        [-0.666667, -1.333333],
      ],
      { sense: 'maximize' },
    );
    expect(warnings.map(wording)).toEqual([expect.stringMatching(/^objective\[0\]\.P: .* indefinite in "x1", "x2"/)]);
  });

  test.each([
    [
      [
        [1, 1.1],
        [1.1, 1],
      ],
    ],
    [
      [
        [1, 1.001],
        [1.001, 1],
      ],
    ],
    [
      [
        [100, 101],
        [101, 100],
      ],
    ],
    [
      [
        [0.333333, 0.667667],
        [0.667667, 1.333333],
      ],
    ],
    [
      [
        [1, 0],
        [0, -1e-9],
      ],
    ],
  ])('is not what %j is', (P) => expect(read(P)).rejects.toThrow('is not positive semidefinite'));
});

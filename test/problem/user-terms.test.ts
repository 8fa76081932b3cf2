import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeOrigin } from '../../src/blocks/origins.js';
import { lower } from '../../src/blocks/lower.js';
import { check, netlist } from '../../src/index.js';
import { straightenKinks } from '../../src/reduce/kinks.js';
import { standardise } from '../../src/reduce/standardise.js';
import { scratchFolder } from '../support/cli.js';
import { loadModel } from '../support/on-node.js';
import { prepare } from '../support/pipeline.js';

test.each([
  ['p.yaml', 'minimize: |\n  x^2 + abs(x)\n  + abs(x - y)\n', /^the term "abs\(x - y\)" \(.*p\.yaml:3:5\)$/],
  ['p.json', '{"name": "[,",\n "minimize": "abs(x) +\\n abs(y)"}', /^the term "abs\(y\)" \(.*p\.json:2:26\)$/],
  [
    'p.json',
    '{"variables": 1, "objective": [{"type": "l1", "weight": 0},\n {"type": "l1", "A": [[1], [2]]}]}',
    /^row 2 of the l1 term objective\[1\] \(.*p\.json:2:2\)$/,
  ],
])('a row of a loss knows where %s has it', async (name, text, place) => {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  expect(standardise(await loadModel(path)).losses[0].describeRow(1)).toMatch(place);
});

test("every block is described in the user's terms", async () => {
  const { standard, dynamics } = await prepare({
    inputs: [{ name: 'p', min: 0, max: 1, value: 0 }],
    minimize: '(a - p)^2 + b^2 + exp(a)',
    constraints: { cap: 'a + b <= 1' },
    set: { type: 'ball', center: 0, radius: 2 },
  });
  expect(new Set(lower(standard, dynamics).blocks.map(({ origin }) => describeOrigin(origin)))).toEqual(
    new Set([
      'the variable "a"',
      'the variable "b"',
      'the slack of the constraint "cap"',
      'the multiplier of the constraint "cap"',
      'the input "p"',
      'the ball set of "a", "b"',
      'the term "exp(a)" (minimize, character 19)',
      'the generator of the gains',
      'the generator of the smoothing mu',
    ]),
  );
});

const range = (end) => [{ name: 'p', min: -end, max: end, value: 0 }];

test.each([
  [/Give a "start"/, { minimize: '(x - 1)^2 + log(1 + exp(-3*x))', start: [300] }, { start: [1] }],
  [/Narrow the ranges/, { minimize: '(x - p)^2 + log(1 + exp(-x))', inputs: range(400) }, { inputs: range(40) }],
  [/Leave it out/, { minimize: '(x + 300)^2 + exp(x)' }, { minimize: '(x + 300)^2' }],
  [
    /raise mu0 and muMin/,
    { minimize: '(x - 100)^2 + abs(x)', dynamics: { mu0: 0.01 } },
    { dynamics: { mu0: 1, muMin: 0.1 } },
  ],
  [/larger delta/, { minimize: '(x - 100)^2 + huber(x, 1e-4)' }, { minimize: '(x - 100)^2 + huber(x, 0.1)' }],
  [
    /antiWindup: 100/,
    { minimize: '((x - 1)^2 + (y - 1)^2)/2', set: { type: 'ball', center: 0, radius: 1e-3 } },
    { dynamics: { antiWindup: 100 } },
  ],
])('the hint %s mends a board that does not fit', async (hint, problem, mended) => {
  await expect(netlist(problem, { level: 'parts' })).rejects.toThrow(hint);
  await expect(netlist({ ...problem, ...mended }, { level: 'parts' })).resolves.toBeDefined();
});

test('a row keeps its name when a kink before it is straightened', async () => {
  const model = await loadModel({ minimize: 'abs(x) + abs(y)', constraints: ['x >= 1'] });
  expect(straightenKinks(standardise(model)).losses[0].describeRow(0)).toContain('"abs(y)"');
});

test('a rail is named by what it serves, and blamed on a part that swings too little', async () => {
  const partsFile = join(scratchFolder(), 'parts.yaml');
  writeFileSync(partsFile, 'parts: [{ name: tl074, figures: { headroom: 8 } }]\nuse: { opamp: tl074 }');
  const problem = { minimize: '(x - 3)^2 + (y - 1)^2', constraints: { cap: 'x + y <= 2' } };
  const { notes } = await check(problem, { level: 'parts', partsFile });
  expect(notes).toContainEqual(expect.stringMatching(/rail, first that of the .*"cap"\. Its part cannot swing/));
});

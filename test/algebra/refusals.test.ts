import { expect, test } from 'vitest';
import { refusalOf } from './support.js';

test.each([
  ['x^2 + y^2 + 3*x*y', '"3*x*y" at character 13 keeps the formula from being convex in "x", "y"'],
  ['a^2 + b^2 - a*b − 2·y²', '"− 2·y²" at character 17 keeps the formula from being convex in "y"'],
  ['x^2 - 2*abs(y)', '"- 2*abs(y)" at character 5 is concave'],
  ['abs(y) + min(x, 1)', '"min(x, 1)" at character 10 is concave'],
  ['y + x^3', '"x^3" at character 5 is not provably convex'],
  ['1 + x*y*z', '"x*y*z" at character 5 is not provably'],
  ['1 + x*abs(y)', '"x*abs(y)" at character 5 is not provably'],
  ['x + 1/y', '"1/y" at character 5 is not provably'],
  ['x + abs(x^2 - 1)', '"abs(x^2 - 1)" at character 5 is not provably'],
  ['x + log(y)', '"log(y)" at character 5 is concave'],
  ['log(1 - exp(x))', '"log(1 - exp(x))" is concave'],
  ['log(exp(x) - 1)', '"log(exp(x) - 1)" is not provably'],
  ['e^x', 'Write exp(x)'],
  ['huber(x, 0)', 'threshold'],
  ['abs(x, y)', 'wrong number of arguments'],
  ['Abs(x)', 'Did you mean "abs"?'],
  ['constructor(x)', 'unknown function'],
  ['y + 2x', '"2x" at character 5 lacks an operator'],
  ['max(2 x)', '"2 x" at character 5 lacks an operator'],
  ['1,5*x', 'Write decimals with a point'],
  ['max(x,,1)', 'comma too many'],
  ['1 + (x', '"(x" at character 5 is not followed by its closing bracket'],
  ['x +', 'ends too soon'],
  ['|x|', 'Write abs(x)'],
  [' ', 'is empty'],
  ['x <= 1', 'is a comparison'],
  ['x + pi', '"pi" at character 5 is not a known number'],
  ['x + 1e999', '"1e999" at character 5 overflows'],
  ['(1e200*x)^2', 'overflows'],
  ['1e308*abs(x) + 1e308*abs(x)', 'overflows'],
  ['x + sqrt(-1)', '"sqrt(-1)" at character 5 is not a real number'],
  ['x/(1 - 1)', 'divides by zero'],
])('minimize: %s', async (minimize, message) => {
  expect(await refusalOf({ minimize })).toMatch(/^minimize: /);
  expect(await refusalOf({ minimize })).toContain(message);
});

test.each(['(', '-', 'abs(', '2^'])('deep nesting of %s', async (opening) => {
  expect(await refusalOf({ minimize: `${opening.repeat(100_000)}x` })).toContain('nested more than 200 deep');
});

test.each([
  ['x + y^2 >= 1', '"y^2" at character 5 makes the constraint nonconvex'],
  ['abs(x) >= 1', '"abs(x)" at character 1 makes the constraint nonconvex'],
  ['abs(x) = 1', '"abs(x)" at character 1 is not affine, as both sides of an equality must be'],
  ['0 <= x >= 1', 'is a chain'],
  ['0 <= x = 1', 'is a chain'],
  ['x < 1', 'Write "<="'],
  ['x + y', 'compares nothing'],
  ['x <= inf', 'not a known number'],
  ['x - 1e308 <= 1e308', 'overflows'],
])('constraint %s', async (text, message) => {
  const refusal = await refusalOf({ constraints: ['x >= 0', text] });
  expect(refusal).toMatch(/^constraints\[1\]: /);
  expect(refusal).toContain(message);
});

test.each([
  [
    { variables: ['coal'], minimize: '2*cole' },
    '"cole" at character 3 is not among the variables. Did you mean "coal"?',
  ],
  [{ maximize: 'x + abs(x)' }, '"abs(x)" at character 5 is convex'],
  [{ maximize: 'x^2' }, 'from being concave'],
  [{ minimize: 'x', maximise: 'x' }, 'maximise: cannot stand beside "minimize"'],
  [{ maximize: 'x', sense: 'minimize' }, 'maximize: contradicts'],
  [{ maximize: 'x', objective: [{ type: 'linear', c: 1 }] }, 'Add "sense: maximize"'],
  [{ minimize: 1 }, 'variables: is missing'],
  [{ constraints: { cap: 3 } }, 'constraints.cap: found 3'],
  [{ constraints: [{ cap: 'x <= 1' }] }, 'constraints[0]: found an object'],
  [{ constraints: 'x <= 1' }, 'Write a list of constraints'],
  [{ coupling: 'consensus', graph: 'path', agents: [{ minimize: 'x' }, { maximize: 'x' }] }, 'agents[1].maximize'],
])('%j', async (data, message) => {
  expect(await refusalOf(data)).toContain(message);
});

import { expect, test } from 'vitest';
import { refusalOf } from './support.js';

const DECLARED = {
  data: {
    A: [
      [1, 2],
      [3, 4],
      [5, 6],
    ],
    b: [1, 2, 3],
    N: 3,
    hi: [1, Infinity],
  },
  variables: { x: 2, X: [2, 'N'], t: 1 },
};
const P = { name: 'p', min: -1, max: 1, value: 0 };

test.each([
  ['t + A*b', '"A*b" at character 5 multiplies a 3 by 2 matrix by a 3 by 1 column. Transpose'],
  ['x*x', 'Write ".*"'],
  ['x^2', 'Write ".^"'],
  ['sum(1/A*x)', 'divides by a 3 by 2 matrix'],
  ['x/x', 'Write "./"'],
  ['sum(x + b)', 'adds a 2 by 1 column and a 3 by 1 column'],
  ["sum(x + x')", 'adds a 2 by 1 column and a 1 by 2 row. Transpose'],
  ['sum([x, b])', 'puts a 2 by 1 column beside a 3 by 1 column'],
  ['sum([1 -2]*x)', 'could be one entry or several'],
  ['dot(x, b)', 'a 2 by 1 column and a 3 by 1 column'],
  ['quad_form(x, A)', 'a 2 by 1 column and a 3 by 2 matrix'],
  ['x', 'is a 2 by 1 column, but must be a scalar'],
  ['X[1]', 'has one index for a 2 by 3 matrix'],
  ['x[0]', 'asks for entry 0 of a 2 by 1 column'],
  ['x[N/2]', 'has an index of 1.5'],
  ['x[t]', 'an index that depends on a variable'],
  ['y[1]', 'is not a declared array'],
  ['(A*x)[1]', 'Only a declared array has indices'],
  ['x(1)', 'For an entry, write x[...]'],
  ['sum(X[i, j] for i in 1..2, j in i..2*i)', '"X[i, j]" at character 5 (i = 2, j = 4) asks for column 4'],
  ['sum(x[k] for k in 1:2)', 'Write a range as 1..N'],
  ['sum(x[k] for k = 1..2)', 'is not a loop'],
  ['sum(X[1, k] for k in N)', '"N" at character 22 is a scalar, where a loop needs its values'],
  ['x[k] for k in 1..2', 'has a loop that nothing adds up'],
  ['max(x[k] for k in 2..1)', 'has no entries'],
  ['sum(X, 0)', 'has a dimension of 0'],
  ['norm(X)', 'Write norm(X, fro)'],
  ['norm(x, 3)', 'Use 1, 2 or inf'],
  ['dot(hi, x)', 'Use infinite data only as bounds'],
  ['sum([1, -1] .* abs(x))', '(entry 2) is concave as it enters'],
  ['(norm(x) - 1)^2', 'its argument is convex, and the function both falls and rises'],
  ['-log(norm(x))', 'is convex, but must be concave or affine'],
  ['exp(abs(t) + log(t))', 'its argument is neither'],
  ['(exp(t) - 1)^1.5', 'Write pos(...)^1.5'],
  ['-entr(2 + exp(t))', 'is not provably convex or concave'],
  ['t^3', 'pos(x)^3'],
  ['sum(1 ./ x)', '(entry 1) is not provably convex or concave: its divisor may be negative'],
  ['quad_over_lin(x, t)', 'a divisor that is not a number or an input'],
  ['quad_form(x, [1, 3; 3, 1])', 'from being convex in "x[1]", "x[2]"'],
])('minimize: %s', async (minimize, message) => {
  expect(await refusalOf({ ...DECLARED, minimize })).toContain(message);
});

// None of these would end before the test's time is up if it were worked out.
test.each([
  ['sum(t for k in 1..1e300)', 'range over the limit of 5,000,000 numbers'],
  ['sum(t for i in 1..1e6, j in 1..1e6)', 'limit of 5,000,000 passes'],
  ['sum(sum(t for j in 1..i) for i in 1..4e6)', 'limit of 5,000,000 passes'],
  ['sum(t for i in 1..4e6, j in i..i, k in 1..2)', 'limit of 5,000,000 passes'],
  ['sum(sum(t*ones(1000)) for k in 1..4e6)', 'limit of 50,000,000 terms'],
  ['sum(ones(1e5, 1e5))', 'limit of 5,000,000 entries'],
  ["sum(ones(1e5)*ones(1e5)')", 'limit'],
  ['sum(cumsum(t*ones(2e4)))', 'limit of 50,000,000 terms'],
])('%s is past a limit', async (minimize, message) => {
  expect(await refusalOf({ ...DECLARED, minimize })).toContain(message);
});

test.each([
  [{ constraints: ['A*x <= x'] }, 'compares a 3 by 1 column and a 2 by 1 column'],
  [{ constraints: ['1 <= norm(x) <= 2'] }, '"norm(x)" at character 6 makes the constraint nonconvex'],
  [{ constraints: ['x[1]^2 - t^2 <= 1'] }, '"- t^2" at character 8 keeps the formula from being convex in "t"'],
  [{ constraints: ['x >= hi'] }, '(entry 2) has an infinite bound that no number meets'],
  [{ constraints: ['p*norm(x) <= 1'], inputs: [P] }, 'nonconvex: its weight runs from -1 to 1'],
  [{ minimize: 't^3', constraints: ['t >= p'], inputs: [P] }, 'may be negative'],
  [{ minimize: 'sum_squares(x) + 2.1*p*x[1]*x[2]', inputs: [P] }, 'a weight in it runs from -2.1 to 2.1'],
  [{ minimize: 'exp(1000*p)*t', inputs: [P] }, '"exp(1000*p)" overflows'],
  [{ data: { N: 3, A: [[1, 2], 3] } }, 'data.A[1]: this row has 1 entry but the first has 2'],
  [{ data: { N: 'M + 1', M: '2*N' } }, 'data.M: "N" at character 3 is not among the data that do not depend on this'],
  [{ data: { N: 2.5 } }, 'variables.X[1]: "N" is 2.5'],
  [{ data: { N: null } }, 'data.N: found nothing'],
  [{ data: { N: 'sheet.xlsx' } }, 'is not a kind of file that is read'],
  [{ data: { 1: 1 } }, 'a formula cannot use this name'],
  [{ data: { N: 3, x: 1 } }, 'variables.x: "x" names both a variable and a datum'],
  [{ variables: { x: [1, 2, 3] } }, 'Write a length or [rows, columns]'],
  [{ variables: { x: [1e6, 1e6] } }, 'limit of 5,000,000 variables'],
  [{ inputs: [{ ...P, name: 'b' }] }, 'names both an input and a datum'],
  [
    { inputs: [{ ...P, min: [0, 0, 0], value: [1, 1] }] },
    'inputs[0].min: is a list of 3, but the value is a list of 2',
  ],
  [{ inputs: [{ ...P, value: [1, 2] }] }, '2 is outside the range from -1 to 1 for p[2]'],
  [{ inputs: [{ ...P, value: [1, 0] }] }, '"p" has no effect'],
  [{ inputs: [{ ...P, value: 'zeros(200, 200)' }] }, 'limit of 10,000 entries'],
  [{ outputs: ['t', 'X[3, 1]'] }, 'outputs[1]: "X[3, 1]" asks for row 3'],
  [{ outputs: ['b'] }, '"b" is not among the variables'],
  [{ outputs: ['x[1] + t'] }, 'is not a variable, or a part of one'],
  [{ start: { x: [1, 2, 3] } }, 'start.x: is a list of 3, but the variable is a list of 2'],
  [{ start: { b: 1 } }, 'start.b: is not among the variables'],
])('%j', async (keys, message) => {
  expect(await refusalOf({ ...DECLARED, ...keys })).toContain(message);
});

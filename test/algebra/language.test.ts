import { expect, test } from 'vitest';
import { toRows } from '../../src/base/linalg/sparse.js';
import { objectiveAt, violationsAt } from '../../src/model/evaluate.js';
import { read, rowsOf } from './support.js';

const data = {
  A: [
    [1, 2],
    [3, 4],
    [5, 6],
  ],
  b: [1, 2, 3],
  N: 3,
};
const variables = { x: 2, t: 1 };
const P = { name: 'p', min: -1, max: 1, value: 0.5 };

const agentOf = async (keys) => (await read({ data, variables, ...keys })).agents[0];
const nameOf = (atom) =>
  atom.type === 'power' ? `power ${atom.exponent}${atom.hasDomain ? ' from 0' : ''}` : atom.type;
/** The kinds of the terms, and then those of the subexpressions with their numbers of rows. */
const outlineOf = ({ terms, subexpressions = [] }) => [
  ...terms.map((term) => (term.loss ? nameOf(term.loss) : term.kind)),
  ...subexpressions.map((own) => `${own.b.length} in ${own.atom ? nameOf(own.atom) : own.kind}`),
];

test.each([
  ["A'*b", [[22], [28]]],
  ['sum(A, 1)', [[9, 12]]],
  ['mean(A, 2)', [[1.5], [3.5], [5.5]]],
  ["2.*b.^2'", "2*b'.^2"],
  ['6./b', [[6], [3], [2]]],
  ['b.^2.*b', [[1], [8], [27]]],
  ['2.^b', [[2], [4], [8]]],
  [
    'A[2..N, :]^2',
    [
      [29, 36],
      [45, 56],
    ],
  ],
  ['A[[3, 1], 2]', [[6], [2]]],
  [
    "[A[1, :], 9; b']",
    [
      [1, 2, 9],
      [1, 2, 3],
    ],
  ],
  [
    '[[1, 2], [3, 4]]',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['b - [1, 1, 2]', [[0], [1], [1]]],
  ['[1, 1, 2]*b', [[9]]],
  [
    'hstack(b, ones(N))',
    [
      [1, 1],
      [2, 1],
      [3, 1],
    ],
  ],
  [
    'vstack(eye(2), zeros(1, 2))',
    [
      [1, 0],
      [0, 1],
      [0, 0],
    ],
  ],
  ['vec(A)', [[1], [3], [5], [2], [4], [6]]],
  [
    'reshape(A, 2, 3)',
    [
      [1, 5, 4],
      [3, 2, 6],
    ],
  ],
  [
    "repmat(b', 2, 1)",
    [
      [1, 2, 3],
      [1, 2, 3],
    ],
  ],
  [
    'diff(A)',
    [
      [2, 2],
      [2, 2],
    ],
  ],
  ['diff(b.^2, 2)', [[2]]],
  [
    'cumsum(A, 2)',
    [
      [1, 3],
      [3, 7],
      [5, 11],
    ],
  ],
  ['diag(A)', [[1], [4]]],
  ['[length(A), numel(A), size(A, 2), mod(-1, N), floor(N/2), ceil(N/2)]', [[3], [6], [2], [2], [1], [2]]],
  [
    '[max(A), min(b), norm(b, 1), norm(-b, inf), norm([3, 4]), norm(A[1..2, 1..1], "fro")^2]',
    [[6], [1], [6], [3], [5], [10]],
  ],
  ['max(b, 2, N - b)', [[2], [2], [3]]],
  ['max(A[k, :] for k in 1..1)', [[1, 2]]],
  ['sum(10*i + j for i in 1..N, j in i+1..N)', [[48]]],
  ['sum(b[k] for k in [1, 3]) + sum(b[k] for k in 2..1) + sum(b[2..1])', [[4]]],
  ['sum(N for N in 1..N)', [[6]]],
])('%s has its value', async (formula, wanted) => {
  const valueOf = async (value) => toRows((await read({ data: { ...data, value }, variables })).data.at(-1).numbers);
  const rows = typeof wanted === 'string' ? await valueOf(wanted) : wanted;
  expect(await valueOf(formula)).toEqual(rows.map((row) => row.map((entry) => expect.closeTo(entry, 12))));
});

test('arrays are laid out row by row, in the order declared', async () => {
  const model = await read({
    data: { M: '2*N', N: 1, constructor: [['M', 0.5]], sparse: { shape: [2, 2], entries: [[2, 1, 7]] } },
    inputs: [
      P,
      {
        name: 'J',
        min: '-M',
        max: [
          [1, 2],
          [3, 0],
        ],
        value: [
          [1, 2],
          [3, 0],
        ],
      },
    ],
    variables: { y: 'N', X: ['M', 'N+1'], v: [1] },
    minimize: 'sum(J .* X) + p*y[1] + constructor*sparse*X[:, 1]',
    outputs: ['v', 'X[:, 2]'],
    start: {
      X: [
        [1, 2],
        [3, 4],
      ],
      v: 'M',
    },
  });
  const [agent] = model.agents;
  expect(agent.names).toEqual(['y', 'X[1,1]', 'X[1,2]', 'X[2,1]', 'X[2,2]', 'v[1]']);
  expect(agent.arrays).toEqual([
    { name: 'X', shape: [2, 2], at: 1 },
    { name: 'v', shape: [1], at: 5 },
  ]);
  expect(model.inputs.slice(2, 4)).toEqual([
    { name: 'J[1,2]', min: -2, max: 2, value: 2 },
    { name: 'J[2,1]', min: -2, max: 3, value: 3 },
  ]);
  expect(model.inputArrays).toEqual([{ name: 'J', shape: [2, 2], at: 1 }]);
  expect(model.data.map(({ name, shape }) => `${name} ${shape}`)).toEqual([
    'N ',
    'M ',
    'constructor 1,2',
    'sparse 2,2',
  ]);
  expect(model.outputs).toEqual([2, 4, 5]);
  expect([...agent.start]).toEqual([0, 1, 2, 3, 4, 2]);
  expect(objectiveAt(model, { x: agent.start, inputs: [0, 1, 1, 1, -1] }).value).toBe(2 + 3.5);
});

test('no word is reserved, and only a declared array is indexed', async () => {
  const minimize = 'sum + for*2 + 2.*in + p[0] + X[1,2] + sum(b[for]*in for for in 1..2)';
  const [{ names, terms }] = (await read({ data, minimize })).agents;
  expect(names).toEqual(['sum', 'for', 'in', 'p[0]', 'X[1,2]']);
  expect([...terms[0].c]).toEqual([1, 2, 5, 1, 1]);
});

test('each entry of a constraint is a row with a name of its own', async () => {
  const constraints = {
    cap: 'x <= k for k in 1..2',
    '0 <= x[1] <= t': '0 <= x[1] <= t',
    none: 'x[k] >= 0 for k in 1..0',
    box: 'abs([x, x]) <= 1',
  };
  const agent = await agentOf({ constraints, equalities: { A: [[1, 1, 1]], b: 1 } });
  expect(agent.constraints.names).toEqual([
    'equality 1',
    ...['k = 1, entry 1', 'k = 1, entry 2', 'k = 2, entry 1', 'k = 2, entry 2'].map((instance) => `cap (${instance})`),
    '0 <= x[1] <= t (lower)',
    '0 <= x[1] <= t (upper)',
    ...['1,1', '1,2', '2,1', '2,2'].map((entry) => `box (entry [${entry}])`),
  ]);
  expect(rowsOf(agent).slice(4, 8)).toEqual([
    [-Infinity, [0, 1, 0], 2],
    [0, [1, 0, 0], Infinity],
    [-Infinity, [1, 0, -1], 0],
    [-1, [1, 0, 0], 1],
  ]);
  expect(agent.formulas.constraints.map(({ at, rows }) => [at, rows])).toEqual([
    [1, 4],
    [5, 2],
    [7, 0],
    [7, 4],
  ]);
});

test('the half of a chain that always holds is left out', async () => {
  const { constraints } = await agentOf({ constraints: ['0 <= norm(x) <= 1'] });
  expect(constraints.names).toEqual(['0 <= norm(x) <= 1 (upper)']);
});

test('an input that is an array may stand for a whole right-hand side', async () => {
  const sides = {
    equalities: {
      A: [
        [1, 0],
        [0, 1],
      ],
      b: 'v',
    },
    inequalities: {
      A: [
        [1, 1],
        [1, -1],
      ],
      upper: 'v',
    },
  };
  const { constraints } = await agentOf({ variables: 2, inputs: [{ ...P, name: 'v', value: [0.5, 1] }], ...sides });
  expect([...constraints.upper]).toEqual([0.5, 1, 0.5, 1]);
  expect([...constraints.live.column]).toEqual([0, 1, 0, 1]);
});

test('an infinite bound in the data is no bound', async () => {
  const agent = await agentOf({
    data: { lo: ['-inf', 0], hi: [Infinity, Infinity] },
    constraints: ['2*lo <= x + 1 <= hi', 'norm(x) <= hi[1]'],
  });
  expect(rowsOf(agent)).toEqual([[-1, [0, 1, 0], Infinity]]);
});

test.each([
  ['norm(x, 1)', ['l1']],
  ['norm(A*x - b)^2', ['products']],
  ['norm(x, inf) + max(abs(x))', ['linear', '4 in max']],
  ['sqrt(t^2 + 1)', ['linear', '2 in norm']],
  ['t^4', ['power 4']],
  ['pos(t)^2 + t^1.5 - sqrt(t) + inv_pos(t)', ['power 2', 'power 1.5 from 0', 'power 0.5 from 0', 'power -1 from 0']],
  ['sum(x .* log(x)) - log(t)', ['negentropy', 'neglog']],
  ['log(sum(exp(A*x)))', ['linear', '3 in logSumExp']],
  ['sum(exp(abs(x))) + exp(norm(abs(x))) + 0*exp(exp(t))', ['exp', '2 in l1', '2 in norm']],
])('%s becomes %j', async (minimize, outline) => {
  expect(outlineOf(await agentOf({ minimize }))).toEqual(outline);
});

test('a quadratic constraint keeps its centre inside its squares', async () => {
  const agent = await agentOf({ data: { c: [1e9, -1e9] }, constraints: ["(x - c)'*[2, 1; 1, 2]*(x - c) <= 1"] });
  expect(outlineOf(agent)).toEqual(['2 in squares']);
  expect(rowsOf(agent)).toEqual([[-Infinity, [0, 0, 0, expect.closeTo(4, 12), expect.closeTo(3, 12)], 1]]);
});

test('a rounded covariance is mended in a constraint too', async () => {
  const model = await read({ variables, constraints: ['quad_form(x, [1, 1.001; 1.001, 1.002]) <= 1'] });
  expect(model.warnings.map(({ reading }) => reading.code)).toEqual(['rounded-matrix']);
});

test.each([
  [{ constraints: ['t >= 0'] }],
  [{ constraints: ['-2*t <= p - 1'], inputs: [P] }],
  [{ set: { type: 'nonnegative' } }],
  [{ set: { type: 'ball', center: 2, radius: 1 } }],
  [{ minimize: '1/(t - x[1])', constraints: ['2*t >= 2*x[1] + 1'] }],
])('%j shows that a base is not negative', async (keys) => {
  expect((await agentOf({ minimize: 't^3 + 1/t', ...keys })).terms.at(-1).loss.exponent).toBe(-1);
});

test('agents share the derived numbers, and only those that the circuit needs are listed', async () => {
  const model = await read({
    data: { share: [1, 1] },
    inputs: [P, { name: 'need', min: 0, max: 2, value: [1] }],
    coupling: 'resource',
    graph: 'path',
    outputs: ['x[2]'],
    agents: [
      { data: { c: [1, 2] }, variables: { x: 2 }, minimize: 'exp(p)*norm(x - c) + p^3', A: 'share', d: 'need' },
      {
        data: { c: 3 },
        variables: { x: 2, y: 1 },
        objective: [{ type: 'linear', c: [0, 0, 'p'] }],
        constraints: ['exp(p)*abs(y) <= c'],
        A: [[1, 0, 0]],
        d: 'c',
        outputs: ['y'],
      },
    ],
  });
  expect(model.derived).toMatchObject([{ name: 'exp(p)', min: Math.exp(-1), max: Math.E }]);
  expect(model.outputs).toEqual([1, 3, 4]);
  expect(model.agents.map(({ data }) => data[0].shape)).toEqual([[2], []]);
  const point = { x: Float64Array.of(4, 6, -5, 0, 2), inputs: [1, 1.5] };
  expect(objectiveAt(model, point).value).toBeCloseTo(5 * Math.E + 1 + 2, 12);
  expect(violationsAt(model, point, { share: 0, error: 0, size: new Float64Array(5) })).toEqual([
    { constraint: 'resource 1', amount: 0.5 },
    { constraint: 'agent 2: exp(p)*abs(y) <= c', amount: expect.closeTo(2 * Math.E - 3, 12) },
  ]);
});

test('a live cross term is judged whatever the units of its variables', async () => {
  const model = await read({ variables, inputs: [P], minimize: 'x[1]^2 + 1e6*x[2]^2 + 1999*p*x[1]*x[2]' });
  expect(objectiveAt(model, { x: Float64Array.of(2, 0.001, 0), inputs: [-1] }).value).toBeCloseTo(5 - 3.998, 10);
});

test('an entry of an input that has no range is a number', async () => {
  const inputs = [{ name: 'w', min: [2, 0], max: [2, 1], value: [2, 1] }];
  const { constraints } = await agentOf({ inputs, constraints: ['dot(w, x) <= 1'] });
  expect(constraints.liveA).toEqual([{ row: 0, column: 1, parameter: 1, factor: 1 }]);
});

// Sparse QPs of any size, with stated dynamics. Each is feasible and bounded, and the same on every run.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Uniform numbers between 0 and 1. */
function randomNumbers() {
  let seed = 1;
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

const listOf = (length, entry) => Array.from({ length }, (_, i) => entry(i));

/** Entries of a row: `count` columns, counted from 1, with weights of either sign. */
function scattered(n, count, random) {
  const columns = new Set(listOf(count, () => 1 + Math.floor(n * random())));
  return [...columns].map((j) => [j, (random() < 0.5 ? -1 : 1) * (0.5 + random())]);
}

const CURVATURES = {
  /** Tridiagonal. */
  banded: (n, random) =>
    listOf(n, (i) => i + 1).flatMap((i) => {
      const own = [[i, i, 2 + random()]];
      return i === n ? own : [...own, [i, i + 1, -0.5], [i + 1, i, -0.5]];
    }),
  /** About five entries in a row, diagonally dominant. */
  dominant: (n, random) =>
    listOf(n, (i) => i + 1).flatMap((i) => [
      [i, i, 1],
      ...scattered(n, 2, random).flatMap(([j, weight]) => [
        [i, j, weight],
        [j, i, weight],
        [i, i, Math.abs(weight)],
        [j, j, Math.abs(weight)],
      ]),
    ]),
  /** B'B for a sparse B: about seven entries in a row, nearly singular, and not diagonally dominant. */
  gram: (n, random) =>
    listOf(n, () => scattered(n, 3, random)).flatMap((row) =>
      row.flatMap(([i, a]) => row.map(([j, b]) => [i, j, a * b])),
    ),
};

const BOX = { type: 'box', lower: 0, upper: 1 };

/** `rows` is a share of the variables. A shape without `tEnd` runs until it is settled. */
export const SHAPES = {
  banded: { P: 'banded', rows: 0.1, set: BOX, tEnd: 20 },
  random: { P: 'dominant', rows: 0.5, set: { type: 'nonnegative' }, tEnd: 20 },
  gram: { P: 'gram', rows: 0.5, set: BOX, tEnd: 20, kind: 'inequalities', inFiles: true },
  simplex: { P: 'banded', rows: 0.1, set: { type: 'simplex' }, tEnd: 20 },
  'dense-row': { P: 'dominant', rows: 0.1, set: { type: 'free' }, tEnd: 20, hasDenseRow: true },
  'no-end': { P: 'banded', rows: 0.5, set: BOX },
};

/** Adds up the entries that share a place. */
function matrixOf(rows, columns, entries) {
  const sums = new Map();
  for (const [i, j, value] of entries) sums.set(i * (columns + 1) + j, (sums.get(i * (columns + 1) + j) ?? 0) + value);
  const placed = ([place, value]) => [Math.floor(place / (columns + 1)), place % (columns + 1), value];
  return { shape: [rows, columns], entries: [...sums].map(placed) };
}

export function sparseQp(shape, n) {
  const { P, rows, set, tEnd, kind = 'equalities', hasDenseRow } = shape;
  const random = randomNumbers();
  const feasible = listOf(n, () => 0.2 + 0.6 * random());
  const total = set.type === 'simplex' ? feasible.reduce((sum, value) => sum + value) : 1;
  const A = listOf(Math.round(rows * n), () => scattered(n, 5, random));
  if (hasDenseRow) A.push(listOf(n, (j) => [j + 1, 1]));
  const entries = A.flatMap((row, i) => row.map(([j, value]) => [i + 1, j, value]));
  const b = A.map((row) => row.reduce((sum, [j, value]) => sum + (value * feasible[j - 1]) / total, 0));
  return {
    variables: n,
    objective: [
      { type: 'quadratic', P: matrixOf(n, n, CURVATURES[P](n, random)) },
      { type: 'linear', c: listOf(n, () => 1 - 3 * random()) },
    ],
    [kind]: { A: matrixOf(A.length, n, entries), b },
    set,
    dynamics: { alpha: 3, tEnd },
  };
}

/** A cart that is steered to rest. Each step has a position, a speed and a force. */
const CART = {
  A: [
    [1, 0.5],
    [0, 1],
  ],
  B: [[0.125], [0.5]],
  q: [1, 0.3],
  r: 0.2,
  x0: [2.5, 0.6],
  vmax: 1.2,
  umax: 1.5,
};

/** One predictive controller with about n unknowns, written in two ways. Both have the same rows. */
export const CONTROLLERS = {
  loops: (N) => ({
    data: { ...CART, Q: 'diag(q)', N },
    variables: { X: [2, 'N+1'], U: [1, 'N'] },
    minimize: 'sum(quad_form(X[:, k+1], Q) + r*sum_squares(U[:, k]) for k in 1..N)',
    constraints: [
      'X[:, 1] == x0',
      'X[:, k+1] == A*X[:, k] + B*U[:, k] for k in 1..N',
      '-vmax <= X[2, k+1] <= vmax for k in 1..N',
      '-umax <= U[1, k] <= umax for k in 1..N',
    ],
  }),
  matrices(N) {
    const { A, B, q, r, x0, vmax, umax } = CART;
    const n = 3 * N + 2;
    const [state, force] = [(i, k) => i * (N + 1) + k, (k) => 2 * (N + 1) + k];
    const steps = listOf(N, (k) => k + 1);
    const matrix = (rows) =>
      matrixOf(
        rows.length,
        n,
        rows.flatMap((row, i) => row.map(([j, value]) => [i + 1, j, value])),
      );
    const weights = steps.flatMap((k) => [
      [state(0, k + 1), q[0]],
      [state(1, k + 1), q[1]],
      [force(k), r],
    ]);
    const motion = steps.flatMap((k) =>
      [0, 1].map((i) => [[state(i, k + 1), 1], ...A[i].map((a, j) => [state(j, k), -a]), [force(k), -B[i][0]]]),
    );
    const limits = [...steps.map(() => vmax), ...steps.map(() => umax)];
    return {
      variables: n,
      objective: [
        {
          type: 'quadratic',
          P: matrixOf(
            n,
            n,
            weights.map(([j, weight]) => [j, j, 2 * weight]),
          ),
        },
      ],
      equalities: {
        A: matrix([[[state(0, 1), 1]], [[state(1, 1), 1]], ...motion]),
        b: [...x0, ...motion.map(() => 0)],
      },
      inequalities: {
        A: matrix([...steps.map((k) => [[state(1, k + 1), 1]]), ...steps.map((k) => [[force(k), 1]])]),
        lower: limits.map((limit) => -limit),
        upper: limits,
      },
    };
  },
};

/** Writes the controller into a folder, and returns its path. */
export function writeController(folder, name, n) {
  const path = join(folder, `controller-${name}-${n}.json`);
  writeFileSync(
    path,
    JSON.stringify({ ...CONTROLLERS[name](Math.ceil((n - 2) / 3)), dynamics: { alpha: 3, tEnd: 20 } }),
  );
  return path;
}

function marketText({ shape, entries }) {
  const lines = [[...shape, entries.length], ...entries].map((numbers) => numbers.join(' '));
  return `%%MatrixMarket matrix coordinate real general\n${lines.join('\n')}\n`;
}

/** Writes a problem into a folder, and returns its path. */
export function writeQp(folder, name, n) {
  const stem = `${name}-${n}`;
  const inOwnFile = (key, value) => {
    if (!SHAPES[name].inFiles || !value?.entries || Array.isArray(value)) return value;
    writeFileSync(join(folder, `${stem}-${key}.mtx`), marketText(value));
    return `${stem}-${key}.mtx`;
  };
  const path = join(folder, `${stem}.json`);
  writeFileSync(path, JSON.stringify(sparseQp(SHAPES[name], n), inOwnFile));
  return path;
}

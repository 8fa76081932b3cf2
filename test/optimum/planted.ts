// Seeded convex problems with curved rows and cones, whose optimality conditions hold at a point chosen beforehand.
import { fromRows } from '../../src/base/linalg/sparse.js';
import { dot } from '../../src/base/linalg/vector.js';
import { repeatableRandom } from '../../src/base/random.js';
import { ATOMS } from '../../src/model/atoms/index.js';
import { negentropy } from '../../src/model/atoms/negentropy.js';
import { neglog } from '../../src/model/atoms/neglog.js';
import { power } from '../../src/model/atoms/power.js';
import { boxSet } from '../../src/model/sets/box.js';

const POWERS = [power(0.5), power(-1), power(1.5), power(1.2, false), power(3, false), power(4), power(-2)];
const ALL_ATOMS = [ATOMS.squares, ATOMS.exp, ATOMS.huber, ATOMS.logistic, neglog, negentropy, ...POWERS];

/** What the rows of each family are made of, and the losses in its objective. */
export const FAMILIES = {
  cones: { rows: ['norm', 'norm', 'apex'], losses: [] },
  quadratic: { rows: [ATOMS.squares], losses: [] },
  geometric: { rows: ['logSumExp', ATOMS.exp], losses: [] },
  entropy: { rows: [negentropy, neglog, 'linear'], losses: [negentropy, neglog] },
  powers: { rows: POWERS, losses: POWERS },
  mixed: { rows: ['norm', 'apex', 'logSumExp', 'linear', ...ALL_ATOMS], losses: ALL_ATOMS },
};

/**
 * Units spread over `decades` either way, and the optimum lies about `distance` times as far from 0 as the functions take
 * to bend. `size` holds each variable's scale.
 */
export function planted(family, seed, { decades = 0, distance = 1, most = 8 } = {}) {
  const random = repeatableRandom();
  for (let k = 0; k < 1000 * seed; k++) random();
  const between = (low, high) => low + (high - low) * random();
  const list = (length, make) => Array.from({ length }, (_, k) => make(k));
  const count = (low, high) => Math.floor(between(low, high + 1));
  const pick = (all) => all[count(0, all.length - 1)];
  const scale = () => 10 ** between(-decades, decades);

  const n = count(2, most);
  const [unit, cost] = [list(n, scale), scale()];
  const x = unit.map((own) => own * distance * between(-1, 1));
  const c = list(n, () => 0);
  const press = (gradient, force) => gradient.forEach((slope, j) => (c[j] -= force * slope));
  const direction = (factor = 1) => unit.map((own) => (factor * between(-1, 1)) / own);
  const combination = (rows, weights) => list(n, (j) => rows.reduce((sum, row, i) => sum + weights[i] * row[j], 0));
  // Every row that holds falls along this direction, so that the feasible set has an inside.
  const inward = unit.map((own) => own * pick([-1, 1]) * between(0.3, 1));

  /** Rows with these residuals at x. `span` is the residuals' scale. */
  const argumentsAt = (residuals, span) => {
    const rows = residuals.map(() => direction(span));
    return { rows, b: Float64Array.from(rows, (row, i) => dot(row, x) - residuals[i]) };
  };
  function summands(atom, size) {
    const span = atom.homogeneous ? scale() : 1;
    const residuals = list(size, () => span * (atom.hasDomain ? 10 ** between(-1.5, 0.5) : between(-3, 3)));
    const typical = atom.homogeneous ? span ** (atom.exponent ?? 2) : 1;
    const weights = residuals.map(() => between(0.2, 2) / typical);
    const own = argumentsAt(residuals, span);
    const slopes = residuals.map((r, i) => weights[i] * atom.slope(r, 0));
    const value = dot(weights, residuals.map(atom.value));
    return { ...own, kind: 'atom', atom, weights, value, gradient: combination(own.rows, slopes) };
  }
  function curvedPart(kind) {
    if (kind === 'linear') return { weights: [], value: 0, gradient: list(n, () => 0) };
    if (typeof kind !== 'string') return summands(kind, count(1, n + 1));
    const span = kind === 'logSumExp' ? 1 : scale();
    const residuals = list(count(1, n), () => (kind === 'apex' ? 0 : span * between(-3, 3)));
    const own = argumentsAt(residuals, span);
    const value =
      kind === 'logSumExp' ? Math.log(residuals.reduce((sum, r) => sum + Math.exp(r), 0)) : Math.hypot(...residuals);
    const slopeAt = {
      logSumExp: (r) => Math.exp(r - value),
      norm: (r) => r / value,
      apex: () => between(-0.9, 0.9) / Math.sqrt(residuals.length),
    }[kind];
    const gradient = combination(
      own.rows,
      residuals.map((r) => slopeAt(r) / span),
    );
    const rise = kind === 'apex' ? Math.hypot(...own.rows.map((row) => dot(row, inward))) / span : undefined;
    return { ...own, kind: kind === 'apex' ? 'norm' : kind, weights: [1 / span], value: value / span, gradient, rise };
  }

  const parts = list(count(1, most), () => curvedPart(pick(family.rows)));
  const width = parts.reduce((sum, { weights }) => sum + weights.length, n);
  let column = n;
  const constraints = parts.map(({ weights, value, gradient, rise = dot(gradient, inward) }) => {
    const linear = direction();
    const excess = Math.max(rise + dot(linear, inward) + 0.3, 0);
    inward.forEach((own, j) => (linear[j] -= excess / (n * own)));
    const [holds, factor] = [random() < 0.6, scale()];
    if (holds) for (const own of [gradient, linear]) press(own, cost * (0.2 + Math.abs(value % 1)));
    const row = [...linear, ...list(width - n, () => 0)];
    for (const weight of weights) row[column++] = weight;
    return {
      row: row.map((own) => own * factor),
      upper: factor * (value + dot(linear, x) + (holds ? 0 : between(0.1, 3))),
    };
  });

  // The last loss bends every way, so that no other point is optimal.
  const atoms = [...(family.losses.length > 0 ? [pick(family.losses)] : []), ATOMS.squares];
  const losses = atoms.map((atom, k) => {
    const { rows, b, weights, gradient } = summands(atom, 2 * n);
    const factor = cost * (k === atoms.length - 1 ? 10 ** between(-2, 0) : 1);
    press(gradient, factor);
    const weight = Float64Array.from(weights, (own) => own * factor);
    return { kind: 'loss', loss: atom, A: fromRows(rows, width), b, weight, describeRow: String };
  });
  const agent = {
    names: list(n, (j) => `x${j}`),
    subexpressions: parts
      .filter(({ rows }) => rows)
      .map(({ kind, atom, rows, b }) => ({ kind, atom, A: fromRows(rows, width), b, describeRow: String })),
    terms: [{ kind: 'linear', c: Float64Array.from(list(width, (j) => c[j] ?? 0)) }, ...losses],
    sets: [boxSet(new Float64Array(n).fill(-Infinity), new Float64Array(n).fill(Infinity))],
    constraints: {
      A: fromRows(
        constraints.map(({ row }) => row),
        width,
      ),
      lower: Float64Array.from(constraints, () => -Infinity),
      upper: Float64Array.from(constraints, ({ upper }) => upper),
      names: constraints.map((_, i) => `row ${i + 1}`),
    },
  };
  const model = { name: 'planted', coupling: 'single', sense: 'minimize', constant: 0, agents: [agent], edges: [] };
  return { model, x, size: unit.map((own) => own * distance) };
}

// Random well-formed formulas. Each is a pair: its text, and a function that computes it directly.
import fc from 'fast-check';

const A = [
  [1, -2, 0],
  [0.5, 0, 1.5],
  [-1, 1, 1],
];
const Q = [
  [2, -1, 0],
  [-1, 2, 0.5],
  [0, 0.5, 1],
];
const DATA = { A, Q, c: [0.4, -1, 0.7], N: 3 };

/** The point has x, Y and t, and then the inputs p, w, J and S. */
export const DECLARED = {
  data: DATA,
  variables: { x: 'N', Y: ['N', 'N - 1'], t: 1 },
  inputs: [
    { name: 'p', min: -1, max: 2, value: 0.5 },
    { name: 'w', min: 0.5, max: [2, 3, 1], value: [1, 1, 0.5] },
    { name: 'J', min: -2, max: 2, value: A },
    { name: 'S', min: 'Q - 0.1', max: 'Q + 0.15', value: 'Q' },
  ],
};
export const VARIABLE_COUNT = 10;
export const INPUT_COUNT = 22;
/** Gives every input an effect, whatever the formula holds. */
export const USE_INPUTS = 't <= 1000 + p + sum(w) + sum(J) + sum(S)';

const rowsOf = (flat, width) => [0, 1, 2].map((i) => flat.slice(i * width, (i + 1) * width));

export function named(x, inputs) {
  const [J, S] = [rowsOf(inputs.slice(4), 3), rowsOf(inputs.slice(13), 3)];
  return { ...DATA, x: x.slice(0, 3), Y: rowsOf(x.slice(3), 2), t: x[9], p: inputs[0], w: inputs.slice(1, 4), J, S };
}

const sum = (list) => list.reduce((a, b) => a + b, 0);
const dot = (a, b) => sum(a.map((entry, i) => entry * b[i]));
const apply = (M, v) => M.map((row) => dot(row, v));
const turned = (M) => M[0].map((_, j) => M.map((row) => row[j]));
const each = (f) => (a, b) => a.map((entry, i) => f(entry, b?.[i]));
const softplus = (r) => Math.log1p(Math.exp(r));
const huber = (r, delta) => (Math.abs(r) <= delta ? (r * r) / 2 : delta * (Math.abs(r) - delta / 2));
/** Outside a domain there is no value, although a later max or min could hide an infinite one. */
const within = (r) => (r > 0.05 ? r : NaN);
const { abs, exp, hypot, log, max, min, sqrt } = Math;

// A capital in a rule's text stands for a formula of some kind: U and V for an affine vector, R for an affine scalar,
// F and G for a convex scalar, H for a convex one that is never negative, K and L for a concave one, W for a convex
// vector, and P for a positive function of the inputs. A rule's function takes their values in turn, and then the point.
const KINDS = {
  U: 'vector',
  V: 'vector',
  R: 'affine',
  F: 'convex',
  G: 'convex',
  H: 'size',
  K: 'concave',
  L: 'concave',
  W: 'bent',
  P: 'weight',
};
const HOLE = /\b[UVRFGHKLWP]\b/g;

const RULES = {
  weight: [
    ['0.7', () => 0.7],
    ['w[2]', ({ w }) => w[1]],
    ['p + 1.5', ({ p }) => p + 1.5],
    ['exp(p/2)', ({ p }) => exp(p / 2)],
    ['0.2 + abs(p) + p^2', ({ p }) => 0.2 + abs(p) + p * p],
    ['norm(w)/2', ({ w }) => hypot(...w) / 2],
    ['max(w)', ({ w }) => max(...w)],
    ['min(w)', ({ w }) => min(...w)],
    ['2 + p^3', ({ p }) => 2 + p ** 3],
    ['log_sum_exp(w)', ({ w }) => log(sum(w.map(exp)))],
    ['P*w[1]', (a, { w }) => a * w[0]],
    ['1/P', (a) => 1 / a],
    ['sqrt(P)', sqrt],
    ['log(1.1 + P)', (a) => log(1.1 + a)],
  ],
  vector: [
    ['x', ({ x }) => x],
    ['x - w', ({ x, w }) => each((a, b) => a - b)(x, w)],
    ['Y[:, N - 1] + t', ({ Y, t }) => Y.map((row) => row[1] + t)],
    ['sum(Y, 2)', ({ Y }) => Y.map(sum)],
    ['Y*[1; p]', ({ Y, p }) => apply(Y, [1, p])],
    ["[Y[2, :]'; t]", ({ Y, t }) => [...Y[1], t]],
    ['diff([x; t])', ({ x, t }) => [x[1] - x[0], x[2] - x[1], t - x[2]]],
    ['x[[3, 1, 2]]', ({ x }) => [x[2], x[0], x[1]]],
    ['[k*x[k] - Y[k, 1] for k in 1..N]', ({ x, Y }) => x.map((entry, k) => (k + 1) * entry - Y[k][0])],
    ['sum(A[:, k]*x[k] for k in 1..3)', ({ x }) => apply(A, x)],
    ['A*U/2 + c', (u, { c }) => apply(A, u).map((entry, i) => entry / 2 + c[i])],
    ["(U'*A)'/2", (u) => apply(turned(A), u).map((entry) => entry / 2)],
    ['J*U/3', (u, { J }) => apply(J, u).map((entry) => entry / 3)],
    ['U ./ w', (u, { w }) => each((a, b) => a / b)(u, w)],
    ['diag(c)*U', (u, { c }) => each((a, b) => a * b)(u, c)],
    ['U - V', each((a, b) => a - b)],
    ['cumsum(U)', (u) => [u[0], u[0] + u[1], sum(u)]],
  ],
  affine: [
    ['t - p', ({ t, p }) => t - p],
    ['Y[3, 1]', ({ Y }) => Y[2][0]],
    ['trace(Y[2..3, :])', ({ Y }) => Y[1][0] + Y[2][1]],
    ['sum(x[j] for i in 1..N, j in i+1..N)', ({ x }) => x[1] + 2 * x[2]],
    ['mean(U)', (u) => sum(u) / 3],
    ["c'*U", (u, { c }) => dot(c, u)],
    ['dot(U, w)', (u, { w }) => dot(u, w)],
    ['R/P', (r, a) => r / a],
  ],
  size: [
    ['abs(R)', (r) => abs(r)],
    ['R^2', (r) => r * r],
    ['R^4', (r) => r ** 4],
    ['abs(R)^1.5', (r) => abs(r) ** 1.5],
    ['pos(R)^3', (r) => max(r, 0) ** 3],
    ['sum_squares(U)', (u) => dot(u, u)],
    ['quad_over_lin(U, P)', (u, a) => dot(u, u) / a],
    ['quad_form(U, Q)', (u) => dot(u, apply(Q, u))],
    ['quad_form(U, S)', (u, { S }) => dot(u, apply(S, u))],
    ['quad_form(U, diag(w))', (u, { w }) => dot(w, each((a) => a * a)(u))],
    ["(x - c)'*Q*(x - c)", ({ x, c }) => ((u) => dot(u, apply(Q, u)))(each((a, b) => a - b)(x, c))],
    ['sqrt(sum_squares(U) + P)', (u, a) => sqrt(dot(u, u) + a)],
    ['norm(U)', (u) => hypot(...u)],
    ['norm(U, 1)', (u) => sum(u.map(abs))],
    ['norm(U, inf)', (u) => max(...u.map(abs))],
    ['norm(Y, fro)', ({ Y }) => hypot(...Y.flat())],
    ['sum(huber(U, P))', (u, a) => sum(u.map((r) => huber(r, a)))],
    ['pos(F)', (f) => max(f, 0)],
    ['neg(K)', (k) => max(-k, 0)],
    ['exp(F/4)', (f) => exp(f / 4)],
    ['logistic(F)', (f) => softplus(f)],
    ['inv_pos(3 + K)', (k) => 1 / within(3 + k)],
    ['norm(pos(W))', (v) => hypot(...v.map((r) => max(r, 0)))],
    ['H^2', (h) => h * h],
    ['H^1.5', (h) => h ** 1.5],
    ['huber(H)', (h) => huber(h, 1)],
    ['max(H, R)', (h, r) => max(h, r)],
    ['P*H', (a, h) => a * h],
  ],
  bent: [
    ['U', (u) => u],
    ['abs(U) - V', each((a, b) => abs(a) - b)],
    ['w .* U.^2', (u, { w }) => each((a, b) => b * a * a)(u, w)],
    ['max(U, V, c)', (u, v, { c }) => u.map((entry, i) => max(entry, v[i], c[i]))],
    ['exp(W/4)', (v) => v.map((r) => exp(r / 4))],
  ],
  convex: [
    ['R', (r) => r],
    ['H', (h) => h],
    ['H - R', (h, r) => h - r],
    ['x[1]^2 + x[1]*(t - p) + t^2', ({ x, t, p }) => x[0] ** 2 + x[0] * (t - p) + t * t],
    ['F + G', (f, g) => f + g],
    ['F - K', (f, k) => f - k],
    ['P*F', (a, f) => a * f],
    ['max(F, G)', (f, g) => max(f, g)],
    ['max(W)', (v) => max(...v)],
    ['sum(W)', (v) => sum(v)],
    ['log_sum_exp(W)', (v) => log(sum(v.map(exp)))],
    ['log(P + exp(F))', (a, f) => log(a + exp(f))],
  ],
  concave: [
    ['R', (r) => r],
    ['sum(entr(U + 4))', (u) => -sum(u.map((r) => within(r + 4) * log(r + 4)))],
    ['1 - F', (f) => 1 - f],
    ['min(K, L, R)', (k, l, r) => min(k, l, r)],
    ['log(4 + K)', (k) => log(within(4 + k))],
    ['log2(4 + K)', (k) => Math.log2(within(4 + k))],
    ['sqrt(4 + K)', (k) => sqrt(within(4 + k))],
    ['(4 + K)^0.3', (k) => within(4 + k) ** 0.3],
  ],
};

const holesIn = (text) => text.match(HOLE) ?? [];

/** The kinds that may still be used once the depth is spent, so that every formula ends. */
const SIMPLER = {
  weight: [],
  vector: [],
  affine: [],
  size: ['vector', 'affine'],
  bent: ['vector'],
  convex: ['affine', 'size'],
  concave: ['affine'],
};

const made = new Map();

export function formulaOf(kind, depth = 3) {
  const key = `${kind} ${depth}`;
  const rules = RULES[kind].filter(
    ([text]) => depth > 0 || holesIn(text).every((hole) => SIMPLER[kind].includes(KINDS[hole])),
  );
  if (!made.has(key)) made.set(key, fc.noBias(fc.oneof(...rules.map((rule) => fromRule(rule, depth)))));
  return made.get(key);
}

function fromRule([text, compute], depth) {
  return fc.tuple(...holesIn(text).map((hole) => formulaOf(KINDS[hole], Math.max(0, depth - 1)))).map((parts) => {
    let next = 0;
    return [
      text.replace(HOLE, () => `(${parts[next++][0]})`),
      (point) => compute(...parts.map(([, f]) => f(point)), point),
    ];
  });
}

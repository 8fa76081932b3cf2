// Small problems with each kind of convex constraint, and optima that are worked out by hand.
export const PAPER = { alpha: 3, beta: 1, t0: 1, mu0: 1, muMin: 1e-3 };

/** `lambda` has one entry for each constraint. */
export const CONVEX = {
  'a quadratic row': {
    problem: { variables: ['x', 'y'], minimize: '-x - 2*y', constraints: ['x^2 + 4*y^2 <= 2'] },
    x: [1, 0.5],
    lambda: [0.5],
  },
  'a concave row, and an idle one': {
    problem: { variables: ['x', 'y'], minimize: 'y - x', constraints: ['y - x^2 >= 1', 'x^2 + y^2 + x*y <= 50'] },
    x: [0.5, 1.25],
    lambda: [-1, 0],
  },
  'a ball': {
    problem: { variables: { x: 2 }, minimize: '-3*x[1] - 4*x[2]', constraints: ['2*norm(x - 1) <= 10'] },
    x: [4, 5],
    lambda: [2.5],
  },
  'a cone': {
    problem: {
      variables: { x: 2, t: 1 },
      minimize: '(x[1] - 3)^2 + (x[2] - 4)^2 + (t - 1)^2',
      constraints: ['norm(x) <= t'],
    },
    x: [1.8, 2.4, 3],
    lambda: [4],
  },
  'a norm at its apex': {
    problem: { variables: { x: 2, y: 1 }, minimize: 'sum_squares(x - 0.3) + 2*norm(x) + (y - 1)^2' },
    x: [0, 0, 1],
    lambda: [],
  },
  log_sum_exp: {
    problem: { variables: { y: 2 }, maximize: 'y[1] + 3*y[2]', constraints: ['log_sum_exp(y) <= log(8)'] },
    x: [Math.log(2), Math.log(6)],
    lambda: [4],
  },
  'an exponential that starts far outside its row': {
    problem: { variables: ['x'], minimize: '1e-6*x', constraints: ['exp(-x) <= 1e-6'] },
    x: [Math.log(1e6)],
    lambda: [1],
  },
  'a sum of logarithms': {
    problem: { variables: ['x', 'y'], minimize: 'x + 4*y', constraints: ['log(x) + log(y) >= 0'] },
    x: [2, 0.5],
    lambda: [-2],
  },
  'a maximum and an l1 ball': {
    problem: { variables: { x: 3 }, minimize: 'max([1; 2; 0] - x)', constraints: ['norm(x, 1) <= 2'] },
    x: [0.5, 1.5, 0],
    lambda: [0.5],
  },
  'a root and a reciprocal': {
    problem: { variables: ['x', 'y'], minimize: 'inv_pos(x) + x/2 + y', constraints: ['sqrt(y) >= 2'] },
    x: [Math.SQRT2, 4],
    lambda: [-4],
  },
  'entropy on a simplex': {
    problem: { variables: { p: 2 }, minimize: 'log(3)*p[1] - sum(entr(p))', constraints: ['sum(p) == 1'] },
    x: [0.25, 0.75],
    lambda: [-1 - Math.log(0.75)],
  },
  'powers and huber in a row': {
    problem: {
      variables: ['x', 'y', 'z'],
      maximize: '4*x + y/2 + 3*z',
      constraints: ['x^4 + huber(y) + z^1.5 <= 9.125'],
    },
    x: [1, 0.5, 4],
    lambda: [1],
  },
  'priced kinks': {
    problem: { variables: ['x', 'y'], minimize: '(x - 3)^2 + (y + 0.2)^2 + 2*abs(x) + abs(y) + 3*pos(x - y - 1.5)' },
    x: [1.5, 0],
    lambda: [],
  },
  'a function of a norm': {
    problem: { variables: { x: 2 }, minimize: 'pos(norm(x) - 1)^2 - 1.2*x[1] - 1.6*x[2]' },
    x: [1.2, 1.6],
    lambda: [],
  },
};

const input = (name, min, max, value) => ({ name, min, max, value });

/** Inputs that multiply variables. The optimum is that at the values of `set`. */
export const LIVE = {
  'a live matrix in a square': {
    problem: {
      inputs: [input('J', -2, 2, [[1, 0.5]])],
      variables: { x: 2 },
      minimize: 'sum_squares(J*x - 3) + sum_squares(x)',
    },
    set: { 'J[1,1]': -1, 'J[1,2]': 2 },
    x: [-0.5, 1],
  },
  'live coefficients in an equality and an inequality': {
    problem: {
      inputs: [input('a', 1, 2, 1), input('c', 0, 1, 0)],
      variables: ['x', 'y', 'z'],
      minimize: '(x - 3)^2 + y^2 + (z - 2)^2',
      constraints: ['a*(x + y) == 2', 'z + c*z <= 1'],
    },
    set: { a: 2, c: 1 },
    x: [2, -1, 0.5],
  },
  'live weights, on a kink and in a row': {
    problem: {
      inputs: [input('k', 0, 4, 1), input('w', 1, 4, 1)],
      variables: ['x', 'y'],
      minimize: '(x - 3)^2 + k*abs(x) - y',
      constraints: ['w*y^2 <= 4'],
    },
    set: { k: 4, w: 4 },
    x: [1, 1],
  },
  'numbers that are derived from the inputs': {
    problem: {
      inputs: [input('noise', 0.5, 2, [1, 1]), input('total', 1, 2, 1)],
      variables: { p: 2 },
      maximize: 'sum(log(1 + p ./ noise))',
      constraints: ['sum(p) == total^2', 'p >= 0'],
    },
    set: { 'noise[1]': 0.5, 'noise[2]': 1.5, total: 2 },
    x: [2.5, 1.5],
  },
  'a live coefficient on an offset': {
    problem: {
      inputs: [input('g', 1, 1.001, 1)],
      variables: ['x'],
      minimize: '(g*x - 1001)^2',
      constraints: ['999.5 <= x <= 1001.5'],
    },
    set: { g: 1.001 },
    x: [1000],
  },
};

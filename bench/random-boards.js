// Seeded random problems with offsets and mixed scales, each with a solver that shares nothing with apdmd, and a trial
// that reads a problem's board at random values of its inputs.
import { max, randomLcg, range, sum } from 'd3';
import { inverse, Matrix } from 'ml-matrix';

export const TOLERANCE = 0.01;
const READINGS = 3;
const SIZE_SAMPLES = 200;

const dot = (a, b) => sum(a, (value, i) => value * b[i]);

/**
 * The problem in plain coordinates z, with inputs q from -1 to 1. A row is a.z - b - g.q. A square has a `weight`; any
 * other row has the limits of its slope, which are infinite for a constraint.
 */
function plainProblem(random) {
  const between = (low, high) => Math.round(100 * (low + (high - low) * random())) / 100;
  const signed = () => between(0.3, 1) * (random() < 0.5 ? -1 : 1);
  const [size, inputs] = [1 + Math.floor(4 * random()), 1 + Math.floor(10 * random())];
  const some = (length, share) => range(length).map(() => (random() < share ? signed() : 0));
  const touching = (j) => some(size, 0.5).with(j % size, signed());
  const alone = (j, a = 1) => range(size).map((k) => (k === j ? a : 0));
  const still = range(inputs).map(() => 0);

  // Each input moves at least one variable's own target.
  const squares = range(size).map((j) => {
    const g = some(inputs, 0.3).map((value, i) => (i % size === j ? signed() : value));
    return { a: alone(j), b: between(-0.5, 0.5), g, weight: between(0.5, 2) };
  });
  if (size > 1 && random() < 0.7)
    squares.push({ a: touching(0), b: signed(), g: some(inputs, 0.2), weight: between(0.2, 1) });
  const rows = [];
  if (random() < 0.35) {
    const [kind, slope] = [random() < 0.5 ? 'abs' : 'max', between(0.3, 1.5)];
    rows.push({
      kind,
      a: touching(1),
      b: between(-0.5, 0.5),
      g: some(inputs, 0.3),
      slopes: [kind === 'abs' ? -slope : 0, slope],
    });
  }
  // z = 0 meets every bound and inequality, and an equality always holds the last variable, which is then free.
  const hasEquality = size > 1 && random() < 0.3;
  if (hasEquality) {
    rows.push({
      kind: '=',
      a: touching(size - 1),
      b: between(-0.5, 0.5),
      g: some(inputs, 0.3),
      slopes: [-Infinity, Infinity],
    });
  }
  const bounded = hasEquality ? size - 1 : size;
  if (bounded > 1 && random() < 0.5) {
    const g = some(inputs, 0.2).map((value) => value / 2);
    const a = touching(0).map((value, j) => (j < bounded ? value : 0));
    rows.push({ kind: '<=', a, b: between(0.1, 0.6) + sum(g, Math.abs), g, slopes: [0, Infinity] });
  }
  for (let j = 0; j < bounded; j++) {
    if (random() < 0.35) continue;
    const ends = [random() < 0.4 ? 0 : between(0.4, 2), between(0.5, 2)];
    ends.forEach((b, side) =>
      rows.push({ kind: 'bound', j, a: alone(j, side ? 1 : -1), b, g: still, slopes: [0, Infinity] }),
    );
  }
  return { size, inputs, squares, rows };
}

/** Hildreth's method: the rows' slopes are raised or lowered in turn. */
function plainSolver({ size, squares, rows }) {
  const bend = range(size).map((i) =>
    range(size).map((j) => sum(squares, ({ a, weight }) => 2 * weight * a[i] * a[j])),
  );
  const compliance = inverse(new Matrix(bend)).to2DArray();
  const moveBy = (force) => compliance.map((row) => dot(row, force));
  const moves = rows.map(({ a }) => moveBy(a));
  return (q) => {
    let z = moveBy(range(size).map((j) => sum(squares, ({ a, b, g, weight }) => 2 * weight * a[j] * (b + dot(g, q)))));
    const slope = rows.map(() => 0);
    for (let change = 1; change > 1e-10;) {
      change = 0;
      rows.forEach(({ a, b, g, slopes }, k) => {
        const wanted = slope[k] + (dot(a, z) - b - dot(g, q)) / dot(a, moves[k]);
        const step = Math.min(Math.max(wanted, slopes[0]), slopes[1]) - slope[k];
        z = z.map((value, j) => value - step * moves[k][j]);
        slope[k] += step;
        change = Math.max(change, Math.abs(step));
      });
    }
    return z;
  };
}

/** Scales span six decades. Two in five quantities sit on an offset of 30 to 100,000 scales. */
function randomQuantity(name, random) {
  const scale = 10 ** Math.floor(7 * random() - 3);
  const widths = Number((10 ** (1.5 + 3.5 * random())).toPrecision(2)) * (random() < 0.8 ? 1 : -1);
  const offset = random() < 0.4 ? widths * scale : 0;
  const at = (plain) => Number((offset + scale * plain).toPrecision(14));
  return { name, scale, at, text: `(${name} - ${at(0)})/${scale}` };
}

export function randomProblem(seed) {
  const random = randomLcg(seed / 1000 + 0.1234);
  range(10).forEach(random);
  const plain = plainProblem(random);
  const variables = range(plain.size).map((j) => randomQuantity(`x${j + 1}`, random));
  const inputs = range(plain.inputs).map((i) => randomQuantity(`p${i + 1}`, random));
  const terms = (factors, quantities, sign) =>
    factors.flatMap((factor, k) => (factor ? `${sign * factor}*${quantities[k].text}` : []));
  const text = ({ a, b, g }) => [...terms(a, variables, 1), ...terms(g, inputs, -1), -b].join(' + ');
  const ofKinds = (...kinds) => plain.rows.filter(({ kind }) => kinds.includes(kind));
  const problem = {
    variables: variables.map(({ name }) => name),
    inputs: inputs.map(({ name, at }) => ({
      name,
      min: at(-1),
      max: at(1),
      value: at(Math.round(20 * random() - 10) / 10),
    })),
    minimize: [
      ...plain.squares.map((row) => `${row.weight}*(${text(row)})^2`),
      ...ofKinds('abs', 'max').map((row) => `${row.slopes[1]}*${row.kind === 'abs' ? 'abs(' : 'max(0, '}${text(row)})`),
    ].join(' + '),
    constraints: [
      ...ofKinds('=', '<=').map((row) => `${text(row)} ${row.kind} 0`),
      ...ofKinds('bound').map(
        ({ j, a, b }) => `${variables[j].name} ${a[j] > 0 ? '<=' : '>='} ${variables[j].at(a[j] * b)}`,
      ),
    ],
  };

  const solve = plainSolver(plain);
  const draw = (cornerShare) =>
    inputs.map(() => (random() < cornerShare ? Math.sign(random() - 0.5) : 2 * random() - 1));
  const optima = range(SIZE_SAMPLES).map(() => solve(draw(0.8)));
  const sizes = variables.map(({ scale }, j) => {
    const reach = max(optima, (z) => Math.abs(z[j]));
    return scale * (reach > 1e-6 ? reach : 1);
  });
  const points = range(READINGS)
    .map((k) => draw(k / (READINGS - 1)))
    .map((q) => ({
      values: inputs.map(({ at }, i) => at(q[i])),
      x: solve(q).map((z, j) => variables[j].at(z)),
    }));
  return { problem, sizes, points };
}

/** Where a `netlist` result's board ends in ngspice with its sources set to these values, as its user would read it. */
export async function readBoard({ netlist, inputs, probes, stopTime }, values, runSpice) {
  const text = inputs.reduce(
    (lines, { node, scale, offset }, i) =>
      lines.replace(new RegExp(`^(V\\S+ ${node} 0) .*$`, 'm'), `$1 dc ${(values[i] - offset) / scale}`),
    netlist,
  );
  const [volts] = await runSpice({ netlist: text, nodes: probes.map(({ node }) => node), times: [stopTime] });
  return probes.map(({ scale, offset }, j) => scale * volts[j] + offset);
}

/** Whether `check` passes a problem's board, and the board's largest error in any variable's size. */
export async function tryBoard(seed, { check, netlist, runSpice }) {
  const { problem, sizes, points } = randomProblem(seed);
  const { agree, settled, accurate } = await check(problem, { level: 'parts', spice: 'native' });
  const deck = await netlist(problem, { level: 'parts' });
  const errors = [];
  for (const { values, x } of points) {
    const found = await readBoard(deck, values, runSpice);
    errors.push(...found.map((value, j) => Math.abs(value - x[j]) / sizes[j]));
  }
  return { seed, passed: agree && settled && accurate, error: Math.max(...errors) };
}

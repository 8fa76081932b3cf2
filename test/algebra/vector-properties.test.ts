import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { forEachEntry, rowDot } from '../../src/base/linalg/sparse.js';
import { columnsAt, widthOf } from '../../src/model/columns.js';
import { valuesAt } from '../../src/model/corners.js';
import { objectiveAt, violationsAt } from '../../src/model/evaluate.js';
import { changeAt, moved, movedMatrix, parametersOf } from '../../src/model/live.js';
import { columnCount } from '../../src/model/term.js';
import { DECLARED, formulaOf, INPUT_COUNT, named, USE_INPUTS, VARIABLE_COUNT } from './expressions.js';
import { gradientAt } from './gradient.js';
import { read } from './support.js';

const { inputs: INPUTS } = await read({ ...DECLARED, constraints: [USE_INPUTS] });
const listOf = (length, entry) => fc.noBias(fc.array(entry, { minLength: length, maxLength: length }));
const point = listOf(
  VARIABLE_COUNT,
  fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 1e6),
);
/** Of the inputs' ranges. Two in three are at an end, where convexity is the likeliest to fail. */
const shares = listOf(
  INPUT_COUNT,
  fc.integer({ min: -100, max: 200 }).map((n) => Math.min(Math.max(n / 100, 0), 1)),
);
const isModest = (value) => Math.abs(value) < 1e6;
const expectNear = (found, wanted, share, scale = wanted) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(share * (1 + Math.abs(scale)));

/** What the later stages rely on, at these inputs. */
function expectWellFormed(model, inputs) {
  const [agent] = model.agents;
  const { terms, constraints, subexpressions = [], names } = agent;
  const [change, parameters] = [changeAt(model, inputs), parametersOf(model)];
  const faults = [];
  parameters.forEach(({ name, min, max, value }, k) => {
    const slack = 1e-12 * (max - min);
    if (!(value + change[k] >= min - slack && value + change[k] <= max + slack))
      faults.push(`${name} leaves its range`);
  });
  const parts = [
    constraints,
    ...subexpressions,
    ...terms.flatMap((term) => (term.left ? [term.left, term.right] : term)),
  ];
  for (const { A, c, live, liveWeight, weight } of parts) {
    if ((A?.columns ?? c.length) !== widthOf(agent)) faults.push('a wrong width');
    if ([live, liveWeight].some((own) => own && own.columns !== parameters.length)) faults.push('a wrong live width');
    if (weight && moved(weight, liveWeight, change).some((own) => own < -1e-12)) faults.push('a negative weight');
  }
  const forEachColumn = ({ A, liveA }, visit) =>
    forEachEntry(
      movedMatrix(A, liveA, change),
      (i, j, value) => j >= names.length && Math.abs(value) > 1e-12 && visit(i, j, value),
    );
  forEachColumn(constraints, (i, _, value) => {
    if ((value > 0 ? constraints.lower[i] : -constraints.upper[i]) > -Infinity)
      faults.push('a bound on the wrong side');
  });
  subexpressions.reduce((at, own) => {
    forEachColumn(own, (_, j) => j >= at && faults.push('a later column'));
    return at + columnCount(own);
  }, names.length);
  expect(faults).toEqual([]);
}

test('an objective has the value, the curvature and the gradient of its formula', async () => {
  let judged = 0;
  const goal = fc.oneof(
    formulaOf('convex').map((formula) => [...formula, 1]),
    formulaOf('concave').map((formula) => [...formula, -1]),
  );
  const check = async ([text, f, sign], x, y, at) => {
    const inputs = valuesAt(INPUTS, (i) => at[i]);
    const direct = (point) => f(named(point, inputs));
    const along = (step) => x.map((value, j) => value + step * (y[j] - value));
    if (![x, y, along(0.5)].map(direct).every(isModest)) return;
    const model = await read({ ...DECLARED, [sign > 0 ? 'minimize' : 'maximize']: text, constraints: [USE_INPUTS] });
    expectWellFormed(model, inputs);
    const [first, middle, last] = [x, along(0.5), y].map((point) =>
      objectiveAt(model, { x: Float64Array.from(point), inputs }),
    );
    expectNear(first.value, direct(x), 1e-10, first.magnitude);
    expect(sign * (middle.value - (first.value + last.value) / 2)).toBeLessThan(
      1e-10 * (1 + first.magnitude + last.magnitude),
    );

    // A convex function's slope lies between its two difference quotients, also at a kink.
    const STEP = 1e-6;
    const [before, after] = [-STEP, STEP].map((step) => (sign * (direct(along(step)) - direct(x))) / step);
    const slope =
      sign * gradientAt(model, { x: Float64Array.from(x), inputs }).reduce((sum, g, j) => sum + g * (y[j] - x[j]), 0);
    const slack = 1e-7 * (1 + first.magnitude + Math.abs(slope));
    expect(slope).toBeGreaterThan(before - slack);
    expect(slope).toBeLessThan(after + slack);
    judged++;
  };
  await fc.assert(fc.asyncProperty(goal, point, point, shares, check), { seed: 3, numRuns: 250 });
  expect(judged).toBeGreaterThan(200);
});

test('a constraint has a row for each entry, which misses its bound by what the formula does', async () => {
  let judged = 0;
  const check = async ([left, f], [right, g], isTurned, x, at) => {
    const text = isTurned ? `${right} >= ${left}` : `${left} <= ${right}`;
    const inputs = valuesAt(INPUTS, (i) => at[i]);
    const wanted = [f(named(x, inputs))].flat().map((value) => value - g(named(x, inputs)));
    if (!wanted.every(isModest)) return;
    const model = await read({ ...DECLARED, constraints: [text, USE_INPUTS] });
    expectWellFormed(model, inputs);
    const [agent] = model.agents;
    const { A, liveA, live, lower, upper, names } = agent.constraints;
    const change = changeAt(model, inputs);
    const [matrix, columns] = [movedMatrix(A, liveA, change), columnsAt(agent, Float64Array.from(x), change)];
    expect(new Set(names).size).toBe(wanted.length + 1);
    wanted.forEach((excess, i) => {
      const value = rowDot(matrix, i, columns);
      expectNear(Math.max(value - moved(upper, live, change)[i], moved(lower, live, change)[i] - value), excess, 1e-9);
    });
    judged++;
  };
  const left = fc.oneof(formulaOf('convex', 2), formulaOf('bent', 2));
  await fc.assert(fc.asyncProperty(left, formulaOf('concave', 2), fc.boolean(), point, shares, check), {
    seed: 4,
    numRuns: 150,
  });
  expect(judged).toBeGreaterThan(120);
});

/** A token that gives way to one of its own group often leaves a formula that still parses. */
const GROUPS = [
  '+ - * / ^ .* ./ .^',
  '0 1 2 3 0.5 1e308 1e-320 1e9 t p N k inf',
  'x Y w J S A Q c',
  'sum( max( min( norm( log( sqrt( abs( exp( entr( pos( inv_pos( square( diff( diag( eye( ones( vec( mean( cumsum(',
].map((group) => group.split(' '));
const SCRAPS = [
  ...GROUPS.flat(),
  ...`' ( ) [ ] , ; : .. <= >= == 'fro' 😀 " [k] [:,1] [2..1] ^3 *p *t ,1 reshape( dot( zeros(`.split(' '),
  ...[' for k in 1..N', ' for k in 1..0', ' for ', ' in ', ' ', '', '\n'],
];
const scrap = fc.noBias(fc.constantFrom(...SCRAPS));
const anyIndex = fc.noBias(fc.nat());
const damaged = fc
  .tuple(formulaOf('convex', 2), anyIndex, anyIndex, fc.option(scrap, { freq: 2 }))
  .map(([[text], where, choice, added]) => {
    const tokens = text.match(/ for | in |\d\.\d+|\w+\(?|\.[*/^]|\S/g);
    const groupOf = (token) => GROUPS.find((group) => group.includes(token));
    const places = [...tokens.keys()].filter((at) => added !== null || groupOf(tokens[at]));
    const at = places[where % places.length];
    if (added !== null) tokens.splice(at, choice % 2, added);
    else if (at !== undefined) tokens[at] = groupOf(tokens[at])[choice % groupOf(tokens[at]).length];
    return tokens.join('');
  });

test('any text gives an InputError, or a model that is convex', async () => {
  const text = fc.oneof(
    { arbitrary: damaged, weight: 4 },
    fc.array(scrap).map((parts) => parts.join('')),
    fc.string({ unit: 'binary' }),
  );
  const uses = [
    (own) => ({ minimize: own }),
    (own) => ({ minimize: `-(${own})` }),
    (own) => ({ constraints: [USE_INPUTS, `${own} <= t`] }),
    (own) => ({ constraints: [USE_INPUTS, own] }),
    (own) => ({ data: { ...DECLARED.data, more: own } }),
    (own) => ({ outputs: [own] }),
  ];
  let accepted = 0;
  const check = async (own, use, x, y, at) => {
    const model = await read({
      ...DECLARED,
      constraints: [USE_INPUTS],
      ...uses[use % 12 < 6 ? use % 12 : 0](own),
    }).catch((error) => error);
    if (model instanceof InputError) return;
    if (model instanceof Error) throw model;
    accepted++;
    const inputs = valuesAt(model.inputs, (i) => at[i]);
    expectWellFormed(model, inputs);
    const points = [x, y, x.map((value, j) => (value + y[j]) / 2)].map((point) => ({
      x: Float64Array.from(point),
      inputs,
    }));
    const [f, g, middle] = points.map((point) => objectiveAt(model, point));
    const allowance = { share: 0, error: 0, size: new Float64Array(VARIABLE_COUNT) };
    const isOutside = (point) => violationsAt(model, point, allowance).length > 0;
    if (points.some(isOutside) || !isModest(f.magnitude + g.magnitude)) return;
    expect(middle.value - (f.value + g.value) / 2).toBeLessThan(1e-9 * (1 + f.magnitude + g.magnitude));
  };
  await fc.assert(fc.asyncProperty(text, anyIndex, point, point, shares, check), { seed: 5, numRuns: 800 });
  expect(accepted).toBeGreaterThan(50);
});

// The functions that a formula may call.
import type { Atom } from '../../model/atoms/atom.js';
import { ATOMS, type AtomType } from '../../model/atoms/index.js';
import { negentropy } from '../../model/atoms/negentropy.js';
import { power as powerAtom } from '../../model/atoms/power.js';
import {
  asColumn,
  countIn,
  diagonalOf,
  differences,
  dimensionIn,
  dot,
  filledWith,
  normOf,
  quadraticForm,
  quadraticOverLinear,
  reduced,
  repeated,
  runningSums,
  sumOfSquares,
  trace,
  type Reduction,
} from './arrays/functions.js';
import { reshaped, stackedAcross, stackedDown } from './arrays/layout.js';
import { arraySum } from './arrays/products.js';
import { entrywise, numberIn, numberValue, sizeOf, transposed, type Value } from './arrays/value.js';
import { applied } from './scalars/composition.js';
import { constantForm, isConstant, negated, sumOf, times, type Form } from './scalars/form.js';
import { logarithm, logOfOnePlus, logSumExp, maximum, minimum, raised, withThreshold } from './scalars/functions.js';
import { absolutePower, positivePower, square, squareRoot } from './scalars/power.js';
import { refusal, type Site } from './site.js';

export interface Definition {
  /** Its arguments, as in "x, P". Those in brackets may be left out, and "..." allows any number. */
  readonly usage: string;
  /** What may stand as its last argument although it is no value. */
  readonly words?: readonly string[];
  apply(operands: Value[], site: Site, word?: string): Value;
  /** For a loop as its only argument. Without this, the passes' values are stacked into one argument. */
  overPasses?(values: Value[], site: Site): Value;
}

type Entry = [name: string, definition: Definition];
type OfScalars = (entries: Form[], site: Site) => Form;

const ofArrays = (name: string, usage: string, apply: Definition['apply']): Entry => [name, { usage, apply }];
const ofArray = (name: string, apply: (array: Value, site: Site) => Value): Entry =>
  ofArrays(name, 'x', ([array], site) => apply(array, site));
const ofEntries = (name: string, usage: string, apply: OfScalars): Entry =>
  ofArrays(name, usage, (operands, site) => entrywise(operands, site, apply));
const unary = (name: string, apply: (x: Form, site: Site) => Form): Entry =>
  ofEntries(name, 'x', ([x], site) => apply(x, site));

function ofNumbers(name: string, value: (...numbers: number[]) => number, usage = 'x'): Entry {
  return ofEntries(name, usage, (entries, site) =>
    constantForm(value(...entries.map((x) => numberIn(x, site, 'an argument')))),
  );
}

/** The function by which formulas call an atom, if there is one. */
function callOf(atom: Atom<AtomType>): Entry[] {
  if (!atom.call) return [];
  const { name, isMirrored } = atom.call;
  if (!atom.hasThreshold) return [unary(name, (x, site) => applied(atom, isMirrored ? negated(x) : x, site))];
  return [ofEntries(name, 'x[, delta]', ([x, delta = constantForm(1)], site) => withThreshold(atom, x, delta, site))];
}

function logarithmTo(name: string, base: number, ofNumber: (x: number) => number): Entry {
  return unary(name, (x, site) =>
    isConstant(x) ? constantForm(ofNumber(x.constant)) : times(logarithm(x, site), 1 / Math.log(base)),
  );
}

function convexPower(name: string, apply: (base: Form, p: number, site: Site) => Form): Entry {
  return ofEntries(name, 'x, p', ([x, exponent], site) => {
    const p = numberIn(exponent, site, 'an exponent');
    if (p >= 1) return apply(x, p, site);
    throw refusal(site, `has an exponent of ${p}`, 'Make it 1 or more, or write x^p.');
  });
}

function ofSome(reduce: Reduction): Reduction {
  return (entries, site) => {
    if (entries.length > 0) return reduce(entries, site);
    throw refusal(site, 'has no entries to work on', 'Check the ranges in it.');
  };
}

/** It reduces one argument, and works entry by entry on several. */
function extreme(name: string, reduce: Reduction): Entry {
  const overPasses = (values: Value[], site: Site): Value =>
    values.length > 0
      ? entrywise(values, site, (entries, own) => reduce(entries, own), 'compares')
      : numberValue(ofSome(reduce)([], site).constant);
  const apply: Definition['apply'] = (operands, site) =>
    operands.length > 1
      ? overPasses(operands, site)
      : reduced(
          operands[0],
          ofSome((entries, own) => reduce(entries, own)),
          site,
        );
  return [name, { usage: 'x, ...', apply, overPasses }];
}

const mean = ofSome((entries) => times(sumOf(entries), 1 / entries.length));

export const FUNCTIONS: ReadonlyMap<string, Definition> = new Map<string, Definition>([
  [
    'sum',
    {
      usage: 'x[, dimension]',
      apply: ([x, dimension], site) => reduced(x, sumOf, site, dimension),
      overPasses: (values, site) => (values.length > 0 ? arraySum(values, site) : numberValue(0)),
    },
  ],
  ofArrays('mean', 'x[, dimension]', ([x, dimension], site) => reduced(x, mean, site, dimension)),
  ofArrays('cumsum', 'x[, dimension]', runningSums),
  ofArrays('diff', 'x[, order][, dimension]', differences),
  ofArrays('dot', 'a, b', dot),
  ofArray('trace', trace),
  ofArray('diag', diagonalOf),
  ofArray('vec', asColumn),
  ofArray('transpose', transposed),
  ofArrays('reshape', 'x, rows, columns', ([x, m, n], site) => reshaped(x, countIn(m, site), countIn(n, site), site)),
  ofArrays('repmat', 'x, down, across', repeated),
  ['hstack', { usage: 'a, ...', apply: stackedAcross, overPasses: stackedAcross }],
  ofArrays('vstack', 'a, ...', (parts, site) => stackedDown(parts, site)),
  ofArrays('ones', 'rows[, columns]', (counts, site) => filledWith(1, counts, site)),
  ofArrays('zeros', 'rows[, columns]', (counts, site) => filledWith(0, counts, site)),
  ofArrays('eye', 'n', (counts, site) => diagonalOf(filledWith(1, counts, site), site)),
  ofArray('length', (x) => numberValue(sizeOf(x) && Math.max(x.rows, x.columns))),
  ofArray('numel', (x) => numberValue(sizeOf(x))),
  ofArrays('size', 'x, dimension', ([x, along], site) =>
    numberValue(dimensionIn(along, site) === 1 ? x.rows : x.columns),
  ),

  ...Object.values(ATOMS).flatMap(callOf),
  unary('logistic', (x, site) => applied(ATOMS.logistic, negated(x), site)),
  unary('pos', (x, site) => applied(ATOMS.hinge, x, site)),
  unary('neg', (x, site) => applied(ATOMS.hinge, negated(x), site)),
  unary('square', square),
  unary('inv_pos', (x, site) => applied(powerAtom(-1), x, site)),
  ofEntries('power', 'x, p', ([x, p], site) => raised(x, p, site)),
  convexPower('pow_pos', positivePower),
  convexPower('pow_abs', absolutePower),
  ofArray('sum_squares', sumOfSquares),
  ofArrays('quad_form', 'x, P', quadraticForm),
  ofArrays('quad_over_lin', 'x, divisor', quadraticOverLinear),
  ['norm', { usage: 'x[, p]', words: ['inf', 'fro'], apply: normOf }],
  ofArrays('log_sum_exp', 'x[, dimension]', ([x, dimension], site) => reduced(x, ofSome(logSumExp), site, dimension)),
  extreme('max', maximum),

  extreme('min', minimum),
  unary('sqrt', squareRoot),
  unary('entr', (x, site) => negated(applied(negentropy, x, site))),
  unary('log', logarithm),
  unary('ln', logarithm),
  unary('log1p', logOfOnePlus),
  logarithmTo('log2', 2, Math.log2),
  logarithmTo('log10', 10, Math.log10),

  ofNumbers('floor', Math.floor),
  ofNumbers('ceil', Math.ceil),
  ofNumbers('mod', (a, b) => a - b * Math.floor(a / b), 'a, b'),
  ofNumbers('sin', Math.sin),
  ofNumbers('cos', Math.cos),
]);

/** The fewest and the most arguments. */
export function arityOf({ usage }: Definition): [number, number] {
  const count = (text: string): number => text.split(',').length;
  return usage.endsWith('...') ? [1, Infinity] : [count(usage.split('[')[0]), count(usage)];
}

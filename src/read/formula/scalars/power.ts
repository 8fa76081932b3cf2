import { ATOMS } from '../../../model/atoms/index.js';
import { power as powerAtom } from '../../../model/atoms/power.js';
import { refusal, unprovable, type Site } from '../site.js';
import { rescaled, type Affine } from './affine.js';
import { applied, argumentFor } from './composition.js';
import { flattened, partsOf, rangeOf, termsOf, unflattened, weightRange } from './flatten.js';
import {
  affineForm,
  constantForm,
  hasVariables,
  isConstant,
  lonePiece,
  negated,
  pieceForm,
  sumOf,
  times,
  type Form,
} from './form.js';
import { intervalText } from './interval.js';
import { isSquare } from './squares.js';

export function power(base: Form, p: number, site: Site): Form {
  if (isConstant(base)) return constantForm(base.constant ** p);
  if (p === 0) return constantForm(1);
  if (p === 1) return base;
  if (p === 2) return square(base, site);
  if (p === 0.5) return squareRoot(base, site);
  if (!hasVariables(base) && Number.isInteger(p)) return wholePowerOfInputs(base, p, site);
  const simpler = p > 0 && ofLonePiece(base, p, site);
  if (simpler) return simpler;
  if (p > 0 && p % 2 === 0) return absolutePower(base, p, site);
  if (Number.isInteger(p)) return signedPower(base, p, site);
  if (p < 1) return times(applied(powerAtom(p), base, site), p > 0 ? -1 : 1);
  const { row, bend } = flattened(base, site);
  if (bend === 'affine') return applied(powerAtom(p), base, site);
  if (site.scope.subexpressions.range(row)[0] >= 0) return positivePower(base, p, site);
  throw unprovable(site, 'what is raised is not affine, and may be negative', `Write pos(...)^${p}.`);
}

export function square(base: Form, site: Site): Form {
  if (isConstant(base)) return constantForm(base.constant ** 2);
  const simpler = hasVariables(base) && ofLonePiece(base, 2, site);
  if (simpler) return simpler;
  const { row, bend } = flattened(base, site);
  if (bend !== 'affine') return times(applied(ATOMS.squares, base, site), 2);
  return row.linear.size === 0
    ? constantForm(row.constant ** 2)
    : pieceForm({ type: 'product', left: row, right: row, weight: 1, site });
}

/** Powers that need no subexpression: of an absolute value, a positive part or a square, and the square of a norm. */
function ofLonePiece(base: Form, p: number, site: Site): Form | undefined {
  const piece = lonePiece(base);
  if (!piece) return undefined;
  const scaled = (form: Form): Form => times(form, piece.weight ** p);
  if (piece.type === 'product') {
    return p >= 0.5 && isSquare(piece) ? scaled(absolutePower(affineForm(piece.left), 2 * p, site)) : undefined;
  }
  const rows = piece.rows.map((row) => unflattened(row, site));
  if (piece.of === 'norm' && p === 2) return scaled(sumOf(rows.map((row) => square(row, site))));
  if (piece.of === ATOMS.l1 && p > 1) return scaled(absolutePower(rows[0], p, site));
  return piece.of === ATOMS.hinge && p > 1 ? scaled(positivePower(rows[0], p, site)) : undefined;
}

/** max(0, base)^p, for p >= 1. */
export function positivePower(base: Form, p: number, site: Site): Form {
  return applied(p === 1 ? ATOMS.hinge : powerAtom(p, false), base, site);
}

/** |base|^p, for p >= 1. */
export function absolutePower(base: Form, p: number, site: Site): Form {
  if (p === 1) return applied(ATOMS.l1, base, site);
  if (p === 2) return square(base, site);
  const [least, most] = site.scope.subexpressions.range(argumentFor(ATOMS.l1, base, site));
  const sides = [...(most > 0 ? [base] : []), ...(least < 0 ? [negated(base)] : [])];
  return sumOf(sides.map((side) => positivePower(side, p, site)));
}

/** An odd or negative whole power is convex only where its base is positive, which the constraints may yet show. */
function signedPower(base: Form, p: number, site: Site): Form {
  const { row } = flattened(base, site);
  const [least, most] = site.scope.subexpressions.range(row);
  if (most <= 0 && least < 0) return times(signedPower(negated(base), p, site), p % 2 === 0 ? 1 : -1);
  const form = p > 0 ? positivePower(base, p, site) : applied(powerAtom(p), base, site);
  const instead = p > 0 ? `pos(x)^${p} or abs(x)^${p}` : p === -1 ? 'inv_pos(x)' : `inv_pos(x)^${-p}`;
  const reason = `${p === -1 ? 'its divisor' : 'what is raised'} may be negative`;
  const fault = (): Error => unprovable(site, reason, `Add a constraint such as x >= 0, or write it as in ${instead}.`);
  if (least < 0) site.scope.assumptions.push({ nonnegative: row, fault });
  return form;
}

function wholePowerOfInputs(base: Form, p: number, site: Site): Form {
  const [least, most] = rangeOf(base, site);
  if (least >= 0 && p > 0) return positivePower(base, p, site);
  if (least > 0) return applied(powerAtom(p), base, site);
  if (most < 0 || (most === 0 && p > 0)) return times(wholePowerOfInputs(negated(base), p, site), p % 2 === 0 ? 1 : -1);
  if (p > 0) return sumOf([positivePower(base, p, site), times(positivePower(negated(base), p, site), (-1) ** p)]);
  const fault = `divides by what runs ${intervalText([least, most])}, and so can be 0`;
  throw refusal(site, fault, 'Narrow the ranges of the inputs in it.');
}

export function reciprocal(form: Form, site: Site): Form {
  return power(form, -1, site);
}

export function squareRoot(argument: Form, site: Site): Form {
  if (isConstant(argument)) return constantForm(Math.sqrt(argument.constant));
  const rows = rowsUnderRoot(argument, site);
  return rows ? norm(rows, site) : negated(applied(powerAtom(0.5), argument, site));
}

/** The root of a sum of squares and a number is a norm. */
function rowsUnderRoot(argument: Form, site: Site): Form[] | undefined {
  const found = termsOf(partsOf(argument), 1);
  if (!found || found.terms.length === 0) return undefined;
  const level = affineForm(found.affine);
  if (found.terms.some((term) => term.of !== ATOMS.squares || weightRange(term)[0] < 0)) return undefined;
  if (hasVariables(level) || rangeOf(level, site)[0] < 0) return undefined;
  const rootOf = (weight: Affine): Affine => flattened(squareRoot(affineForm(weight), site), site).row;
  const rows = found.terms.map(({ rows, weight }) =>
    site.scope.parameters.scaled(rows[0], rootOf(rescaled(weight, 0.5))),
  );
  return [...rows, rootOf(level)].map((row) => unflattened(row, site));
}

/** The Euclidean one. */
export function norm(entries: readonly Form[], site: Site): Form {
  const fixed = entries.reduce((sum, entry) => (isConstant(entry) ? Math.hypot(sum, entry.constant) : sum), 0);
  const varying = entries.filter((entry) => !isConstant(entry));
  if (varying.length === 0) return constantForm(fixed);
  if (varying.length === 1 && fixed === 0) return applied(ATOMS.l1, varying[0], site);
  if (!varying.some(hasVariables)) return squareRoot(sumOf(entries.map((entry) => square(entry, site))), site);
  const rows = varying.map((entry) => argumentFor(ATOMS.l1, entry, site));
  if (fixed > 0) rows.push(flattened(constantForm(fixed), site).row);
  return pieceForm({ type: 'call', of: 'norm', rows, weight: 1, site });
}

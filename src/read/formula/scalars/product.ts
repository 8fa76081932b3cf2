import { negentropy } from '../../../model/atoms/negentropy.js';
import { neglog } from '../../../model/atoms/neglog.js';
import { overflow, refusal, unprovable, type Site } from '../site.js';
import { areEqual, type Affine } from './affine.js';
import { applied } from './composition.js';
import { flattened, partsOf, termsOf, unflattened, withColumns } from './flatten.js';
import {
  add,
  affineForm,
  constantForm,
  emptyForm,
  hasVariables,
  isConstant,
  isCurved,
  pieceForm,
  times,
  type Form,
  type Piece,
} from './form.js';
import { isLiveProduct } from './live-products.js';
import { reciprocal, square } from './power.js';

/** `operators[i]`, "*" or "/", stands between operands i and i + 1. Without one, it is "*". */
export function product(operands: readonly Form[], site: Site, operators: readonly string[] = []): Form {
  const varying: Form[] = [];
  let factor = 1;
  operands.forEach((form, i) => {
    const divides = operators[i - 1]?.endsWith('/');
    if (!isConstant(form)) varying.push(divides ? reciprocal(form, site) : form);
    else if (!divides) factor *= form.constant;
    else if (form.constant === 0) throw refusal(site, 'divides by zero', 'Correct the divisor.');
    else factor /= form.constant;
  });
  if (varying.length === 0) return constantForm(factor + 0);
  if (!Number.isFinite(factor)) throw overflow(site);
  return times(varying.length === 1 ? varying[0] : ofVarying(varying, site), factor);
}

function ofVarying(forms: readonly Form[], site: Site): Form {
  if (forms.length === 2 && forms.every(({ pieces }) => pieces.length === 0)) return pair(forms[0], forms[1], site);
  const [first = constantForm(1), second, third] = forms.filter(hasVariables);
  if (third) throw unprovable(site, 'it multiplies more than two expressions of variables', 'Write a power as x^4.');
  const core = second ? ofTwo(first, second, site) : first;
  const weights = forms.filter((form) => !hasVariables(form)).map((form) => flattened(form, site).row);
  if (weights.length === 0) return core;
  return weighted(
    core,
    weights.reduce((all, one) => site.scope.parameters.product(all, one)),
    site,
  );
}

function pair(left: Affine, right: Affine, site: Site): Form {
  return pieceForm({ type: 'product', left, right, weight: 1, site });
}

function ofTwo(one: Form, other: Form, site: Site): Form {
  const [a, b] = [one, other].map((form) => flattened(form, site));
  if (a.bend === 'affine' && b.bend === 'affine') return pair(a.row, b.row, site);
  if (areEqual(a.row, b.row)) return square(one, site);
  const entropy = timesOwnLogarithm(one, other, site) ?? timesOwnLogarithm(other, one, site);
  if (entropy) return entropy;
  const fix = 'Make the other factor, or the divisor, a number or an input.';
  throw unprovable(site, 'it divides variables by variables, or multiplies ones that are not affine', fix);
}

/** x*log(x) is -entr(x). */
function timesOwnLogarithm(x: Form, { constant, linear, pieces }: Form, site: Site): Form | undefined {
  const [log] = pieces;
  if (constant !== 0 || linear.size > 0 || pieces.length !== 1 || x.pieces.some(isCurved)) return undefined;
  if (log.type !== 'call' || log.of !== neglog || log.factor || !areEqual(log.rows[0], flattened(x, site).row))
    return undefined;
  return times(applied(negentropy, x, site), -log.weight);
}

/** Once they share a further weight, the ranges of the products' own would no longer show how their total bends. */
function withLiveProductsAsSquares(form: Form, site: Site): Form {
  const isLive = (piece: Piece): boolean => piece.type === 'product' && isCurved(piece) && isLiveProduct(piece);
  if (form.pieces.length < 2 || !form.pieces.some(isLive)) return form;
  const parts = partsOf(form);
  const found = termsOf(parts, 1) ?? termsOf(parts, -1);
  return found ? unflattened(withColumns(found), site) : form;
}

/** `weight` holds only parameters. */
function weighted(whole: Form, weight: Affine, site: Site): Form {
  if (weight.linear.size === 0) return times(whole, weight.constant);
  const form = withLiveProductsAsSquares(whole, site);
  const sum = emptyForm();
  if (form.linear.size > 0) add(sum, pair(weight, affineForm(form), site));
  else add(sum, affineForm(weight), form.constant);
  for (const piece of form.pieces) {
    const factor = piece.factor ? site.scope.parameters.product(piece.factor, weight) : weight;
    sum.pieces.push({ ...piece, factor });
  }
  return sum;
}

// Turns a constraint into rows: one for each entry in each pass of its loops.
import { plus } from '../../base/linalg/vector.js';
import { ATOMS } from '../../model/atoms/index.js';
import { commonShape, entriesAt, entrySite, checkSize, sizeOf } from './arrays/value.js';
import { evaluate } from './evaluate.js';
import { passesOf } from './loops.js';
import { convexQuadratic } from './quadratic.js';
import { hasFiniteCoefficients, hasSubexpressions, rescaled, type Affine } from './scalars/affine.js';
import {
  partsOf,
  signText,
  termsOf,
  termsWith,
  weightRange,
  withColumns,
  type Parts,
  type Terms,
} from './scalars/flatten.js';
import { affineForm, difference, hasVariables, isCurved, negated, type Form } from './scalars/form.js';
import { splitsOf } from './scalars/live-products.js';
import { instanceText, overflow, refusal, siteAt, type Site } from './site.js';
import type { Node } from './syntax.js';

/** lower <= linear . x <= upper */
export interface Row extends Pick<Affine, 'linear'> {
  readonly lower: number;
  readonly upper: number;
  /** Tells it from the other rows of its constraint. */
  readonly instance: string;
}

/** `form` is at most 0, at least 0 or equal to 0. */
interface Relation {
  readonly form: Form;
  readonly operator: string;
  readonly site: Site;
  readonly instance: string;
  readonly isInChain: boolean;
}

export async function rowsOf(node: Node, around: Site): Promise<Row[]> {
  const body = node.kind === 'loop' ? node.body : node;
  const site = siteAt(around, body);
  if (body.kind !== 'comparison') throw refusal(site, 'compares nothing', 'Add <=, >= or =, as in "x + y <= 3".');
  const { operands, operators } = body;
  const [operator] = operators;
  if (operators.length > 1 && (operator === '==' || operators.some((other) => other !== operator))) {
    const fault = 'is a chain, but not of the form "a <= x <= b" or "b >= x >= a"';
    throw refusal(site, fault, 'Write it as separate constraints.');
  }
  const rows: Row[] = [];
  function keep(row: Row | undefined): void {
    if (!row || (row.lower === -Infinity && row.upper === Infinity)) return;
    site.source.place.reserve('constraints', 1);
    site.source.place.reserve('nonzeros', Math.max(1, row.linear.size));
    rows.push(row);
  }
  for (const pass of node.kind === 'loop' ? passesOf(node, siteAt(around, node), evaluate) : [site]) {
    const here = siteAt(pass, body);
    const values = operands.map((operand) => evaluate(operand, here));
    const shape = commonShape(values, here, 'compares');
    checkSize(shape, here);
    for (let index = 0; index < sizeOf(shape); index++) {
      const own = entrySite(here, shape, index);
      const sides = entriesAt(values, index);
      const range = sides.length === 3 && rangeRow(operator === '<=' ? sides : sides.toReversed(), own);
      if (range) keep(range);
      for (const relation of range ? [] : relationsOf(sides, operator, own)) {
        if (relation.form.pieces.length === 0) keep(affineRow(relation, relation.form));
        else keep(absoluteBound(relation) ?? (await curvedRow(relation)));
      }
    }
  }
  return rows;
}

function relationsOf(sides: readonly Form[], operator: string, site: Site): Relation[] {
  return sides.slice(1).map((right, k) => {
    const left = sides[k];
    const flipped = !hasVariables(left) && hasVariables(right);
    const part = sides.length === 3 ? ((k === 0) === (operator === '<=') ? 'lower' : 'upper') : `part ${k + 1}`;
    return {
      form: flipped ? difference(right, left) : difference(left, right),
      operator: flipped && operator !== '==' ? (operator === '<=' ? '>=' : '<=') : operator,
      site,
      isInChain: sides.length > 2,
      instance: [instanceText(site), sides.length > 2 ? part : ''].filter(Boolean).join(', '),
    };
  });
}

/** One row, if the sides are affine and the ends differ by a number. */
function rangeRow(sides: readonly Form[], site: Site): Row | undefined {
  if (sides.some(({ pieces }) => pieces.some(isCurved))) return undefined;
  const [low, middle, high] = sides.map((side) => (side.pieces.length > 0 ? affineForm(partsOf(side).affine) : side));
  if (difference(high, low).linear.size > 0) return undefined;
  return between(low.constant, difference(middle, { ...low, constant: 0 }), high.constant, site, instanceText(site));
}

function affineRow({ operator, site, instance }: Relation, affine: Affine): Row {
  return between(operator === '<=' ? -Infinity : 0, affine, operator === '>=' ? Infinity : 0, site, instance);
}

/** k abs(r) - c <= 0 is -c <= k r <= c. */
function absoluteBound({ form, operator, site, instance }: Relation): Row | undefined {
  if (operator === '==' || form.linear.size > 0 || form.pieces.length !== 1) return undefined;
  const { constant, pieces } = operator === '<=' ? form : negated(form);
  const [piece] = pieces;
  if (piece.type !== 'call' || piece.of !== ATOMS.l1 || piece.weight < 0 || piece.factor) return undefined;
  if (hasSubexpressions(piece.rows[0])) return undefined;
  if (!Number.isFinite(constant) && !site.scope.hasInfiniteData) throw overflow(site);
  return between(constant, rescaled(piece.rows[0], piece.weight), -constant, site, instance);
}

/** Undefined for a part of a chain that is not convex but always holds, such as the first half of 0 <= norm(x) <= 1. */
async function curvedRow(relation: Relation): Promise<Row | undefined> {
  const { form, operator, site } = relation;
  const parts = partsOf(form);
  const sign = operator === '>=' ? -1 : 1;
  const found = termsOf(parts, sign) ?? termsOf(parts, sign === 1 ? -1 : 1);
  if (operator === '==' && found?.terms.length !== 0) {
    const { site: curved } = found?.terms[0] ?? parts.products[0];
    throw refusal(curved, 'is not affine, as both sides of an equality must be', 'Write <= or >=, if that will do.');
  }
  const terms = found ?? (await withRoundingRepaired(parts, sign));
  const affine = withColumns(terms);
  const bent = terms.terms.find((term) => (sign > 0 ? weightRange(term)[0] < 0 : weightRange(term)[1] > 0));
  if (!bent) return affineRow(relation, affine);
  const [least, most] = site.scope.subexpressions.range(affine);
  if (relation.isInChain && (sign > 0 ? most <= 0 : least >= 0)) return undefined;
  const fix = 'Keep what is convex on the smaller side, and what is concave on the larger.';
  throw refusal(bent.site, `makes the constraint nonconvex${signText(bent)}`, fix);
}

/** For a quadratic part that is not semidefinite as it stands. */
async function withRoundingRepaired(parts: Parts, sign: 1 | -1): Promise<Terms> {
  const split = [...splitsOf(parts.products.map((product) => ({ ...product, weight: sign * product.weight })))].pop()!;
  const repaired = await convexQuadratic(split.fixed, sign > 0 ? 'convex' : 'concave');
  if (repaired instanceof Error) throw repaired;
  const terms = termsWith(parts, { ...split, fixed: [...repaired.products, ...repaired.squares] }, sign);
  if (terms) return terms;
  throw refusal(parts.products[0].site, 'makes the constraint nonconvex', 'Write it as a sum of squares.');
}

function between(least: number, affine: Affine, most: number, site: Site, instance: string): Row {
  const { source, scope } = site;
  // Ends that cross only by rounding are equal.
  const isCrossed = plus(most, -least) < 0;
  const [lower, upper] = [isCrossed ? least : Math.min(least, most), most].map((end) => {
    const moved = Number.isFinite(end) ? plus(end, -affine.constant) + 0 : end;
    const isLost = Number.isNaN(moved) || (Number.isFinite(moved) !== Number.isFinite(end) && !scope.hasInfiniteData);
    if (isLost || !hasFiniteCoefficients(affine)) throw overflow(site);
    return moved;
  });
  if (lower === Infinity || upper === -Infinity) {
    throw refusal(site, 'has an infinite bound that no number meets', 'Check its sign.');
  }
  const name = instance ? `${source.text} (${instance})` : source.text;
  if (isCrossed) source.place.warn({ code: 'bounds-crossed', name, lower: least, upper: most });
  return { linear: affine.linear, lower, upper, instance };
}

import { plus } from '../../base/linalg/vector.js';
import { evaluate } from './evaluate.js';
import {
  copied,
  difference,
  hasVariables,
  isFiniteAffine,
  onlyInputs,
  operandsOf,
  times,
  type Affine,
  type Form,
} from './form.js';
import { misusedInput, overflow, type Site } from './functions.js';
import { parse } from './parse.js';
import type { Scope } from './scope.js';
import type { Source } from './syntax.js';

/** lower <= linear . x <= upper */
export interface Row extends Pick<Affine, 'linear'> {
  readonly lower: number;
  readonly upper: number;
}

const SPLIT = 'Write it as separate constraints.';

/** One constraint is always one row, so that it has one multiplier. */
export function rowOf(source: Source, scope: Scope): Row {
  const node = parse(source);
  if (node.kind !== 'comparison') throw source.error(node, 'compares nothing', 'Add <=, >= or =, as in "x + y <= 3".');
  const { operands, operators } = node;
  const isRange = operators.length === 2 && operators[0] === operators[1] && operators[0] !== '==';
  // jsep binds = more loosely than <=, which leaves a comparison inside a mixed chain.
  if ((operators.length > 1 && !isRange) || operands.some(({ kind }) => kind === 'comparison')) {
    throw source.error(node, 'is a chain, but not of the form "a <= x <= b" or "b >= x >= a"', SPLIT);
  }
  const sides = operands.map((operand) => evaluate(operand, scope, source));
  const site = { source, span: node };
  const row = isRange
    ? range(operators[0] === '<=' ? sides : sides.reverse(), site)
    : compared(sides, operators[0], site);
  source.place.reserve('nonzeros', Math.max(1, row.linear.size));
  return row;
}

function compared([left, right]: Form[], operator: string, site: Site): Row {
  const flipped = !hasVariables(left) && hasVariables(right);
  const form = flipped ? difference(right, left) : difference(left, right);
  if (operator === '==') return between(0, form, 0, site);
  const atMost = (operator === '<=') !== flipped;
  return (
    absoluteBound(atMost ? form : times(form, -1), site) ??
    between(atMost ? -Infinity : 0, form, atMost ? 0 : Infinity, site)
  );
}

/** k abs(r) - c <= 0 is -c <= k r <= c. */
function absoluteBound({ constant, linear, pieces }: Form, site: Site): Row | undefined {
  if (linear.size > 0 || pieces.length !== 1 || pieces[0].type !== 'l1' || pieces[0].weight < 0) return undefined;
  if (!Number.isFinite(constant)) throw overflow(site);
  return between(constant, times(copied(pieces[0].argument), pieces[0].weight), -constant, site);
}

function range([low, middle, high]: Form[], site: Site): Row {
  for (const side of [low, middle, high]) checkAffine(side, site);
  if (difference(high, low).linear.size > 0) {
    throw site.source.error(site.span, 'has ends that differ by more than a number, so it is not one row', SPLIT);
  }
  return between(low.constant, difference(middle, { ...low, constant: 0 }), high.constant, site);
}

function between(least: number, form: Form, most: number, site: Site): Row {
  checkAffine(form, site);
  // Ends that cross only by rounding are equal.
  const isCrossed = plus(most, -least) < 0;
  if (isCrossed) site.source.place.warn({ code: 'bounds-crossed', name: site.source.text, lower: least, upper: most });
  const [lower, upper] = [isCrossed ? least : Math.min(least, most), most].map((end) => {
    const moved = plus(end, -form.constant) + 0;
    if (!isFiniteAffine(form) || Number.isFinite(moved) !== Number.isFinite(end)) throw overflow(site);
    return moved;
  });
  return { linear: form.linear, lower, upper };
}

function checkAffine({ pieces }: Form, { source }: Site): void {
  if (pieces.length === 0) return;
  if (operandsOf(pieces[0]).some(onlyInputs)) throw misusedInput({ source, span: pieces[0].span });
  const fix = 'Use linear sides or "abs(...) <= number", move this into the objective, or use a "set" such as a ball.';
  throw source.error(pieces[0].span, 'makes the constraint nonlinear', fix);
}

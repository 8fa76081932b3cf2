// The rule of disciplined convex programming: a convex function stays convex where it rises with a convex argument, or
// falls with a concave one.
import type { Atom } from '../../../model/atoms/atom.js';
import type { AtomType } from '../../../model/atoms/index.js';
import { refusal, unprovable, type Site } from '../site.js';
import { hasColumns, type Affine } from './affine.js';
import { flattened } from './flatten.js';
import { constantForm, isConstant, pieceForm, type Form } from './form.js';
import { fallsUpTo, intervalText, risesFrom } from './interval.js';

/** The argument as a row, once it is seen to bend as the atom allows. */
export function argumentFor(atom: Atom, argument: Form, site: Site): Affine {
  const { row, bend } = flattened(argument, site);
  if (bend === 'affine') return row;
  const [least, most] = site.scope.subexpressions.range(row);
  // The domain of a convex argument would not be a convex set.
  const [rises, falls] = [!atom.hasDomain && risesFrom(atom, least), fallsUpTo(atom, most)];
  if (bend === 'convex' ? rises : falls) return row;
  if (rises || falls) {
    const reason = `what it is applied to is ${bend}, but must be ${bend === 'convex' ? 'concave' : 'convex'} or affine`;
    throw unprovable(
      site,
      reason,
      'Check the signs inside it, or use a function that does both steps, such as norm or log_sum_exp.',
    );
  }
  const fix = atom.hasDomain
    ? 'Put only an affine expression inside it.'
    : 'Put only an affine expression inside it, or a convex one that is never negative, such as pos(...).';
  throw unprovable(
    site,
    `its argument is ${bend}, and the function both falls and rises over that argument's range`,
    fix,
  );
}

export function applied(atom: Atom<AtomType>, argument: Form, site: Site): Form {
  const row = isConstant(argument) ? argument : argumentFor(atom, argument, site);
  if (row.linear.size === 0) return constantForm(atom.hasDomain && row.constant < 0 ? NaN : atom.value(row.constant));
  if (atom.hasDomain && !hasColumns(row)) checkDomain(atom, row, site);
  return pieceForm({ type: 'call', of: atom, rows: [row], weight: 1, site });
}

function checkDomain(atom: Atom, ofInputs: Affine, site: Site): void {
  const range = site.scope.parameters.range(ofInputs);
  const takesZero = Number.isFinite(atom.value(0));
  if (range[0] > 0 || (takesZero && range[0] === 0)) return;
  const fault = `needs an argument ${takesZero ? 'of at least' : 'above'} 0, but that runs ${intervalText(range)}`;
  throw refusal(site, fault, 'Narrow the ranges of the inputs in it.');
}

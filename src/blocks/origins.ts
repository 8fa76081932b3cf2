// What a block or a cell stands for, in the user's terms.
import type { Link, Origin } from '../../sim/blocks/graph.js';
import { quoted, someOf } from '../base/text.js';
import { allLosses, type Label, type StandardForm } from '../reduce/standard-form.js';

/** One row of a loss group, or the whole of a set. */
export type Detail = { readonly row: number } | { readonly set: number };

/** A link that knows its problem, so that any later pass can describe an origin. A copy for a worker is a plain link. */
export class ProblemLink implements Link {
  readonly #standard: StandardForm;
  readonly #detail?: Detail;

  constructor(
    standard: StandardForm,
    readonly list: Link['list'],
    readonly index: number,
    detail?: Detail,
  ) {
    this.#standard = standard;
    this.#detail = detail;
  }

  get standard(): StandardForm {
    return this.#standard;
  }

  get detail(): Detail | undefined {
    return this.#detail;
  }
}

/** The group and the row of the loss that an origin belongs to, if it does. */
export function lossRowOf({ link }: Origin): { group: number; row: number } | undefined {
  const isLoss = link instanceof ProblemLink && link.detail && 'row' in link.detail;
  return isLoss ? { group: link.index, row: link.detail.row } : undefined;
}

/** A phrase such as `the term "abs(x - y)" (plan.yaml:2:11)` or `the multiplier of the constraint "demand"`. */
export function describeOrigin({ role, link, variable }: Origin): string {
  if (role === 'input') return `the input ${quoted(variable)}`;
  if (link instanceof ProblemLink) return describeLink(link);
  if (variable) return quoted(variable);
  if (role === 'reference') return 'the voltage reference';
  if (role === 'mu' || role === 'mu_clock' || role === 'sharpness') return 'the generator of the smoothing mu';
  if (role === 'clock' || role === 'hold' || role === 'slow' || role === 'fast') return 'the generator of the gains';
  return 'a part that serves several variables';
}

function describeLink({ standard, list, index, detail }: ProblemLink): string {
  const { model, variables, rows, sets, userSize, firstSlack, couplingRows } = standard;
  const ofAgent = ({ agent }: Label): string => (model.coupling === 'single' ? '' : ` of agent ${agent + 1}`);
  if (detail && 'row' in detail) return allLosses(standard)[index].describeRow(detail.row);
  if (detail) {
    const { set, at } = sets[detail.set];
    const names = variables.slice(at, at + set.size).map(({ name }) => quoted(name));
    return `the ${set.type} set of ${someOf(names, 3)}${ofAgent(variables[at])}`;
  }
  if (list === 'variables') {
    const label = variables[index];
    if (index < userSize) return `the variable ${quoted(label.name)}${ofAgent(label)}`;
    if (index < firstSlack) return `the auxiliary variable ${quoted(label.name)}${ofAgent(label)}`;
    return `the slack of the constraint ${quoted(label.name.replace(/^slack of /, ''))}${ofAgent(label)}`;
  }
  const [label, { kinks }] = [rows[index], standard];
  if (kinks && index >= kinks.at) return kinks.describeRow(index - kinks.at);
  if (index >= couplingRows) return `the multiplier of the constraint ${quoted(label.name)}${ofAgent(label)}`;
  const subject = model.coupling === 'consensus' ? `the agreement on ${quoted(label.name)}` : label.name;
  return `the multiplier of ${subject} at agent ${label.agent + 1}`;
}

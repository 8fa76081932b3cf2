import type { Board, Element } from '../../circuit/board.js';
import { isPartKind, KINDS, type PartSet } from '../../parts/index.js';
import type { Spread } from '../../parts/kinds/shared/spread.js';
import { capacitorTolerance } from '../../parts/passives.js';

/** One number of one element that differs from board to board. It lies within `limit` of `centre`. */
export interface Tolerance {
  readonly element: number;
  /** `value` for ohms and farads, or else a parameter of the part's `.subckt`. */
  readonly figure: string;
  readonly centre: number;
  readonly limit: number;
}

function spreadsOf({ kind, value = NaN }: Element, parts: PartSet, resistorTolerance: number): Record<string, Spread> {
  if (isPartKind(kind)) return KINDS[kind].spreads(parts[kind].figures);
  return { value: [value, (kind === 'resistor' ? resistorTolerance : capacitorTolerance(value)) * value] };
}

export function tolerancesOf({ elements, parts }: Board, resistorTolerance: number): Tolerance[] {
  return elements.flatMap((one, element) =>
    Object.entries(spreadsOf(one, parts, resistorTolerance)).map(([figure, [centre, limit]]) => ({
      element,
      figure,
      centre,
      limit,
    })),
  );
}

/** The board with each spread at this share of its limit, from -1 to 1. */
export function varied(board: Board, tolerances: readonly Tolerance[], shares: ArrayLike<number>): Board {
  const elements: Element[] = [...board.elements];
  tolerances.forEach(({ element, figure, centre, limit }, k) => {
    const [{ id, kind, nodes, cell, job, origin, value, figures }, drawn] = [
      elements[element],
      centre + shares[k] * limit,
    ];
    const isValue = figure === 'value';
    const own = isValue ? figures : { ...figures, [figure]: drawn };
    elements[element] = { id, kind, nodes, cell, job, origin, value: isValue ? drawn : value, figures: own };
  });
  return { ...board, elements };
}

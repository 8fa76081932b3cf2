import type { Board, Element } from '../../circuit/board.js';
import type { PartSet } from '../../parts/index.js';
import { capacitorTolerance } from '../../parts/passives.js';
import type { ElementKind } from '../../parts/terminals.js';

/** One number of one element that differs from board to board. It lies within `limit` of `centre`. */
export interface Tolerance {
  readonly element: number;
  /** `value` for ohms and farads, or else a parameter of the part's `.subckt`. */
  readonly figure: string;
  readonly centre: number;
  readonly limit: number;
}

type Figures = Record<string, readonly [centre: number, limit: number]>;

/** Offsets come with either sign. */
function aroundZero(typical: number, most: number): [number, number] {
  return [0, Math.max(typical, most)];
}

/** As far as the datasheet's limit on either side, and always positive. */
function aroundTypical(typical: number, limit: number): [number, number] {
  return [typical, Math.min(Math.abs(limit - typical), 0.9 * typical)];
}

const FIGURES: Record<ElementKind, (parts: PartSet, value: number, resistorTolerance: number) => Figures> = {
  resistor: (_, ohms, tolerance) => ({ value: [ohms, tolerance * ohms] }),
  capacitor: (_, farads) => ({ value: [farads, capacitorTolerance(farads) * farads] }),
  opamp: ({ opamp: { figures } }) => ({
    offset: aroundZero(figures.offset, figures.offsetMax),
    bias: aroundZero(figures.bias, figures.biasMax),
  }),
  multiplier: ({ multiplier: { figures } }) => ({
    xoffset: aroundZero(figures.offset, figures.offsetMax),
    yoffset: aroundZero(figures.offset, figures.offsetMax),
    zoffset: [0, figures.outputOffsetMax],
    scaleerror: [0, figures.scaleErrorMax],
  }),
  pair: ({ pair: { figures } }) => ({
    offset: aroundZero(figures.offset, figures.offsetMax),
    beta: aroundTypical(figures.beta, figures.betaMin),
  }),
  runSwitch: ({ runSwitch: { figures } }) => ({ resistance: aroundTypical(figures.resistance, figures.resistanceMax) }),
  reference: ({ reference: { figures } }) => ({ offset: [0, figures.offsetMax] }),
  // One carries no current once the capacitor has charged, and the other is inside a loop or only a guard.
  resetSwitch: () => ({}),
  diode: () => ({}),
};

export function tolerancesOf({ elements, parts }: Board, resistorTolerance: number): Tolerance[] {
  return elements.flatMap(({ kind, value = NaN }, element) =>
    Object.entries(FIGURES[kind](parts, value, resistorTolerance)).map(([figure, [centre, limit]]) => ({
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

// Each atom as blocks.
import type { CurveShape } from '../../sim/blocks/curves.js';
import type { Role } from '../../sim/blocks/graph.js';
import type { Atom } from '../model/atoms/atom.js';
import type { AtomType } from '../model/atoms/index.js';
import { Sum, type GraphBuilder, type Signal, type Site } from './builder.js';

/** One row of a loss. */
export interface LossRow {
  readonly graph: GraphBuilder;
  readonly site: Site;
  readonly atom: Atom<AtomType>;
  /** Held within the atom's floor and ceiling. */
  readonly residual: Signal;
}

interface Lowering {
  /** `sharpened` builds the residual divided by the smoothing width. */
  slope(row: LossRow, sharpened: () => Signal): Signal;
  /** Exact, even at a kink. */
  value(row: LossRow): Signal;
  /** Where it saves a multiplier: the value is the slope times this. */
  valueOverSlope?(row: LossRow, slope: Signal): Sum;
}

function curve(
  { graph, site }: LossRow,
  role: Role,
  shape: CurveShape,
  input: Signal,
  inputGain = 1,
  gain = 1,
): Signal {
  return graph.add(site, role, { kind: 'function', curve: { shape }, inputGain, gain }, [input]);
}

function positivePart({ graph, site, residual }: LossRow): Signal {
  return graph.limiter(site, 'part', residual, 0, Infinity);
}

/** This many floors up, a logarithm's block gives 0. That is inside the range that a transistor covers. */
const LOG_CENTRE = 8;

/** sign * log(r) + offset */
function logarithm(row: LossRow, role: Role, sign: number, offset = 0): Signal {
  const centre = LOG_CENTRE * (row.atom.floor ?? 1);
  const log = curve(row, 'part', 'log', row.residual, 1 / centre);
  return row.graph.adder(row.site, role, new Sum(offset + sign * Math.log(centre)).plus(log, sign));
}

/** gain * r^exponent, for the slope or the value of a power. */
function raised(row: LossRow, role: Role, exponent: number, gain: number): Signal {
  const { graph, site, atom, residual } = row;
  const { exponent: own = 1, floor } = atom;
  if (own < 1) return graph.power(site, role, residual, exponent, 1, gain);
  const base = positivePart(row);
  if (floor !== undefined) {
    const floored = graph.limiter(site, 'floored', residual, floor, Infinity);
    return graph.product(site, role, base, graph.power(site, 'part', floored, exponent - 1), gain);
  }
  if (exponent === 1) return graph.adder(site, role, new Sum().plus(base, gain));
  let product = base;
  for (let k = 2; k < exponent; k++) product = graph.product(site, 'part', product, base);
  return graph.product(site, role, product, base, gain);
}

function signOfPower({ exponent = 1 }: Atom): number {
  return exponent > 0 && exponent < 1 ? -1 : 1;
}

export const LOWERINGS: Record<AtomType, Lowering> = {
  squares: {
    slope: ({ residual }) => residual,
    value: ({ graph, site, residual }) => graph.product(site, 'value', residual, residual, 0.5),
    valueOverSlope: ({ residual }) => new Sum().plus(residual, 0.5),
  },
  logistic: {
    slope: (row) => curve(row, 'slope', 'logistic', row.residual, -1, -1),
    value(row) {
      const sum = row.graph.adder(row.site, 'part', new Sum(1).plus(curve(row, 'part', 'exp', row.residual, -1)));
      return curve(row, 'value', 'log', sum);
    },
  },
  exp: {
    slope: (row) => curve(row, 'slope', 'exp', row.residual),
    value: (row) => curve(row, 'value', 'exp', row.residual),
    valueOverSlope: () => new Sum(1),
  },
  huber: {
    slope: ({ graph, site, residual }) => graph.limiter(site, 'slope', residual, -1, 1),
    value({ graph, site, residual }) {
      const slope = graph.limiter(site, 'slope', residual, -1, 1);
      return graph.product(site, 'value', slope, graph.adder(site, 'part', new Sum().plus(residual).plus(slope, -0.5)));
    },
    valueOverSlope: ({ residual }, slope) => new Sum().plus(residual).plus(slope, -0.5),
  },
  l1: {
    slope: ({ graph, site }, sharpened) => graph.limiter(site, 'slope', sharpened(), -1, 1, 2),
    value: (row) => row.graph.adder(row.site, 'value', new Sum().plus(positivePart(row), 2).plus(row.residual, -1)),
  },
  hinge: {
    slope({ graph, site }, sharpened) {
      const centred = graph.limiter(site, 'slope', sharpened(), -0.5, 0.5, 0.5);
      return graph.adder(site, 'hinge', new Sum(0.5).plus(centred));
    },
    value: positivePart,
  },
  neglog: {
    slope: ({ graph, site, residual }) => graph.power(site, 'slope', residual, -1, 1, -1),
    value: (row) => logarithm(row, 'value', -1),
  },
  negentropy: {
    slope: (row) => logarithm(row, 'slope', 1, 1),
    value: (row) => row.graph.product(row.site, 'value', row.residual, logarithm(row, 'part', 1)),
  },
  power: {
    slope(row) {
      const { exponent = 1 } = row.atom;
      return raised(row, 'slope', exponent - 1, signOfPower(row.atom) * exponent);
    },
    value: (row) => raised(row, 'value', row.atom.exponent ?? 1, signOfPower(row.atom)),
    valueOverSlope: ({ atom, residual }) => new Sum().plus(residual, 1 / (atom.exponent ?? 1)),
  },
};

/** Beyond its floor or its ceiling an atom follows its tangent there, so all its blocks read the residual held at that. */
export function lossRow(graph: GraphBuilder, site: Site, atom: Atom<AtomType>, residual: Signal): LossRow {
  const { floor = -Infinity, ceiling = Infinity, exponent = 1, exact } = atom;
  const isHeld = exact && exponent <= 1;
  return { graph, site, atom, residual: isHeld ? graph.limiter(site, 'floored', residual, floor, ceiling) : residual };
}

/** The atom's tangent at the residual, taken where the residual is `ahead`. */
export function tangentOf(row: LossRow, slope: Signal, ahead: Sum): Signal {
  const { graph, site, atom, residual } = row;
  const { value, valueOverSlope } = LOWERINGS[atom.type];
  ahead.plus(residual, -1);
  if (valueOverSlope)
    return graph.product(site, 'tangent', slope, graph.adder(site, 'ahead', ahead.plusSum(valueOverSlope(row, slope))));
  const rise = graph.product(site, 'part', slope, graph.adder(site, 'ahead', ahead));
  return graph.adder(site, 'tangent', new Sum().plus(value(row)).plus(rise));
}

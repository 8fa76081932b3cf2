import type { ElementKind, NET, TERMINALS } from './terminals.js';

export type PartKind = Exclude<ElementKind, 'resistor' | 'capacitor'>;
export type Supply = Exclude<keyof typeof NET, 'reset'>;

interface Amplifier {
  /** Hertz: the gain-bandwidth product of an op-amp, the -3 dB point of a multiplier. */
  readonly bandwidth: number;
  /** Volts per second. */
  readonly slew: number;
  /** How near each rail the unloaded output comes. A load adds its drop across `outputResistance`. */
  readonly headroom: number;
  readonly outputResistance: number;
  readonly currentLimit: number;
  /** The most that it should be asked to drive at 10 V. */
  readonly ratedLoad: number;
  readonly offset: number;
  readonly offsetMax: number;
  readonly bias: number;
  readonly biasMax: number;
}

interface Switch {
  readonly resistance: number;
  readonly resistanceMax: number;
  readonly offResistance: number;
  readonly threshold: number;
}

/** In SI units. A figure is typical unless its name ends in Min or Max. */
export interface Figures {
  readonly opamp: Amplifier & { readonly gain: number };
  readonly multiplier: Amplifier & {
    readonly inputResistance: number;
    readonly outputOffsetMax: number;
    /** A share of the product. */
    readonly scaleErrorMax: number;
  };
  readonly diode: {
    readonly saturationCurrent: number;
    readonly emission: number;
    readonly capacitance: number;
    readonly transitTime: number;
  };
  readonly pair: {
    readonly saturationCurrent: number;
    readonly beta: number;
    readonly betaMin: number;
    readonly emitterCapacitance: number;
    readonly collectorCapacitance: number;
    readonly transitTime: number;
    readonly offset: number;
    readonly offsetMax: number;
  };
  readonly runSwitch: Switch;
  readonly resetSwitch: Switch;
  readonly reference: {
    readonly volts: number;
    readonly offsetMax: number;
    /** The least drop from the supply to the output. */
    readonly headroom: number;
    readonly outputResistance: number;
    readonly ratedLoad: number;
  };
}

export interface PartOf<Kind extends PartKind> {
  readonly kind: Kind;
  /** Also the name of its `.subckt`. Lower case. */
  readonly name: string;
  readonly partNumber: string;
  readonly manufacturer: string;
  /** KiCad's `library:name`, as is `symbol`. */
  readonly footprint: string;
  readonly symbol?: string;
  /** The pin of each terminal, for every unit in the package. */
  readonly units: readonly Readonly<Record<(typeof TERMINALS)[Kind][number], number>>[];
  readonly supplies: Readonly<Partial<Record<Supply, number>>>;
  /** Of the whole package, with no load. */
  readonly supplyCurrent: number;
  readonly figures: Figures[Kind];
}

/** The part that a board uses for each kind of element. */
export type PartSet = { readonly [Kind in PartKind]: PartOf<Kind> };
export type Part = PartSet[PartKind];

export function isPartKind(kind: ElementKind): kind is PartKind {
  return kind !== 'resistor' && kind !== 'capacitor';
}

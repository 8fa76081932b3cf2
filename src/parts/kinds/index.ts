import { diode } from './diode.js';
import type { KindDefinition } from './kind.js';
import { multiplier } from './multiplier.js';
import { opamp } from './opamp.js';
import { pair } from './pair.js';
import { reference } from './reference.js';
import { resetSwitch } from './reset-switch.js';
import { runSwitch } from './run-switch.js';

/** In the order of their models in a netlist. */
const ALL = { opamp, multiplier, diode, pair, runSwitch, resetSwitch, reference };

export type PartKind = keyof typeof ALL;
export type PartOf<Kind extends PartKind> = (typeof ALL)[Kind]['parts'][number] & { readonly kind: Kind };
/** The part that a board uses for each kind of element. */
export type PartSet = { readonly [Kind in PartKind]: PartOf<Kind> };
export type Part = PartSet[PartKind];

export const KINDS: Readonly<Record<PartKind, KindDefinition>> = ALL;
export const PART_KINDS = Object.keys(ALL) as readonly PartKind[];

export function isPartKind(kind: string): kind is PartKind {
  return Object.hasOwn(ALL, kind);
}

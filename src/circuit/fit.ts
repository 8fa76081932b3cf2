import { InputError } from '../base/errors.js';
import { largest } from '../base/linalg/vector.js';
import { quoted } from '../base/text.js';
import type { Warning } from '../base/warning.js';
import type { Dynamics } from '../dynamics/dynamics.js';
import type { PartOf, PartSet } from '../parts/index.js';
import { SUPPLY_VOLTS } from '../parts/terminals.js';
import { displayName, type StandardForm } from '../reduce/standard-form.js';
import { WIDEST_LOGARITHM } from '../tune/part-limits.js';
import { onlyTerm } from './affine.js';
import type { Cell } from './cells.js';
import { reachesGuard } from './circuits/transistor.js';
import { PEAK_VOLTS, perVolt, THERMAL_VOLTS, type ScaledCells } from './voltage-scales.js';

/** A limiter's whole output must be well above the op-amps' offsets. */
const LEAST_LIMITER_VOLTS = 0.02;
/** Above this many times kT/q, a base would start to conduct into its grounded collector. */
const HIGHEST_BASE = 15;
/** A divider cannot amplify, and one near 1 has no room for its bias. */
const MOST_DIVIDER = 0.5;
/** u may be this many times larger than the x that is read from it. */
const MOST_WINDUP = 300;
/** In kT/q. A clamp on a base works only while its softmax's level stays this near 0. */
const CLAMPED_LEVEL = 8;
const MOST_ANTILOG_ERROR = 0.01;

const ADVICE = {
  stated: 'Use --tune, or state a larger antiWindup, an earlier tHold or a start nearer the optimum.',
  tuned: 'Start nearer the optimum, or run without --tune and state "dynamics" with a large antiWindup.',
};

function short(value: number): string {
  return String(Number(value.toPrecision(3)));
}

function misfit(
  scaled: ScaledCells,
  index: number,
  xScale: ReadonlyMap<string, number>,
  advice: string,
): string | undefined {
  const cell = scaled.cells[index];
  const [low, high] = scaled.inputRange[index];
  const span = `its input runs from ${short(low)} to ${short(high)}`;
  if (cell.kind === 'rectifier' && cell.ceiling && cell.ceiling / scaled.scale[index] < LEAST_LIMITER_VOLTS) {
    const fix = cell.origin.role === 'slope' ? 'Smooth the kink more: raise --tol, or muMin.' : advice;
    return `its input swings ${short((high - low) / cell.ceiling)} times as far as its output. ${fix}`;
  }
  if (cell.kind === 'power') {
    const isMirror = cell.origin.role === 'w';
    const widest = WIDEST_LOGARITHM[isMirror ? 'mirror' : 'other'];
    const fix = isMirror ? 'Use "mirror: projection" for it.' : advice;
    if (high > widest * low) return `${span}, and a transistor's logarithm holds ${widest} to 1. ${fix}`;
  }
  if (cell.kind === 'exp' || cell.kind === 'logistic' || cell.kind === 'softmax') {
    const isTooWide = THERMAL_VOLTS * perVolt(scaled, index)[0][1] > MOST_DIVIDER;
    const most = short((MOST_DIVIDER * PEAK_VOLTS) / THERMAL_VOLTS);
    const fix = cell.origin.role === 'slope' ? "Scale the term's A and b down, or start nearer the optimum." : advice;
    if (isTooWide) return `${span}, and a transistor follows about -${most} to ${most}. ${fix}`;
    if (cell.kind === 'softmax' && high > HIGHEST_BASE)
      return `${span}, and must stay below ${HIGHEST_BASE}. ${advice}`;
  }
  if (cell.kind === 'softmax' && reachesGuard(scaled, index)) {
    const level = largest(scaled.range[onlyTerm(cell.inputs[1])[0]]);
    if (level > CLAMPED_LEVEL) return `${span}, so far below the others that its transistor is reversed. ${advice}`;
  }
  const ratio = scaled.scale[index] / (xScale.get(cell.name) ?? Infinity);
  return ratio > MOST_WINDUP ? `it winds up to ${short(ratio)} times the size of its variable. ${advice}` : undefined;
}

function describe(standard: StandardForm, { name, origin }: Cell): string {
  return origin.variable
    ? `${name} (for ${quoted(displayName(standard, { name: origin.variable, agent: origin.agent }))})`
    : name;
}

/** Refuses a circuit with a signal that real parts cannot hold, and says which. */
export function checkFit(standard: StandardForm, scaled: ScaledCells, { antiWindup, schedule }: Dynamics): void {
  const advice = ADVICE[schedule.kind === 'frozen' ? 'tuned' : 'stated'];
  const { cells, outputs, scale } = scaled;
  const xScale = new Map<string, number>();
  for (const { set, at } of antiWindup > 0 ? [] : standard.sets) {
    for (const x of set.mirrorSlope ? [] : outputs.slice(at, at + set.size)) {
      xScale.set(cells[x].name.replace('x_', 'u_'), scale[x]);
    }
  }
  cells.forEach((cell, index) => {
    const fault = misfit(scaled, index, xScale, advice);
    if (fault) throw new InputError(`the signal ${describe(standard, cell)} does not fit real parts: ${fault}`);
  });
}

/** The volts that an output reaches at its rated load. */
export function loadedSwing({ figures }: PartOf<'opamp'> | PartOf<'multiplier'>): number {
  return SUPPLY_VOLTS - figures.headroom - figures.outputResistance * figures.ratedLoad;
}

/** Where an op-amp is not good enough for this board. */
export function opampWarnings({ cells }: ScaledCells, { opamp, reference }: PartSet): Warning[] {
  const warnings: Warning[] = [];
  // It also makes the negative reference.
  const [swing, needed] = [loadedSwing(opamp), Math.max(PEAK_VOLTS, reference.figures.volts)];
  if (swing < needed) {
    warnings.push({ code: 'opamp-swing', opamp: opamp.name, volts: swing, needed });
  }
  // In these cells an op-amp's offset is in series with a junction.
  const antilogs = cells.flatMap(({ kind, name }) => (kind === 'exp' || kind === 'power' ? name : []));
  const error = Math.expm1(Math.abs(opamp.figures.offset) / THERMAL_VOLTS);
  if (antilogs.length > 0 && error > MOST_ANTILOG_ERROR) {
    warnings.push({ code: 'opamp-offset', opamp: opamp.name, cells: antilogs, error });
  }
  return warnings;
}

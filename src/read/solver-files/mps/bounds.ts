import { quoted } from '../../../base/text.js';
import { checkBounds, type Draft, type Unsupported } from '../draft.js';
import { asBound } from '../numbers.js';
import type { Line } from './line.js';

type Sides = { lower?: number; upper?: number };

const CONTINUOUS = new Map<string, (value: () => number) => Sides>([
  ['UP', (value) => ({ upper: value() })],
  ['LO', (value) => ({ lower: value() })],
  ['FX', (value) => ({ lower: value(), upper: value() })],
  ['FR', () => ({ lower: -Infinity, upper: Infinity })],
  ['MI', () => ({ lower: -Infinity })],
  ['PL', () => ({ upper: Infinity })],
]);

const DISCRETE = new Map<string, Unsupported>([
  ['BV', 'integer'],
  ['LI', 'integer'],
  ['UI', 'integer'],
  ['SI', 'integer'],
  ['SC', 'semicontinuous'],
]);

/** The BOUNDS section. */
export class Bounds {
  private readonly stated: Sides[] = [];

  constructor(private readonly draft: Draft) {}

  add(line: Line, type: string, column: number, value: string | undefined): void {
    const variable = this.draft.variables[column];
    const refused = DISCRETE.get(type.toUpperCase());
    if (refused) return this.draft.refuse(refused, variable.name, line.offsetOf());
    const sides = CONTINUOUS.get(type.toUpperCase())?.(() => asBound(line.number(value)));
    if (!sides) throw line.error(`${quoted(type)} is not a bound type. Use ${[...CONTINUOUS.keys()].join(', ')}.`);

    const stated = (this.stated[column] ??= {});
    for (const side of ['lower', 'upper'] as const) {
      // Solvers disagree on whether the first or the last one counts.
      if (Number.isFinite(stated[side]) && sides[side] !== undefined && sides[side] !== stated[side]) {
        throw line.error(`${quoted(variable.name)} already has another ${side} bound. Keep one of them.`);
      }
    }
    Object.assign(stated, sides);
    variable.upper = stated.upper ?? Infinity;
    variable.lower = stated.lower ?? (variable.upper < 0 ? -Infinity : 0);
    checkBounds(variable, line.offset);
  }
}

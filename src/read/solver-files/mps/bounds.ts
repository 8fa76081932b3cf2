import { quoted } from '../../../base/text.js';
import { checkBounds, type Draft, type Unsupported } from '../draft.js';
import { asBound } from '../numbers.js';
import type { Line } from './line.js';
import { Sets } from './sets.js';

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
  private readonly sets: Sets;

  constructor(private readonly draft: Draft) {
    this.sets = new Sets('BOUNDS', draft);
  }

  add(line: Line, [type, set, , value]: readonly string[], column: number): void {
    // Some writers put binary variables in a set of their own; they must not pass as continuous.
    const refused = DISCRETE.get(type.toUpperCase());
    if (refused) return this.draft.refuse(refused, this.draft.variables[column].name, line.offsetOf());
    const sides = CONTINUOUS.get(type.toUpperCase())?.(() => asBound(line.number(value)));
    if (!sides) throw line.error(`${quoted(type)} is not a bound type. Use ${[...CONTINUOUS.keys()].join(', ')}.`);
    const slots = Object.keys(sides).map((side) => 2 * column + Number(side === 'upper'));
    this.sets.add(line, set, slots, () => this.apply(line.offset, column, sides));
  }

  finish(): void {
    this.sets.finish();
  }

  private apply(offset: number, column: number, sides: Sides): void {
    const { draft } = this;
    const variable = draft.variables[column];
    const { name } = variable;
    const stated = (this.stated[column] ??= {});
    const changed = (['lower', 'upper'] as const).filter(
      (side) => (sides[side] ?? stated[side]) !== (stated[side] ?? sides[side]),
    );
    if (changed.some((side) => Number.isFinite(stated[side]))) {
      return draft.warn(offset, { code: 'value-repeated', section: 'BOUNDS', names: [name] });
    }
    if (changed.length > 0) draft.warn(offset, { code: 'bound-replaced', name });
    Object.assign(stated, sides);
    variable.upper = stated.upper ?? Infinity;
    variable.lower = stated.lower ?? 0;
    variable.isBelowDefault = stated.lower === undefined && variable.upper < 0;
    variable.boundOffset = offset;
    checkBounds(variable, offset);
  }
}

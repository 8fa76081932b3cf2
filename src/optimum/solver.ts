// The optimum by other means than the dynamics. It sizes and judges the circuit, and is never reported as its answer.
import { largest } from '../base/linalg/vector.js';
import { valuesAt } from '../model/corners.js';
import { atInputs } from '../reduce/input-schedule.js';
import { projectPrices } from '../reduce/one-sided.js';
import { allLosses, type StandardForm } from '../reduce/standard-form.js';
import { interiorPoint, type Ending } from './interior-point.js';
import { levelInputs } from './level-inputs.js';
import { NewtonSystem } from './newton.js';
import type { Program } from './program.js';
import { programOf, type Aim } from './program-builder.js';

export interface ExactOptimum {
  /** The standard form's variables. */
  readonly x: Float64Array;
  /** All else that follows the inputs: residuals, multipliers and the forces on the bounds, each in its unit. */
  readonly others: Float64Array;
  /** Which bounds, kinks, one-sided rows and cones hold. Between two values of the inputs where they are the same, a QP's x is linear. */
  readonly active: Uint8Array;
}

/** Where one solve ended, and that as a point of the standard form. */
export interface Solution {
  readonly program: Program;
  readonly ending: Ending;
  readonly x: Float64Array;
}

/** Multiplications for one solve, which is about half a second. */
const MOST_WORK = 2.5e8;
/** A problem with more entries than this would pass that. */
const MOST_ENTRIES = 60_000;
/** What an iteration costs for each entry, beside its linear system. */
const WORK_PER_ENTRY = 2000;
/** A cone's scaling costs as much as so many entries. */
const ENTRIES_PER_CONE = 150;

/** From further off, the pull towards `near` may be all that stops x, so the solve is repeated from where it ended. */
const NEAR_UNITS = 30;
const MOST_ROUNDS = 4;

function entryCount(standard: StandardForm): number {
  const { variables, P, A, cones } = standard;
  const inLosses = allLosses(standard).reduce((sum, group) => sum + group.A.value.length + 3 * group.b.length, 0);
  return variables.length + P.value.length + A.value.length + inLosses + ENTRIES_PER_CONE * cones.length;
}

function optimumOf({ x, ending: { z, y, price, active } }: Solution): ExactOptimum {
  return { x, others: new Float64Array([...z.subarray(x.length), ...y, ...price]), active };
}

/** Solves one problem at any values of its inputs. Each method gives undefined where it fails. */
export class ExactSolver {
  /** Multiplications spent so far. */
  work = 0;
  private readonly systems = new Map<Aim, NewtonSystem>();
  private readonly entries: number;
  private isTooLarge: boolean;

  constructor(readonly standard: StandardForm) {
    this.entries = entryCount(standard);
    this.isTooLarge = this.entries > MOST_ENTRIES;
  }

  /** Of several optima, it finds about the nearest to `near`, which holds at least the user's variables. */
  optimumAt(values: readonly number[], near: Float64Array = this.standard.start): ExactOptimum | undefined {
    let from = near;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const found = this.solve('optimum', values, from);
      if (!found?.ending.isOptimal) break;
      const { x } = found;
      const moved = largest(x.map((value, j) => (value - (from[j] ?? value)) / this.standard.units.variable[j]));
      if (moved <= NEAR_UNITS) return optimumOf(found);
      from = x;
    }
    return undefined;
  }

  /** Where the method was heading if it found no optimum. On an unbounded problem, that is along a ray. */
  runawayAt(values: readonly number[], from: Float64Array): Float64Array | undefined {
    return this.solve('optimum', values, from)?.x.map((value, j) => value - from[j]);
  }

  /** The point of the sets that misses the rows least, and each row's weight in what is left. */
  nearestFeasibleAt(values: readonly number[]): { x: Float64Array; weights: Float64Array } | undefined {
    const found = this.solve('feasibility', values, this.standard.start);
    if (!found || !Number.isFinite(largest(found.ending.z))) return undefined;
    const weights = this.standard.units.row.map((unit, i) => found.ending.y[i] / unit);
    return { x: found.x, weights: projectPrices(this.standard, weights) };
  }

  /** The values of the inputs that allow the best objective, with the costs and the matrices as declared. */
  bestInputs(declared: readonly number[]): number[] | undefined {
    const ending = this.solve('best-inputs', declared, this.standard.start)?.ending;
    if (!ending?.isOptimal) return undefined;
    const { variables, model } = this.standard;
    const shares = new Map(levelInputs(this.standard).map((input, k) => [input, ending.z[variables.length + k]]));
    const best = valuesAt(model.inputs ?? [], (i) => Math.round(1e9 * (shares.get(i) ?? 0)) / 1e9);
    return best.map((value, i) => (shares.has(i) ? value : declared[i]));
  }

  /** `alter` may change the program's numbers, but not its pattern. */
  solve(
    aim: Aim,
    values: readonly number[],
    near: Float64Array,
    alter = (own: Program): Program => own,
  ): Solution | undefined {
    if (this.isTooLarge) return undefined;
    const { standard } = this;
    const point = standard.start.slice();
    point.set(near.subarray(0, point.length));
    const program = alter(programOf(atInputs(standard, values), aim, point));
    const system = this.systems.get(aim) ?? new NewtonSystem(program, MOST_WORK);
    this.systems.set(aim, system);
    const before = system.work;
    const ending = interiorPoint(program, system, before + MOST_WORK);
    this.isTooLarge = !(system.work - before <= MOST_WORK);
    this.work += system.work - before + WORK_PER_ENTRY * this.entries;
    if (this.isTooLarge) return undefined;
    return { program, ending, x: standard.units.variable.map((unit, j) => unit * ending.z[j]) };
  }
}

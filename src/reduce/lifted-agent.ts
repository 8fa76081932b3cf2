import type { Agent, Model } from '../model/model.js';
import type { LossTerm, Subexpressions } from '../model/term.js';

/** What one of a lifted agent's constraints becomes, if not a bound. All but `stated` rows have only an upper end. */
export type RowRole = 'stated' | 'one-sided' | 'domain' | 'cone-axis' | 'cone';

export interface RowLossTerm extends LossTerm {
  /** For each residual, the constraint that it adds to. */
  readonly row: Int32Array;
}

/** A subexpression's column that is a variable. `index` is its place among the columns of `of`. */
export interface Auxiliary {
  readonly column: number;
  readonly name: string;
  readonly of: Subexpressions;
  readonly index: number;
}

/** An agent in whose terms and constraints every column is a variable. */
export interface LiftedAgent extends Agent {
  /** Absent if it is as it was read. */
  readonly lifting?: {
    readonly width: number;
    readonly auxiliaries: readonly Auxiliary[];
    readonly roles: readonly RowRole[];
    readonly rowLosses: readonly RowLossTerm[];
    /** The user's constraints, each with the rows whose multipliers add up to its own. */
    readonly stated: readonly { name: string; parts: readonly (readonly [row: number, factor: number])[] }[];
  };
}

export interface LiftedModel extends Model {
  readonly agents: readonly LiftedAgent[];
}

/** For each agent, where each of its columns is among all variables: the users' first, and then the auxiliary ones. */
export function placesOf(agents: readonly LiftedAgent[]): Int32Array[] {
  let next = 0;
  const places = agents.map(({ names, lifting }) => {
    const own = new Int32Array(lifting?.width ?? names.length).fill(-1);
    for (let j = 0; j < names.length; j++) own[j] = next++;
    return own;
  });
  agents.forEach(({ lifting }, agent) =>
    lifting?.auxiliaries.forEach(({ column }) => (places[agent][column] = next++)),
  );
  return places;
}

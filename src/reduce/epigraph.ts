// Rewrites an agent's subexpressions as rows. One that cannot be a summand of its row gets a variable that bounds it.
import { SparseBuilder } from '../base/linalg/sparse.js';
import { filled } from '../base/linalg/vector.js';
import type { Atom } from '../model/atoms/atom.js';
import { ATOMS, type AtomType } from '../model/atoms/index.js';
import { widthOf } from '../model/columns.js';
import { rowsWithDomains } from '../model/evaluate.js';
import { builtLive } from '../model/live.js';
import type { Agent } from '../model/model.js';
import { columnCount, type Subexpressions, type Term } from '../model/term.js';
import type { LiftedAgent, RowLossTerm, RowRole } from './lifted-agent.js';
import { combined, fixedCoefficient, NONE, rowSum, stackedSums, termOf, type LiveSum } from './live-sum.js';

/** A column's definition: one row of an atom's, or all rows of any other kind. */
interface Definition {
  readonly of: Subexpressions;
  readonly index: number;
}

/** weight * atom(argument), as a summand of a row. */
interface Summand {
  readonly row: number;
  readonly argument: LiveSum;
  readonly weight: ReadonlyMap<number, number>;
  readonly definition: Definition;
}

function columnsIn(term: Term): Iterable<number> {
  if (term.kind === 'quadratic') return term.P.column;
  if (term.kind === 'products') return [...term.left.A.column, ...term.right.A.column];
  if (term.kind === 'loss') return [...term.A.column, ...(term.liveA ?? []).map(({ column }) => column)];
  const { c, live } = term;
  return [...c.keys()].filter((j) => c[j] !== 0 || (live && live.rowStart[j + 1] > live.rowStart[j]));
}

function argumentsOf({ of, index }: Definition): LiveSum[] {
  return of.kind === 'atom' ? [rowSum(of, index)] : Array.from(of.b, (_, i) => rowSum(of, i));
}

class Lifting {
  private readonly definitions: Definition[];
  private readonly rows: { sum: LiveSum; lower: number; upper: number; name: string; role: RowRole }[] = [];
  private readonly summands = new Map<Atom<AtomType>, Summand[]>();
  /** The columns that became variables. */
  private readonly variables: number[] = [];
  private readonly isVariable = new Set<number>();
  private readonly noLevels: Float64Array;

  constructor(
    private readonly agent: Agent,
    private readonly parameterCount: number,
  ) {
    this.noLevels = new Float64Array(agent.constraints.A.rows);
    this.definitions = (agent.subexpressions ?? []).flatMap((of) =>
      Array.from({ length: columnCount(of) }, (_, index) => ({ of, index })),
    );
  }

  build(): LiftedAgent {
    const { agent, rows, variables } = this;
    // Domains come first, so that a user's equal bound replaces one and gets its multiplier.
    for (const own of rowsWithDomains(agent)) {
      own.b.forEach((_, i) => this.linear(combined([rowSum(own, i), -1]), `domain ${rows.length + 1}`, 'domain'));
    }
    const rowsOf = agent.constraints.names.map((name, i) => this.constraint(i, name));
    for (const term of agent.terms) this.asVariables(columnsIn(term));
    // The list grows as it is walked.
    for (const column of variables) this.bound(this.definitionOf(column), 1, termOf(column, -1), this.nameOf(column));

    const width = widthOf(agent);
    const { b, ...matrices } = stackedSums(
      rows.map(({ sum }) => sum),
      width,
      this.parameterCount,
    );
    const [lower, upper] = (['lower', 'upper'] as const).map((side) => b.map((level, i) => level + rows[i][side]));
    return {
      ...agent,
      constraints: { ...matrices, lower, upper, names: rows.map(({ name }) => name) },
      lifting: {
        width,
        auxiliaries: variables
          .toSorted((one, other) => one - other)
          .map((column) => ({ column, name: this.nameOf(column), ...this.definitionOf(column) })),
        roles: rows.map(({ role }) => role),
        rowLosses: [...this.summands].map(([atom, own]) => this.lossTerm(atom, own, width)),
        stated: rowsOf.map((parts, i) => ({ name: agent.constraints.names[i], parts })),
      },
    };
  }

  private definitionOf(column: number): Definition {
    return this.definitions[column - this.agent.names.length];
  }

  private nameOf(column: number): string {
    const { of } = this.definitionOf(column);
    return `${of.kind === 'atom' ? of.atom.type : of.kind} ${column - this.agent.names.length + 1}`;
  }

  private asVariables(columns: Iterable<number>): void {
    for (const column of columns) {
      if (column < this.agent.names.length || this.isVariable.has(column)) continue;
      this.isVariable.add(column);
      this.variables.push(column);
    }
  }

  /** The rows whose multipliers add up to that of one of the user's constraints. */
  private constraint(i: number, name: string): [row: number, factor: number][] {
    const { A, liveA, live, lower, upper } = this.agent.constraints;
    const sum = rowSum({ A, liveA, live, b: this.noLevels }, i);
    if (this.subexpressionsIn(sum).length === 0) {
      return [[this.rows.push({ sum, lower: lower[i], upper: upper[i], name, role: 'stated' }) - 1, 1]];
    }
    const [sign, level] = upper[i] < Infinity ? [1, upper[i]] : [-1, lower[i]];
    if (!Number.isFinite(level)) return [];
    return this.atMostZero(sum, sign, termOf(NONE, -sign * level), name).map((row) => [row, sign]);
  }

  private subexpressionsIn(sum: LiveSum): number[] {
    return [...sum.keys()].filter((column) => column >= this.agent.names.length);
  }

  /** A row in which every subexpression stands for its variable. */
  private linear(sum: LiveSum, name: string, role: RowRole = 'one-sided'): number {
    this.asVariables(sum.keys());
    return this.rows.push({ sum, lower: -Infinity, upper: 0, name, role }) - 1;
  }

  /** Rows that together say scale * part + rest <= 0. In `rest`, every subexpression stands for its variable. */
  private atMostZero(part: LiveSum, scale: number, rest: LiveSum, name: string): number[] {
    const sum = combined([part, scale], [rest, 1]);
    const columns = this.subexpressionsIn(part).filter((column) => !rest.has(column));
    const without = (gone: ReadonlySet<number>): LiveSum => new Map([...sum].filter(([column]) => !gone.has(column)));
    const factor = columns.length === 1 && fixedCoefficient(sum, columns[0]);
    if (factor) return this.bound(this.definitionOf(columns[0]), factor, without(new Set(columns)), name);

    const smooth = columns.filter((column) => {
      const { of } = this.definitionOf(column);
      return of.kind === 'atom' && !of.atom.kinked;
    });
    const row = this.linear(without(new Set(smooth)), name);
    for (const column of smooth) {
      const definition = this.definitionOf(column);
      const { atom } = definition.of as Extract<Subexpressions, { kind: 'atom' }>;
      this.addSummand(atom, { row, argument: argumentsOf(definition)[0], weight: sum.get(column)!, definition });
    }
    return [row];
  }

  /** Rows that together say factor * subexpression + rest <= 0. */
  private bound(definition: Definition, factor: number, rest: LiveSum, name: string): number[] {
    const { of } = definition;
    const own = argumentsOf(definition);
    const withSummands = (atom: Atom<AtomType>, weight: number, all: LiveSum[], sum: LiveSum): number[] => {
      const row = this.linear(sum, name);
      for (const argument of all)
        this.addSummand(atom, { row, argument, weight: new Map([[NONE, weight]]), definition });
      return [row];
    };
    const below = (pieces: LiveSum[]): number[] =>
      pieces.flatMap((piece, k) => this.atMostZero(piece, factor, rest, `${name} (${k + 1})`));

    if (of.kind === 'max') return below(own);
    if (of.kind === 'atom') {
      const { atom } = of;
      if (!atom.kinked) return withSummands(atom, factor, own, rest);
      const pieces = atom.slopeLimits.map((slope) => combined([own[0], slope]));
      if (atom.slopeLimits[0] >= 0) return below(pieces);
      // One of these pieces is concave in whatever is curved inside it, so there that stands for its variable.
      return pieces.map((piece, k) => this.linear(combined([piece, factor], [rest, 1]), `${name} (${k + 1})`));
    }
    // Each of these has the gradient of the function itself on the boundary, and so the same multiplier.
    if (of.kind === 'logSumExp') {
      const exponents = own.map((argument) => combined([argument, 1], [rest, 1 / factor]));
      return withSummands(ATOMS.exp, factor, exponents, termOf(NONE, -factor));
    }
    const radius = rest.size === 1 ? -(fixedCoefficient(rest, NONE) ?? 0) : 0;
    if (radius > 0) return withSummands(ATOMS.squares, factor ** 2 / radius, own, termOf(NONE, -radius / 2));
    const axis = this.linear(rest, name, 'cone-axis');
    own.forEach((argument, k) => this.linear(combined([argument, factor]), `${name} (${k + 1})`, 'cone'));
    return [axis];
  }

  private addSummand(atom: Atom<AtomType>, summand: Summand): void {
    this.asVariables(summand.argument.keys());
    if (!this.summands.has(atom)) this.summands.set(atom, []);
    this.summands.get(atom)?.push(summand);
  }

  private lossTerm(loss: Atom<AtomType>, summands: readonly Summand[], width: number): RowLossTerm {
    const weight = filled(summands.length, 0);
    const liveWeight = new SparseBuilder();
    summands.forEach((summand, i) =>
      summand.weight.forEach((value, parameter) => {
        if (parameter === NONE) weight[i] = value;
        else liveWeight.add(i, parameter, value);
      }),
    );
    const definitions = summands.map(({ definition }) => definition);
    return {
      kind: 'loss',
      loss,
      ...stackedSums(
        summands.map(({ argument }) => argument),
        width,
        this.parameterCount,
      ),
      weight,
      liveWeight: builtLive(liveWeight, summands.length, this.parameterCount),
      describeRow: (i) => definitions[i].of.describeRow(definitions[i].index),
      row: Int32Array.from(summands, ({ row }) => row),
    };
  }
}

/** It also adds the constraints that keep each atom's argument in its domain. */
export function lifted(agent: Agent, parameterCount: number): LiftedAgent {
  const isPlain = !agent.subexpressions?.length && rowsWithDomains(agent).length === 0;
  return isPlain ? agent : new Lifting(agent, parameterCount).build();
}

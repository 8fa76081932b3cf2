// The problem as it was read, at one point. The reductions come after this folder, so it can share no fault with them.
import { forEachEntry, forEachInRow, rowDot, type Sparse } from '../base/linalg/sparse.js';
import { clamp } from '../base/linalg/vector.js';
import { columnMoves, columnsAt, rowsAt, valueNearDomain } from './columns.js';
import { changeAt, moved, movedMatrix } from './live.js';
import type { Agent, Model } from './model.js';
import type { AffineRows, LossTerm } from './term.js';

export interface Point {
  /** Agent by agent. */
  readonly x: Float64Array;
  readonly inputs: readonly number[];
}

/** A constraint that a point breaks, and by how much, in the constraint's own units. */
export interface Violation {
  readonly constraint: string;
  readonly amount: number;
}

/** What a point may miss by. */
export interface Allowance {
  /** A share of a constraint's largest term, with each variable at its `size`. */
  readonly share: number;
  readonly size: Float64Array;
  /** How far each variable may be off beyond that, as on a board. */
  readonly error: number;
}

/** Each agent with its part of any vector that is laid out like x. */
function agentsOf({ agents, coupling }: Model): AgentView[] {
  let end = 0;
  return agents.map((agent, index) => {
    const from = (end += agent.names.length) - agent.names.length;
    return {
      agent,
      own: (vector) => vector.subarray(from, from + agent.names.length),
      label: (name) => (coupling === 'single' ? name : `agent ${index + 1}: ${name}`),
    };
  });
}

interface AgentView {
  readonly agent: Agent;
  own(vector: Float64Array): Float64Array;
  label(name: string): string;
}

/** The objective as the user wrote it, and the sum of its summands' sizes, which bounds its rounding. */
export function objectiveAt(model: Model, point: Point): { value: number; magnitude: number } {
  const change = changeAt(model, point.inputs);
  let [sum, magnitude] = [model.constant, Math.abs(model.constant)];
  function add(summand: number): void {
    sum += summand;
    magnitude += Math.abs(summand);
  }
  for (const { agent, own } of agentsOf(model)) {
    const x = columnsAt(agent, own(point.x), change);
    const valuesOf = (rows: AffineRows): Float64Array => rowsAt(rows, x, change);
    add(agent.liveConstant?.(change) ?? 0);
    for (const term of agent.terms) {
      if (term.kind === 'linear') moved(term.c, term.live, change).forEach((c, j) => c && add(c * x[j]));
      else if (term.kind === 'quadratic') forEachEntry(term.P, (i, j, value) => add((x[i] * value * x[j]) / 2));
      else if (term.kind === 'products') {
        const [left, right] = [valuesOf(term.left), valuesOf(term.right)];
        term.weight.forEach((weight, i) => add(weight * left[i] * right[i]));
      } else {
        const weight = moved(term.weight, term.liveWeight, change);
        valuesOf(term).forEach((r, i) => weight[i] && add(weight[i] * valueNearDomain(term.loss, r)));
      }
    }
  }
  return { value: model.sense === 'maximize' ? 0 - sum : sum, magnitude };
}

/** The arguments that must not be negative. */
export function rowsWithDomains({ terms, subexpressions = [] }: Agent): (AffineRows & Pick<LossTerm, 'describeRow'>)[] {
  return [
    ...terms.filter((term) => term.kind === 'loss').filter(({ loss }) => loss.hasDomain),
    ...subexpressions.filter((own) => own.kind === 'atom' && own.atom.hasDomain),
  ];
}

/** Every constraint, set and coupling that the point breaks by more than is allowed. */
export function violationsAt(model: Model, point: Point, { share, size, error }: Allowance): Violation[] {
  const change = changeAt(model, point.inputs);
  const agents = agentsOf(model);
  const found: Violation[] = [];
  function judge(amount: number, allowed: number, name: () => string): void {
    if (!(amount <= allowed)) found.push({ constraint: name(), amount });
  }
  function allowedIn(A: Sparse, row: number, bound: number, sizes: Float64Array): number {
    let [largestTerm, weights] = [Math.abs(bound), 0];
    forEachInRow(A, row, (j, value) => {
      if (j >= sizes.length) return;
      largestTerm = Math.max(largestTerm, Math.abs(value) * sizes[j]);
      weights += Math.abs(value);
    });
    return share * largestTerm + error * weights;
  }

  function checkRows({ agent, own, label }: AgentView): void {
    const { constraints } = agent;
    const { live, names } = constraints;
    const A = movedMatrix(constraints.A, constraints.liveA, change);
    const [x, sizes] = [columnsAt(agent, own(point.x), change), own(size)];
    const moves = columnMoves(
      agent,
      own(point.x),
      change,
      sizes.map((one) => share * one + error),
    );
    function allowedInSubexpressions(A: Sparse, row: number): number {
      let sum = 0;
      forEachInRow(A, row, (j, value) => j >= sizes.length && (sum += Math.abs(value) * moves[j]));
      return sum;
    }
    const [lower, upper] = [constraints.lower, constraints.upper].map((bounds) => moved(bounds, live, change));
    names.forEach((name, i) => {
      const value = rowDot(A, i, x);
      const nearest = clamp(value, lower[i], upper[i]);
      judge(Math.abs(value - nearest), allowedIn(A, i, nearest, sizes) + allowedInSubexpressions(A, i), () =>
        label(name),
      );
    });
    for (const rows of rowsWithDomains(agent)) {
      const A = movedMatrix(rows.A, rows.liveA, change);
      rowsAt(rows, x, change).forEach((r, i) => {
        const allowed = allowedIn(A, i, rows.b[i], sizes) + allowedInSubexpressions(A, i);
        judge(-r, allowed, () => label(`the domain of ${rows.describeRow(i)}`));
      });
    }
  }

  function checkSets({ agent: { sets, names }, own, label }: AgentView): void {
    const [x, sizes] = [own(point.x), own(size)];
    const nearest = new Float64Array(x.length);
    let at = 0;
    for (const set of sets) {
      set.project(x, nearest, at);
      // Where a set mixes its variables, all their errors can add up in one.
      const spread = set.bounds ? 1 : Math.sqrt(set.size);
      for (const end = at + set.size; at < end; at++) {
        const name = (): string => label(`the ${set.bounds ? 'bounds' : set.type} of ${names[at]}`);
        judge(Math.abs(x[at] - nearest[at]), spread * (share * sizes[at] + error), name);
      }
    }
  }

  function checkConsensus(): void {
    const [x, sizes] = [agents[0].own(point.x), agents[0].own(size)];
    for (const { agent, own, label } of agents.slice(1)) {
      own(point.x).forEach((value, j) =>
        judge(Math.abs(value - x[j]), share * sizes[j] + 2 * error, () => label(`consensus on ${agent.names[j]}`)),
      );
    }
  }

  function checkResources(): void {
    const [excess, allowed]: number[][] = [[], []];
    for (const { agent, own } of agents) {
      if (!agent.share) continue;
      const { A, d, live } = agent.share;
      moved(d, live, change).forEach((demand, i) => {
        excess[i] = (excess[i] ?? 0) + rowDot(A, i, own(point.x)) - demand;
        allowed[i] = (allowed[i] ?? 0) + allowedIn(A, i, demand, own(size));
      });
    }
    excess.forEach((amount, i) => judge(Math.abs(amount), allowed[i], () => `resource ${i + 1}`));
  }

  if (model.coupling === 'consensus') checkConsensus();
  if (model.coupling === 'resource') checkResources();
  agents.forEach(checkRows);
  agents.forEach(checkSets);
  return found;
}

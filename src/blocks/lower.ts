import type { BlockGraph, DriveRole, FilterRole } from '../../sim/blocks/graph.js';
import { forEachInRow } from '../base/linalg/sparse.js';
import type { Dynamics } from '../dynamics/dynamics.js';
import { initialState, layoutOf } from '../dynamics/state.js';
import type { StandardForm } from '../reduce/standard-form.js';
import { GraphBuilder, STAGE, Sum, type Signal, type Site } from './builder.js';
import { lowerGains, type GainSignals } from './gains.js';
import { lowerInputs, type AddEntry } from './inputs.js';
import { lowerMirror } from './mirrors.js';
import { ProblemLink } from './origins.js';
import { sharedSite, sitesFor } from './sites.js';
import { SLOPES } from './slopes.js';

/** An integrator that the equations drive, and the filter that follows it: u and x, v and lambda, or z and y. */
interface Pairs {
  readonly sites: readonly Site[];
  readonly driven: readonly Signal[];
  readonly filtered: readonly Signal[];
}

const FILTERED = ['x', 'lambda', 'y'] as const;
const DRIVEN = ['u', 'v', 'z'] as const;

class Lowering {
  private readonly graph: GraphBuilder;
  private readonly gains: readonly GainSignals[];
  private readonly addEntry: AddEntry;
  private readonly primal: Pairs;
  private readonly dual: Pairs;
  private readonly auxiliary: Pairs;
  /** What pushes each u down: the bracket of its equation. */
  private readonly forces: readonly Sum[];

  constructor(
    private readonly standard: StandardForm,
    private readonly dynamics: Dynamics,
  ) {
    const graph = (this.graph = new GraphBuilder(standard.model.coupling !== 'single'));
    const { lambda, y, sampled } = layoutOf(standard);
    const initial = initialState(standard);
    // Integrators are created in the order of the reference's state.
    const variableSites = sitesFor(standard, 'variables', STAGE.u);
    const rowSites = sitesFor(standard, 'rows', STAGE.v);
    const groups = [variableSites, rowSites, rowSites.slice(0, standard.L.rows)];
    const firsts = [0, lambda, y];
    const filtered = groups.map((sites, g) =>
      sites.map((site, i) => graph.integrator(filterSite(site), FILTERED[g], initial[firsts[g] + i])),
    );
    [this.primal, this.dual, this.auxiliary] = groups.map((sites, g) => ({
      sites,
      filtered: filtered[g],
      driven: sites.map((site, i) => graph.integrator(site, DRIVEN[g], initial[sampled + firsts[g] + i])),
    }));
    this.gains = standard.model.agents.map((_, agent) => lowerGains(graph, dynamics, agent));
    this.addEntry = lowerInputs(graph, standard, dynamics.t0);
    this.forces = standard.variables.map(() => new Sum());
  }

  build(): BlockGraph {
    const { primal, dual, auxiliary } = this;
    const w = this.mirrors();
    this.filters(primal, w, 'x');
    this.objective();
    this.prices();
    this.forces.forEach((force, j) => this.drive(primal, j, 'force', force, -1));
    this.filters(dual, dual.driven, 'lambda');
    this.filters(auxiliary, auxiliary.driven, 'y');
    this.multipliers(w);
    return this.graph.finish([primal, dual, auxiliary].flatMap(({ filtered }) => filtered));
  }

  /** Stages 1 and 3: each output follows its target at the rate `slow`. */
  private filters({ sites, filtered }: Pairs, targets: readonly Signal[], role: FilterRole): void {
    const { graph } = this;
    sites.map(filterSite).forEach((site, i) => {
      const lag = graph.adder(site, `${role}_lag`, new Sum().plus(targets[i]).plus(filtered[i], -1));
      graph.drive(filtered[i], graph.product(site, `${role}_rate`, this.gains[site.agent].slow, lag));
    });
  }

  /** Stages 2 and 4: an integrator gathers a sum at the rate `fast`. */
  private drive({ sites, driven }: Pairs, i: number, role: DriveRole, sum: Sum, sign = 1): void {
    const { graph } = this;
    const { fast } = this.gains[sites[i].agent];
    graph.drive(driven[i], graph.product(sites[i], `${role}_rate`, fast, graph.adder(sites[i], role, sum), sign));
  }

  private mirrors(): Signal[] {
    const { antiWindup, floor } = this.dynamics;
    return this.standard.sets.flatMap(({ set, at }, index) => {
      const end = at + set.size;
      const sites = this.primal.sites.slice(at, end);
      const u = this.primal.driven.slice(at, end);
      const link = new ProblemLink(this.standard, 'variables', at, { set: index });
      const shared = sharedSite(STAGE.u, sites[0].agent, sites[0].tag, link);
      const mirror = lowerMirror(set, { graph: this.graph, u, sites, shared, floor: floor.subarray(at, end) });
      for (let k = 0; antiWindup > 0 && k < set.size; k++) mirror.addWindup(k, antiWindup, this.forces[at + k]);
      return mirror.w;
    });
  }

  private push(j: number, signal: Signal, weight: number): void {
    this.forces[j].plus(signal, this.dynamics.primalGain[j] * weight);
  }

  private objective(): void {
    const { graph, standard } = this;
    const { primalGain, smoothing } = this.dynamics;
    const x = this.primal.filtered;
    this.forces.forEach((force, j) =>
      this.addEntry(force.plusRow(standard.P, j, x, primalGain[j]), standard.c, standard.liveC, j, primalGain[j]),
    );
    standard.losses.forEach(({ loss, A, b, live, weight, agent }, group) => {
      const counts = standard.model.agents.map(() => 0);
      b.forEach((_, i) => {
        const link = new ProblemLink(standard, 'losses', group, { row: i });
        const site = sharedSite(STAGE.u, agent[i], `${loss.type}_${++counts[agent[i]]}`, link);
        const residual = graph.adder(site, 'r', this.addEntry(new Sum().plusRow(A, i, x), b, live, i, -1));
        const sharpened = (): Signal =>
          graph.product(site, 'sharpened', this.gains[agent[i]].sharpness, residual, 1 / smoothing[group][i]);
        const slope = SLOPES[loss.type]({ graph, site, residual, sharpened });
        forEachInRow(A, i, (j, value) => this.push(j, slope, weight[i] * value));
      });
    });
  }

  /** Each row charges its variables one price: v, plus the penalty where the system has one. */
  private prices(): void {
    const { A, b, liveB, couplingRows, L } = this.standard;
    const x = this.primal.filtered;
    this.dual.sites.forEach((site, i) => {
      const beta = this.dynamics.penalty[i];
      const sum = new Sum().plus(this.dual.driven[i]);
      if (i >= couplingRows) this.addEntry(sum.plusRow(A, i, x, beta), b, liveB, i, -beta);
      else if (i >= L.rows) sum.plus(x[i], beta);
      const price = this.graph.adder({ ...site, stage: STAGE.u }, 'price', sum);
      forEachInRow(A, i, (j, value) => this.push(j, price, value));
    });
  }

  private multipliers(w: readonly Signal[]): void {
    const { graph, dual, auxiliary } = this;
    const { A, b, liveB, L } = this.standard;
    const { dualGain, auxiliaryGain, penalty } = this.dynamics;
    const offers = auxiliary.sites.map((site, i) =>
      graph.adder(site, 'offer', new Sum().plus(auxiliary.driven[i]).plus(dual.filtered[i], -penalty[i])),
    );
    dualGain.forEach((gain, i) => {
      const imbalance = this.addEntry(new Sum().plusRow(A, i, w, gain), b, liveB, i, -gain);
      this.drive(dual, i, 'imbalance', i < L.rows ? imbalance.plusRow(L, i, offers, gain) : imbalance);
    });
    auxiliaryGain.forEach((gain, i) =>
      this.drive(auxiliary, i, 'spread', new Sum().plusRow(L, i, dual.driven, gain), -1),
    );
  }
}

function filterSite({ stage, agent, link, variable, tag }: Site): Site {
  return { stage: stage === STAGE.u ? STAGE.x : STAGE.lambda, agent, link, variable, tag };
}

/**
 * The dynamics as scalar blocks, in the problem's own units. The first blocks are the integrators, in the order of the
 * reference's state, and the outputs are the entries of a sample.
 */
export function lower(standard: StandardForm, dynamics: Dynamics): BlockGraph {
  return new Lowering(standard, dynamics).build();
}

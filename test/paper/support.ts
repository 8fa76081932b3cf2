import { Rk45 } from '../../sim/ode/rk45.js';
import { exactOptimum } from '../../src/certify/splitting.js';
import { statedDynamics } from '../../src/dynamics/dynamics.js';
import { equations } from '../../src/dynamics/equations.js';
import { floorTime, gapOf, lyapunovOf, provenBounds, residualOf } from '../../src/dynamics/lyapunov/bounds.js';
import { standardise } from '../../src/reduce/standardise.js';
import { loadModel } from '../support/on-node.js';

export async function setUp(data, changes = {}) {
  const problem = await loadModel(data);
  const standard = standardise(problem);
  const stated = { ...problem.dynamics, ...changes };
  return {
    standard,
    tEnd: stated.tEnd,
    dynamics: statedDynamics(standard, stated),
    optimum: await exactOptimum(standard),
  };
}

/** What the integration may err by, as a share of V(t0). */
const ROUNDING = 1e-7;

/** The claims of the theorem that are false after some step of a run. `system` may be other than the paper's. */
export async function brokenClaims(
  { standard, dynamics, optimum, tEnd, rtol = 1e-10 },
  system = equations(standard, dynamics),
) {
  const lyapunov = lyapunovOf(standard, dynamics, optimum);
  const bounds = provenBounds(standard, dynamics, optimum);
  const [gap, residual] = [gapOf(standard, dynamics, optimum), residualOf(standard)];
  const broken = new Set<string>();
  const claim = (name, holds) => holds || broken.add(name);
  const nearest = new Float64Array(standard.start.length);
  const fallsUntil = floorTime(standard, dynamics);
  let lowest = lyapunov(system.t0, system.initial);
  const slack = ROUNDING * Math.abs(lowest);

  const solver = new Rk45(system, { rtol, tEnd });
  solver.onStep = () => {
    const { t, y } = solver;
    for (const { set, at } of standard.sets) set.project(y, nearest, at);
    claim(
      'x in its set',
      nearest.every((value, j) => Math.abs(value - y[j]) < 1e-7),
    );
    claim('gap not negative', gap.at(y) > -slack);
    if (t <= fallsUntil) {
      const value = lyapunov(t, y);
      claim('V never rises', value <= lowest + slack);
      lowest = Math.min(lowest, value);
    }
    if (!bounds) return;
    claim('gap bound', gap.at(y) <= bounds.gap(t));
    claim('residual bound', residual.at(y) <= bounds.residual(t));
  };
  await solver.advance(tEnd);
  return [...broken];
}

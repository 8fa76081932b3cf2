import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { blockProgram } from '../../sim/blocks/program.js';
import { Rk45 } from '../../sim/ode/rk45.js';
import { equations } from '../../src/dynamics/equations.js';
import { prepare } from '../support/pipeline.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function bytesInUse() {
  // The first collection only hands array buffers to a background sweep.
  collectGarbage();
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Each gives a way to make fresh solvers for an example. */
const ENGINES = {
  async equations(name) {
    const { standard, dynamics } = await prepare(name, { tEnd: 3 });
    return () => new Rk45(equations(standard, dynamics), { rtol: 1e-8, maxStep: 1e-3 });
  },
  async blocks(name) {
    const { graph, smallVolts, secondsPerUnit } = await (await prepare(name, { tEnd: 3 })).circuit();
    return () => new Rk45(blockProgram(graph, smallVolts), { rtol: 1e-8, maxStep: 1e-3 * secondsPerUnit });
  },
};

describe.each(Object.keys(ENGINES))('a solver on the %s', (engine) => {
  test('keeps no memory for its steps', async () => {
    const solver = (await ENGINES[engine]('box-qp'))();
    await solver.advance(Infinity, undefined, 50_000);
    const [bytes, steps] = [bytesInUse(), solver.steps];
    await solver.advance(Infinity, undefined, 350_000);
    // Keeping even one number would take 8 bytes a step.
    expect((bytesInUse() - bytes) / (solver.steps - steps)).toBeLessThan(1);
  });

  test('leaves no memory behind', async () => {
    const fresh = await ENGINES[engine]('consensus-logistic');
    const run = (count) => Array.from({ length: count }, () => fresh().step());
    run(1000);
    const bytes = bytesInUse();
    run(1000);
    // Each takes more than 10 kB while it lives.
    expect((bytesInUse() - bytes) / 1000).toBeLessThan(1000);
  });

  test('gives the same bits when others run between its steps', async () => {
    const fresh = await ENGINES[engine]('simplex-logistic');
    const others = [await ENGINES[engine]('consensus-logistic'), await ENGINES[engine]('box-qp')];
    function trace(between) {
      const solver = fresh();
      return Array.from({ length: 20 }, () => {
        const [before, middle] = [solver.t, solver.y.slice()];
        between();
        solver.step();
        between();
        solver.stateAt((before + solver.t) / 2, middle);
        return [solver.t, ...solver.y, ...middle];
      });
    }
    const alone = trace(() => {});
    const lasting = others[0]();
    expect(trace(() => [lasting, others[1]()].forEach((other) => other.step()))).toEqual(alone);
  });
});

test('a derivative that runs a solver itself is refused, since they would share their stages', () => {
  const decay = {
    t0: 0,
    initial: Float64Array.of(1),
    smallSize: Float64Array.of(1),
    derivative: (_, [y], rate) => rate.set([-y]),
  };
  const inner = new Rk45(decay, { rtol: 1e-6 });
  const outer = new Rk45({ ...decay, derivative: () => inner.step() }, { rtol: 1e-6 });
  expect(() => outer.step()).toThrow(/must not run a solver/);
});

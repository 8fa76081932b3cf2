import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { blockSimulator, boardOf } from '../../src/verify/yield/trial.js';
import { CONVEX, LIVE } from '../support/convex.js';
import { distance } from '../support/pipeline.js';
import { setupOf } from '../yield/support.js';

test.each(Object.entries({ ...CONVEX, ...LIVE }))(
  'a board for %s ends at the optimum',
  async (_, { problem, set, x }) => {
    const { agree, engines } = await check(problem, { level: 'parts', spice: 'native', set });
    expect(agree).toBe(true);
    expect(distance(engines.spice.x, x)).toBeLessThan(0.01 * Math.max(...x.map(Math.abs)));
  },
);

test.each(['a cone', 'a sum of logarithms', 'entropy on a simplex', 'priced kinks'])(
  "yield's model of an imperfect board for %s ends where ngspice does",
  async (name) => {
    const { setup, inSpice } = await setupOf(CONVEX[name].problem, {}, 0.01);
    const xOf = ([volts]) => setup.cells.outputs.slice(0, setup.answers).map((cell) => volts[cell]);
    const [board, times] = [boardOf(setup, { board: 1 }), [setup.span]];
    const [drawn, nominal] = [xOf(await inSpice(board, times)), xOf(await inSpice(setup.board, times))];
    const modelled = xOf(await blockSimulator(setup)(board, times));
    expect(distance(modelled, drawn)).toBeLessThan(0.2 * distance(nominal, drawn));
  },
);

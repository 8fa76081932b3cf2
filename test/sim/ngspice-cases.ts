import { expect, test } from 'vitest';
import { SimulatorError } from '../../sim/errors.js';
import { runSpice } from '../support/on-node.js';

const TIMES = [0, 0.5e-3, 1e-3, 2.5e-3, 5e-3];

/** A capacitor that charges with a time constant of 1 ms. */
export function rcJob({ volts = 1, extra = '', analysis = '.tran 1u 5m 0 5u uic', times = TIMES } = {}) {
  const lines = ['* RC', `V1 in 0 dc ${volts}`, 'R1 in out 1k', 'C1 out 0 1u ic=0', extra, analysis, '.end', ''];
  return { netlist: lines.join('\n'), nodes: ['OUT', 'in'], times };
}

const endlessJob = () => rcJob({ analysis: '.tran 1u 1000 0 1u uic', times: [0, 1000] });

/** What both builds of ngspice must do. */
export function testSpiceBuild(build) {
  async function expectCharging(volts) {
    const rows = await runSpice(rcJob({ volts }), build);
    expect(rows.map((row) => [...row].map((value) => value / volts))).toEqual(
      TIMES.map((t) => [expect.closeTo(1 - Math.exp(-t / 1e-3), 4), expect.closeTo(1, 9)]),
    );
  }

  test('an RC circuit follows its closed form, and runs share no data', async () => {
    await Promise.all([expectCharging(1), expectCharging(-3)]);
    await expect(runSpice({ ...rcJob(), netlist: '* empty\n.end\n' }, build)).rejects.toThrow(/no waveform/);
    await expectCharging(7);
  });

  test.each([
    ['a bad netlist', rcJob({ extra: 'X1 in out absent' }), /no waveform:[^]*unknown subckt/i],
    [
      'a run that breaks down',
      rcJob({ extra: 'C2 y 0 1 ic=1\nB2 0 y i=500*v(y)*v(y)' }),
      /stopped at 0\.00(19|20)\d* s of 0\.005000 s:[^]*timestep too small/i,
    ],
    ['a transient that is too short', rcJob({ analysis: '.tran 1u 4m uic' }), /stopped at 0\.004000 s of 0\.005000 s/],
    ['a node that is not saved', rcJob({ extra: '.save v(in)' }), /saved no voltage for node OUT/],
    ['another analysis', rcJob({ analysis: '.op' }), /not a transient/],
  ])('%s is an error with its reason', async (_, job, reason) => {
    const run = runSpice(job, build);
    await expect(run).rejects.toThrow(SimulatorError);
    await expect(run).rejects.toThrow(reason);
  });

  test('a run under way reports progress, and stops with the reason of an abort', async () => {
    const [stopper, reason] = [new AbortController(), new Error('enough')];
    const onTime = (time) => time > 0 && stopper.abort(reason);
    await expect(runSpice(endlessJob(), build, { signal: stopper.signal, onTime })).rejects.toBe(reason);
    await expect(runSpice(endlessJob(), build, { signal: stopper.signal })).rejects.toBe(reason);
  });

  test('a time-out ends a run that is still starting', async () => {
    const run = runSpice(endlessJob(), build, { signal: AbortSignal.timeout(5) });
    await expect(run).rejects.toMatchObject({ name: 'TimeoutError' });
  });
}

import { expect, test } from 'vitest';
import { choosePartSet, runSpice } from '../support/on-node.js';
import { allModels, SUPPLIES } from './support.js';

const THERMAL_VOLTS = 0.025865;

function expectNear(found, wanted, share) {
  expect(Math.abs(found / wanted - 1), `${found} against ${wanted}`).toBeLessThan(share);
}

/** Each model against its figures. One run holds many small circuits. */
export function testModels(build) {
  /** Gives a function from a node and a time to its voltage. */
  async function simulate(parts, lines, nodes, times, longestStep) {
    const analysis = ['.options method=gear klu', `.tran ${longestStep / 10} ${times.at(-1)} 0 ${longestStep} uic`];
    const netlist = ['* bench', await allModels(parts), ...SUPPLIES, lines, ...analysis, '.end\n'].join('\n');
    const names = nodes.split(' ');
    const rows = await runSpice({ netlist, nodes: names, times }, build);
    return (node, time = times.at(-1)) => rows[times.indexOf(time)][names.indexOf(node)];
  }

  test.each(['precision', 'budget'])('the %s op-amp has its DC figures', async (opamp) => {
    const parts = await choosePartSet({ opamp });
    const { name, figures, supplyCurrent } = parts.opamp;
    const lines = `
      Vten ten 0 pwl(0 0 2u 10)
      Vtiny tiny 0 ${5 / figures.gain}
      Vlow low 0 pwl(0 0 2u 9)
      Xgain tiny 0 open vcc vee ${name} params: offset=0
      Xoffset 0 offset offset vcc vee ${name}
      Xbias 0 sum bias vcc vee ${name} params: offset=0
      Rbias sum bias 1e9
      Xhigh ten 0 high vcc vee ${name}
      Xbottom 0 ten bottom vcc vee ${name}
      Xrail ten 0 rail low vee ${name}
      Xsource ten 0 source vcc vee ${name}
      Rsource source 0 1
      Xsink 0 ten sink vcc vee ${name}
      Rsink sink 0 1
      Xrated ten rated rated vcc vee ${name}
      Rrated rated 0 ${10 / figures.ratedLoad}
      Xidle 0 idle idle fed vee ${name}
      Rfeed vcc fed 1`;
    const at = await simulate(parts, lines, 'open offset bias high bottom rail source sink rated fed', [1], 0.01);
    expectNear(at('open'), 5, 0.01);
    expectNear(at('offset'), figures.offset, 0.01);
    expectNear(at('bias'), figures.bias * 1e9, 0.01);
    const swings = [at('high'), -at('bottom'), at('rail') + 6];
    for (const swing of swings) expect(swing).toBeCloseTo(15 - figures.headroom, 1);
    for (const amps of [at('source'), -at('sink')]) expectNear(amps, figures.currentLimit, 0.03);
    expectNear(at('rated'), 10, 1e-3);
    expectNear(15 - at('fed'), supplyCurrent / 4, 0.01);
  });

  test.each(['precision', 'budget'])('the %s op-amp has its speed, and does not wind up', async (opamp) => {
    const parts = await choosePartSet({ opamp });
    const { name, figures } = parts.opamp;
    const lines = `
      Vsmall small 0 pwl(0 0 5u 0 5.0001u 0.1)
      Vlarge large 0 pwl(0 0 2u 10 5u 10 5.0001u -10)
      Xfollow small follow follow vcc vee ${name} params: offset=0
      Xslew large slew slew vcc vee ${name}
      Xrecover large 0 recover vcc vee ${name}`;
    const oneTau = 5e-6 + 1 / (2 * Math.PI * figures.bandwidth);
    const at = await simulate(parts, lines, 'follow slew recover', [oneTau, 5.5e-6], 1e-9);
    expectNear(at('follow', oneTau), 0.1 * (1 - 1 / Math.E), 0.02);
    expectNear(10 - at('slew'), figures.slew * 0.5e-6, 0.01);
    expectNear(15 - figures.headroom - at('recover'), figures.slew * 0.5e-6, 0.01);
  });

  test('the multiplier has its law, errors, limits and speed', async () => {
    const parts = await choosePartSet();
    const { figures } = parts.multiplier;
    const lines = `
      ${[1, 2, 3, 7, 10].map((volts) => `V${volts} v${volts} 0 ${volts}`).join('\n')}
      Vsmall small 0 pwl(0 0 5u 0 5.0001u 1)
      Vlarge large 0 pwl(0 10 5u 10 5.0001u -10)
      Xlaw v7 v2 v3 v10 v1 law vcc vee ad633
      Rlaw law 0 2k
      Xerror v7 0 v3 0 0 error vcc vee ad633 params: xoffset=0.1 yoffset=0.2 zoffset=0.05 scaleerror=0.02
      Xswing v10 0 v10 0 v10 swing vcc vee ad633
      Xshort v10 0 v10 0 0 short vcc vee ad633
      Rshort short 0 1
      Xstep small 0 v10 0 0 step vcc vee ad633
      Xslew large 0 v10 0 0 slew vcc vee ad633
      Rhalf v2 half 10e6
      Xload half 0 0 0 0 unused vcc vee ad633`;
    const oneTau = 5e-6 + 1 / (2 * Math.PI * figures.bandwidth);
    const at = await simulate(parts, lines, 'law error swing short step slew half', [oneTau, 5.5e-6], 4e-9);
    expectNear(at('law'), -2.5, 1e-4);
    expectNear(at('error'), (7.1 * 3.2 * 1.02) / 10 + 0.05, 1e-4);
    expectNear(at('swing'), 15 - figures.headroom, 1e-3);
    expectNear(at('short'), figures.currentLimit, 0.06);
    expectNear(at('step', oneTau), 1 - 1 / Math.E, 0.02);
    expectNear(10 - at('slew'), figures.slew * 0.5e-6, 0.01);
    expectNear(at('half'), 1, 1e-3);
  });

  test('the junctions, switches and reference have their figures', async () => {
    const parts = await choosePartSet();
    const lines = `
      Idiode 0 diode 1m
      Xdiode diode 0 d1n4148w
      Ibig 0 big 1m
      Ismall 0 small 1u
      Xlog big big 0 small small 0 ssm2212
      Ione 0 one 1m
      Itwo 0 two 1m
      Xoffset one one 0 two two 0 ssm2212 params: offset=2e-3
      Ibase 0 base 1u
      Rbeta vcc beta 1k
      Iguard 0 guard 1m
      Xbeta beta base 0 0 0 guard ssm2212
      Vlogic logic 0 pwl(0 0.8 0.5 0.8 0.51 2.4)
      Xref ten vcc ref102
      Rref ten 0 1k
      Xrun ten run logic vcc vee dg441
      Rrun run 0 100k
      Xreset ten hold logic vcc vee dg442
      Rreset hold 0 100k`;
    const at = await simulate(parts, lines, 'diode big small one two beta guard ten run hold', [0.4, 1], 0.01);
    expectNear(at('diode'), 0.61, 0.02);
    expectNear(at('big'), THERMAL_VOLTS * Math.log(1e-3 / parts.pair.figures.saturationCurrent), 1e-3);
    expectNear(at('big') - at('small'), THERMAL_VOLTS * Math.log(1000), 1e-3);
    expectNear(at('two') - at('one'), 2e-3, 0.01);
    expectNear((15 - at('beta')) * 1000, parts.pair.figures.beta, 0.01);
    expect(at('guard')).toBeLessThan(0.8);
    expectNear(10 - at('ten'), 0.01 * parts.reference.figures.outputResistance, 0.02);
    for (const closed of [at('run', 0.4), at('hold')]) expectNear((at('ten') / closed - 1) * 100e3, 50, 0.01);
    // At the logic levels that the datasheet guarantees, an open switch passes less than 2 nA.
    for (const open of [at('run'), at('hold', 0.4)]) expect(Math.abs(open) / 100e3).toBeLessThan(2e-9);
  });

  test.each(['precision', 'budget'])(
    'rectifiers and a log amplifier on the %s op-amp take long steps',
    async (opamp) => {
      const parts = await choosePartSet({ opamp });
      const amplifier = `vcc vee ${parts.opamp.name} params: offset=0`;
      const lines = `
      Vin in 0 sin(0 9 1k)
      R1 in sum 10k
      R2 half sum 10k
      X1 drive half d1n4148w
      X2 sum drive d1n4148w
      X3 0 sum drive ${amplifier}
      R3 half logsum 100k
      R4 vcc logsum 15e6
      X4 logsum logsum log 0 0 0 ssm2212
      X5 0 logsum log ${amplifier}`;
      const at = await simulate(parts, lines, 'half log', [2.25e-3, 2.75e-3], 2e-6);
      expect(at('half', 2.25e-3)).toBeCloseTo(0, 3);
      expectNear(at('half'), 9, 1e-3);
      expectNear(at('log', 2.25e-3) - at('log'), THERMAL_VOLTS * Math.log(91), 0.01);
    },
  );
}

import { extent } from 'd3';
import { counted, someOf } from '../../base/text.js';
import { fastGain, slowGain } from '../../dynamics/dynamics.js';
import type { ScaledGraph } from '../../ranges/scaled-graph.js';
import { isSmooth } from '../../reduce/standard-form.js';
import { numberText, shortName } from '../text.js';
import type { OverviewDesign } from './notation.js';
import { hasWindup } from './primal.js';

/** One value, or the range of a value that differs from entry to entry. */
function stated(name: string, values: Iterable<number>): string {
  const [least, most] = extent(values).map((end) => numberText(end ?? 0));
  return `${name} = ${least === most ? least : `${least} to ${most}`}`;
}

function gainValues({ dynamics }: ScaledGraph, { timeVarying, widths, generators }: OverviewDesign): string[] {
  const { schedule, t0, primalGain, dualGain, auxiliaryGain } = dynamics;
  if (timeVarying && schedule.kind === 'paper') {
    return [
      stated('α', [schedule.alpha]),
      ...(generators.hold ? [`gains held from ${stated('t', [schedule.tHold])}`] : []),
    ];
  }
  const fast = (gains: Float64Array): Float64Array => gains.map((gain) => gain * fastGain(dynamics, t0));
  return [
    stated('K_s', [slowGain(dynamics, t0)]),
    stated('K_u', fast(primalGain)),
    ...(widths.lambda > 0 ? [stated('K_v', fast(dualGain))] : []),
    ...(widths.y > 0 ? [stated('K_z', fast(auxiliaryGain))] : []),
  ];
}

function parameters(ideal: ScaledGraph, design: OverviewDesign): string {
  const { schedule, penalty, antiWindup, primalGain } = ideal.dynamics;
  const values = gainValues(ideal, design);
  if (design.weighsOffer || design.rows?.penalty) {
    values.push(stated('β', design.weighsOffer ? penalty : penalty.subarray(design.widths.y)));
  }
  // The circuit adds the windup after the primal gain, and the drawing before it.
  if (hasWindup(design))
    values.push(
      stated(
        'k',
        primalGain.map((gain) => antiWindup / gain),
      ),
    );
  if (schedule.kind === 'paper' && !isSmooth(ideal.standard)) {
    values.push(`μ falls from ${numberText(schedule.mu0)} to ${numberText(Math.min(schedule.mu0, schedule.muMin))}`);
  }
  return `${values.join(', ')}.`;
}

function inputSentence({ standard: { model, losses } }: ScaledGraph): string | false {
  if (!model.inputs) return false;
  // An underscore would start a subscript.
  const ranges = model.inputs.map(
    ({ name, min, max }) => `${shortName(name, 24).replaceAll('_', ' ')} (${numberText(min)} to ${numberText(max)})`,
  );
  return `p holds the input voltages: ${someOf(ranges)}.${losses.some(({ live }) => live) ? ' The losses’ e follows p.' : ''}`;
}

function duration(seconds: number): string {
  return seconds < 1e-3 ? `${numberText(1e6 * seconds)} μs` : `${numberText(1e3 * seconds)} ms`;
}

/** The sentences under the drawing, as formulas. */
export function keyOf(ideal: ScaledGraph, design: OverviewDesign): string[] {
  const { model, userSize, couplingRows, variables } = ideal.standard;
  const isNetwork = model.coupling !== 'single';
  const slacks = variables.length - userSize;
  return [
    parameters(ideal, design),
    inputSentence(ideal),
    !design.timeVarying && 'The gains are fixed, and built into the integrators’ rates and the adders’ weights.',
    design.losses.length > 0 && 'Each loss has residuals C x − e and row weights W.',
    design.mirrors.length > 1 && 'Each cell of the mirror map takes its own wires of the bus.',
    slacks > 0 && `x includes ${counted(slacks, 'slack')} for the inequalities.`,
    isNetwork && 'L is the graph’s Laplacian. Only the shaded blocks read other agents’ signals.',
    isNetwork &&
      design.widths.lambda > couplingRows &&
      'G x = h holds the agents’ own rows; L acts on the coupling rows alone.',
    design.filters.lambda < design.widths.lambda &&
      'The board has no filter for an entry of λ that nothing reads: v settles to the same value.',
    design.filters.y < design.widths.y &&
      'The board has no filter for y, which nothing reads: z settles to the same value.',
    'Slashes give the number of wires. Matrices are built as adders’ weights.',
    `Signals are scaled to volts in the circuit, where one unit of t takes ${duration((design.circuit ?? ideal).secondsPerUnit)}.`,
  ].filter((sentence) => sentence !== false);
}

import { group, sum } from 'd3';
import type { Block } from '../../../sim/blocks/graph.js';
import type { ScaledGraph } from '../../ranges/scaled-graph.js';
import { curveOf, limiterCurve, type CurveName } from '../symbols/curves.js';

/** Blocks of one sort, side by side on a bus. */
export interface MirrorGroup {
  readonly name: string;
  readonly curve: CurveName;
  readonly width: number;
}

export interface LossBranch {
  readonly name: string;
  /** Absent if the slope is linear. */
  readonly curve?: CurveName;
  readonly width: number;
  /** Whether the residual passes through a multiplier that divides it by mu. */
  readonly sharpened: boolean;
}

/** What a circuit holds, vector by vector. */
export interface GraphSummary {
  /** u is narrower than x by the fixed variables, which need no integrator. */
  readonly widths: Readonly<Record<'x' | 'u' | 'lambda' | 'y', number>>;
  readonly blocksInStage: readonly number[];
  /** Whether multipliers apply the gains `slow` and `fast`. If not, these are part of the weights. */
  readonly timeVarying: boolean;
  readonly generators: Readonly<Record<'clock' | 'hold' | 'smoothing', boolean>>;
  /** Empty if w is u. */
  readonly mirrors: readonly MirrorGroup[];
  readonly losses: readonly LossBranch[];
  /** What is fed back against windup: u - w of a projection, and u's shortfall below a floor. */
  readonly windup: Readonly<Record<'projection' | 'floor', boolean>>;
}

type WithRole = (role: string) => readonly Block[];

function reads(blocks: readonly Block[], { inputs }: Block, ...roles: string[]): boolean {
  return inputs.some((input) => roles.includes(blocks[input].origin.role));
}

function summariseMirrors({ graph: { blocks }, standard }: ScaledGraph, withRole: WithRole): MirrorGroup[] {
  const count = (test: (block: Block) => boolean): number => withRole('w').filter(test).length;
  const limiters = withRole('w').filter((block) => block.kind === 'limiter');
  // Linear mirrors dissolve into the adders that read them, so only the sets can tell of those.
  const affine = sum(standard.sets, ({ set }) => (set.type === 'affine' ? set.size : 0));
  const fixed = sum(
    standard.sets,
    ({ set: { bounds } }) => bounds?.lower.filter((end, k) => end === bounds.upper[k]).length,
  );
  const all: MirrorGroup[] = [
    { name: 'box', curve: limiterCurve(limiters), width: limiters.length },
    { name: 'entropy', curve: 'exp', width: count((block) => curveOf(block) === 'exp') },
    { name: 'Burg', curve: 'pole', width: count((block) => curveOf(block) === 'pole') },
    { name: 'softmax', curve: 'logistic', width: count(({ kind }) => kind === 'softmax') },
    { name: 'ball', curve: 'clip', width: withRole('shrunk').length },
    { name: 'halfspace', curve: 'ceiling', width: count((block) => reads(blocks, block, 'excess')) },
    { name: 'affine', curve: 'line', width: affine },
    { name: 'fixed', curve: 'flat', width: fixed },
  ];
  const present = all.filter(({ width }) => width > 0);
  const free = withRole('x').length - sum(present, ({ width }) => width);
  return present.length > 0 && free > 0 ? [...present, { name: 'free', curve: 'line', width: free }] : present;
}

function summariseLosses({ graph: { blocks }, standard }: ScaledGraph, withRole: WithRole): LossBranch[] {
  return standard.losses.flatMap(({ loss, b }, group): LossBranch[] => {
    const { type } = loss;
    const isLinear = loss.slopes === 'line' && !loss.slopeLimits.some(Number.isFinite);
    if (isLinear) return [{ name: type, width: b.length, sharpened: false }];
    const slopes = withRole('slope').filter((block) => block.origin.link?.index === group && curveOf(block));
    if (slopes.length === 0) return [];
    const sharpened = slopes.some((slope) => reads(blocks, slope, 'sharpened'));
    return [{ name: type, curve: curveOf(slopes[0]), width: slopes.length, sharpened }];
  });
}

export function summariseGraph(ideal: ScaledGraph): GraphSummary {
  const { blocks } = ideal.graph;
  const byRole = group(blocks, ({ origin }): string => origin.role);
  const withRole: WithRole = (role) => byRole.get(role) ?? [];
  const has = (role: string, kind: Block['kind']): boolean => withRole(role).some((block) => block.kind === kind);
  const driving = ['force', 'force_rate', 'u'].flatMap(withRole);
  return {
    widths: {
      x: withRole('x').length,
      u: withRole('u').length,
      lambda: withRole('lambda').length,
      y: withRole('y').length,
    },
    blocksInStage: [0, 1, 2, 3, 4].map((stage) => sum(blocks, ({ origin }) => Number(origin.stage === stage))),
    timeVarying: has('x_rate', 'multiplier'),
    generators: {
      clock: has('clock', 'ramp'),
      hold: has('fast', 'limiter'),
      smoothing: has('sharpness', 'function'),
    },
    mirrors: summariseMirrors(ideal, withRole),
    losses: summariseLosses(ideal, withRole),
    windup: {
      projection: driving.some((block) => reads(blocks, block, 'u', 'w')),
      floor: has('windup', 'limiter'),
    },
  };
}

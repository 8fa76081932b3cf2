import { group, sum } from 'd3';
import type { Block } from '../../../sim/blocks/graph.js';
import type { Atom } from '../../model/atoms/atom.js';
import type { ScaledGraph } from '../../ranges/scaled-graph.js';
import { allLosses } from '../../reduce/standard-form.js';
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
  /** What follows the inputs, and so takes multipliers. */
  readonly live: Readonly<Record<'matrix' | 'weight', boolean>>;
}

/** What a circuit holds, vector by vector. */
export interface GraphSummary {
  /** u is narrower than x by the fixed variables, which need no integrator. lambda is of the equalities. */
  readonly widths: Readonly<Record<'x' | 'u' | 'lambda' | 'y', number>>;
  /** Whether multipliers apply the gains `slow` and `fast`. If not, these are part of the weights. */
  readonly timeVarying: boolean;
  readonly generators: Readonly<Record<'clock' | 'hold' | 'smoothing', boolean>>;
  /** Empty if w is u. */
  readonly mirrors: readonly MirrorGroup[];
  readonly losses: readonly LossBranch[];
  readonly rowLosses: readonly LossBranch[];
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

/** For a slope that takes several blocks, or whose blocks serve another loss as well. */
function sketchOf({ slopeLimits: [least, most], hasDomain, exponent = 1 }: Atom): CurveName {
  if (exponent > 1) return exponent < 2 ? 'root' : 'rise';
  if (hasDomain) return most === 0 ? 'pole' : 'log';
  return Number.isFinite(most - least) ? 'logistic' : 'exp';
}

/** For each group of `allLosses`, its branch, or none if its slope is a constant. */
function summariseLosses({ graph: { blocks }, standard }: ScaledGraph, withRole: WithRole): LossBranch[][] {
  return allLosses(standard).map(({ loss, b, liveA, liveWeight }, group): LossBranch[] => {
    const live = { matrix: liveA !== undefined, weight: liveWeight !== undefined };
    const name = { neglog: '−log', negentropy: '−entr' }[loss.type as string] ?? loss.type;
    const branch = { name, width: b.length, sharpened: false, live };
    if (loss.slopes === 'line' && !loss.slopeLimits.some(Number.isFinite)) return [branch];
    if (loss.hasDomain || loss.exponent) return [{ ...branch, curve: sketchOf(loss) }];
    const slopes = withRole('slope').filter((block) => block.origin.link?.index === group && curveOf(block));
    if (slopes.length === 0) return group < standard.losses.length ? [] : [{ ...branch, curve: sketchOf(loss) }];
    const sharpened = slopes.some((slope) => reads(blocks, slope, 'sharpened'));
    return [{ ...branch, curve: curveOf(slopes[0]), width: slopes.length, sharpened }];
  });
}

export function summariseGraph(ideal: ScaledGraph): GraphSummary {
  const { blocks } = ideal.graph;
  const byRole = group(blocks, ({ origin }): string => origin.role);
  const withRole: WithRole = (role) => byRole.get(role) ?? [];
  const has = (role: string, kind: Block['kind']): boolean => withRole(role).some((block) => block.kind === kind);
  const branches = summariseLosses(ideal, withRole);
  const driving = ['force', 'force_rate', 'u'].flatMap(withRole);
  return {
    widths: {
      x: withRole('x').length,
      u: withRole('u').length,
      lambda: ideal.standard.equalityRows,
      y: withRole('y').length,
    },
    timeVarying: has('x_rate', 'multiplier'),
    generators: {
      clock: has('clock', 'ramp'),
      hold: has('fast', 'limiter'),
      smoothing: has('sharpness', 'function'),
    },
    mirrors: summariseMirrors(ideal, withRole),
    losses: branches.slice(0, ideal.standard.losses.length).flat(),
    rowLosses: branches.slice(ideal.standard.losses.length).flat(),
    windup: {
      projection: driving.some((block) => reads(blocks, block, 'u', 'w')),
      floor: has('windup', 'limiter'),
    },
  };
}

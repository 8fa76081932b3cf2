import { curveValue, type Curve } from '../../../sim/blocks/curves.js';
import type { Block, Operation, Origin } from '../../../sim/blocks/graph.js';
import { clamp } from '../../base/linalg/vector.js';
import { constant, onlyTerm, term, type Affine } from '../affine.js';

/** An integrator whose output can be used before its input is known. */
export interface State {
  readonly value: Affine;
  start(initial: number): void;
  drive(rate: Affine): void;
}

/** Builds a block graph from weighted sums of blocks, and knows each one's value at time 0. */
export class Signals {
  readonly blocks: Block[] = [];
  /** The net whose circuit is being built, which names its blocks. */
  owner: { readonly name: string; readonly origin: Origin } = {
    name: 'board',
    origin: { stage: 0, agent: 0, role: 'board', variable: '' },
  };
  private readonly initials: number[] = [];

  initial({ terms, offset }: Affine): number {
    let sum = offset;
    for (const [block, weight] of terms) sum += weight * this.initials[block];
    return sum;
  }

  /** The block that puts out this sum. */
  blockOf(sum: Affine): number {
    const { terms, offset } = sum;
    if (terms.size === 1 && offset === 0 && onlyTerm(sum)[1] === 1) return onlyTerm(sum)[0];
    if (terms.size === 0) return this.add({ kind: 'constant', value: offset }, [], offset);
    return this.add({ kind: 'adder', weights: [...terms.values()], offset }, [...terms.keys()], this.initial(sum));
  }

  /** The same sum as one term, for many readers to share. */
  gathered(sum: Affine): Affine {
    return sum.terms.size > 1 ? term(this.blockOf(sum)) : sum;
  }

  state(): State {
    const index = this.add({ kind: 'integrator', initial: 0, rate: 1 }, [], 0);
    return {
      value: term(index),
      start: (initial) => (this.initials[index] = initial),
      drive: (rate) => {
        const { name, origin } = this.blocks[index];
        const inputs = [this.blockOf(rate)];
        this.blocks[index] = { name, origin, inputs, kind: 'integrator', initial: this.initials[index], rate: 1 };
      },
    };
  }

  limited(input: Affine, lower: number, upper: number): Affine {
    const initial = clamp(this.initial(input), lower, upper);
    if (input.terms.size === 0) return constant(initial);
    return term(this.add({ kind: 'limiter', gain: 1, lower, upper }, [this.blockOf(input)], initial));
  }

  curve(curve: Curve, input: Affine): Affine {
    const initial = curveValue(curve, this.initial(input));
    return term(this.add({ kind: 'function', curve, inputGain: 1, gain: 1 }, [this.blockOf(input)], initial));
  }

  product(a: Affine, b: Affine): Affine {
    const inputs = [this.blockOf(a), this.blockOf(b)];
    return term(this.add({ kind: 'multiplier', gain: 1 }, inputs, this.initial(a) * this.initial(b)));
  }

  logSumExp(inputs: readonly Affine[]): Affine {
    const values = inputs.map((input) => this.initial(input));
    const most = values.reduce((a, b) => Math.max(a, b));
    const initial = most + Math.log(values.reduce((sum, value) => sum + Math.exp(value - most), 0));
    const blocks = inputs.map((input) => this.blockOf(input));
    return term(this.add({ kind: 'logSumExp', weights: inputs.map(() => 1), gain: 1 }, blocks, initial));
  }

  private add(operation: Operation, inputs: readonly number[], initial: number): number {
    const { name, origin } = this.owner;
    this.initials.push(initial);
    return this.blocks.push({ name: `${name}__${this.blocks.length}`, origin, inputs, ...operation }) - 1;
  }
}

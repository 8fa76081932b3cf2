import type { YieldResult } from './results.js';
import type { Sensitivity } from './sensitivity.js';

export const SHARD_VERSION = 1;

/** Shard `index`, counted from 1, takes every `count`th board from that one on. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** It holds all that merging needs, so that it still merges once the compiler builds another circuit. */
export interface ShardResult extends YieldResult {
  readonly shard: Shard & {
    readonly data: {
      readonly version: typeof SHARD_VERSION;
      /** In all shards together. */
      readonly runs: number;
      /** The same for all shards of one circuit and one set of options. */
      readonly fingerprint: string;
      readonly suspects: readonly Sensitivity[];
    };
  };
}

export function parseShard(text: string): Shard | undefined {
  const [, index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  return index >= 1 && index <= count ? { index, count } : undefined;
}

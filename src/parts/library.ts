import { KINDS, PART_KINDS, type Part, type PartSet } from './kinds/index.js';

const byKind = PART_KINDS.map((kind) => KINDS[kind].parts.map((part) => ({ kind, ...part }) as Part));

export const DEFAULT_PARTS = Object.fromEntries(byKind.map(([part]) => [part.kind, part])) as PartSet;

/** Every built-in part, the defaults first. */
export const LIBRARY: readonly Part[] = [...Object.values(DEFAULT_PARTS), ...byKind.flatMap((parts) => parts.slice(1))];

// This machine's limits on memory, and what to tell a user whose problem is over them.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { totalmem } from 'node:os';
import { InputError } from '../../base/errors.js';
import type { MemoryNeed } from '../../base/host.js';

export const MEBIBYTE = 2 ** 20;

const SMALLER = 'Make the problem smaller';
const LARGER_MACHINE = `${SMALLER}, or use a machine with more memory.`;

const sizeText = (bytes: number): string => `${Math.round(bytes / MEBIBYTE).toLocaleString('en-US')} MiB`;

/** In bytes. */
export function heapLimit(): number {
  // Loaded on demand, since a small command never asks and would start later.
  const v8 = createRequire(import.meta.url)('node:v8') as typeof import('node:v8');
  return v8.getHeapStatistics().heap_size_limit;
}

/** In bytes. A container or a batch system may allow less than the machine has. */
export function machineLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** The bytes that a process holds, in memory or swapped out. Zero where the system does not tell, as only Linux does. */
export function memoryHeldBy(pid: number | undefined): number {
  try {
    const sizes = readFileSync(`/proc/${pid}/status`, 'latin1').matchAll(/^Vm(?:RSS|Swap):\s*(\d+) kB/gm);
    return [...sizes].reduce((sum, [, kibibytes]) => sum + 1024 * Number(kibibytes), 0);
  } catch {
    return 0;
  }
}

function tooLarge(fault: string, fix: string): InputError {
  return new InputError(`the problem is too large for the memory: ${fault}. ${fix}`);
}

/** `need` is in words, and `bytes` the least that it means. */
function overHeap(need: string, bytes: number): InputError {
  const fault = `it needs ${need} Node's heap limit of ${sizeText(heapLimit())}`;
  const raised = Math.min(2 * bytes, machineLimit());
  if (raised <= bytes) return tooLarge(fault, LARGER_MACHINE);
  const flag = `--max-old-space-size=${Math.floor(raised / MEBIBYTE)}`;
  return tooLarge(fault, `${SMALLER}, or raise the limit, as with NODE_OPTIONS=${flag}.`);
}

export function refuseTooLarge({ heap, total }: MemoryNeed): void {
  if (total > machineLimit()) {
    const fault = `it needs at least ${sizeText(total)}, which is over this machine's limit of ${sizeText(machineLimit())}`;
    throw tooLarge(fault, LARGER_MACHINE);
  }
  if (heap > heapLimit()) throw overHeap(`at least ${sizeText(heap)}, which is over`, heap);
}

export function heapExhausted(): InputError {
  return overHeap('more than', heapLimit());
}

/** `sign` says how it showed. */
export function machineExhausted(sign: string): InputError {
  return tooLarge(`${sign}, and this machine's limit is ${sizeText(machineLimit())}`, LARGER_MACHINE);
}

/** Some allocations fail with an error that can be caught. Any other error is returned as it is. */
export function explainedIfExhausted(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  if ('code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY') return heapExhausted();
  if (error.message === 'Array buffer allocation failed') return machineExhausted('an allocation failed');
  if (/^(Map|Set) maximum size exceeded$/.test(error.message)) {
    return tooLarge("it is over Node's limit of 16,777,216 entries in one table", `${SMALLER}.`);
  }
  return error;
}

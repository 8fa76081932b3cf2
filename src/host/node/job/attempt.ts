// Tries a job in this process, and gives it up before any real work if the problem turns out not to be small.
import { statSync } from 'node:fs';
import { STDIN, type Host } from '../../../base/host.js';
import { LIMITS } from '../../../read/limits.js';
import { nodeHost } from '../index.js';
import { execute, type Job, type Watchers } from './job.js';

export interface Budget {
  /** In the problem and its files together. */
  readonly characters: number;
  /** The largest whole number in them. A few characters can ask for millions of variables, which are slow to read. */
  readonly count: number;
  /** Words that make even a short problem slow to read. */
  readonly slowWords?: RegExp;
  /** For the estimate of the memory that the job needs, in bytes. */
  readonly memory: number;
}

const NUMBER = /(?<![\w.])(?:0[xo][\da-f]+|\d+\.?\d*(?:e[+-]?\d+)?|\.\d+e[+-]?\d+)/gi;
/** YAML's anchors and gzip let a short text stand for a long one. Zero bytes are those of a wide encoding. */
// eslint-disable-next-line no-control-regex
const OPAQUE = /(?:^|[\s[{,])&\S|^\x1f|\0/;

class Meter {
  isExceeded = false;
  private characters = 0;

  constructor(private readonly budget: Budget) {}

  require(isWithin: boolean): void {
    this.isExceeded ||= !isWithin;
    if (this.isExceeded) throw new Error('the problem is not small');
  }

  addLength(characters: number): void {
    this.require((this.characters += characters) <= this.budget.characters);
  }

  checkNumber(value: number): void {
    // A count over the readers' limits is refused at once.
    this.require(!Number.isInteger(value) || value <= this.budget.count || value > LIMITS.nonzeros);
  }

  checkText(text: string): void {
    this.require(!OPAQUE.test(text) && !this.budget.slowWords?.test(text));
    for (const [number] of text.matchAll(NUMBER)) this.checkNumber(Number(number));
  }

  addData(value: unknown, depth = 0): void {
    this.require(depth <= LIMITS.nesting);
    this.addLength(typeof value === 'string' ? value.length : 2);
    if (typeof value === 'number') this.checkNumber(value);
    else if (typeof value === 'string') this.checkText(value);
    else if (typeof value === 'object' && value !== null) {
      for (const entry of Array.isArray(value) ? value : Object.values(value)) this.addData(entry, depth + 1);
    }
  }
}

/** Keeps what it takes from standard input in `input`. */
function meteredHost(meter: Meter, budget: Budget, input: Uint8Array[]): Host {
  const { files } = nodeHost;
  let isAdmitted = false;
  async function* metered(path: string): AsyncGenerator<Uint8Array> {
    if (path !== STDIN) {
      const info = files.info(path);
      // What is taken from a pipe could not be read again, and opening one may block.
      meter.require(info?.kind !== 'other' && (info?.bytes ?? 0) <= budget.characters);
    }
    const chunks = path === STDIN ? input : [];
    let length = 0;
    for await (const chunk of files.read(path)) {
      chunks.push(chunk);
      // The reader will refuse it, and it may never end.
      if ((length += chunk.length) > LIMITS.fileBytes) break;
    }
    meter.addLength(length);
    const bytes = Buffer.concat(chunks);
    meter.checkText(bytes.toString('latin1'));
    yield bytes;
  }
  return {
    ...nodeHost,
    files: {
      ...files,
      read: (path) => (isAdmitted ? files.read(path) : metered(path)),
      rehearse(paths) {
        files.rehearse(paths);
        // Writing to a pipe waits for its reader.
        meter.require(!paths.some((path) => statSync(path, { throwIfNoEntry: false })?.isFIFO()));
      },
    },
    admit({ total }) {
      meter.require(total <= budget.memory);
      isAdmitted = true;
    },
  };
}

/** A job that is over the budget comes back to be run elsewhere. It has then reported no progress, and changed no file. */
export async function attemptWithin(
  budget: Budget,
  job: Job,
  watchers: Watchers,
): Promise<{ result: unknown } | { job: Job }> {
  const meter = new Meter(budget);
  const input: Uint8Array[] = [];
  try {
    if (typeof job.problem !== 'string') meter.addData(job.problem);
    return { result: await execute(meteredHost(meter, budget, input), job, watchers) };
  } catch (error) {
    // A reader may have put the error in its own words.
    if (!meter.isExceeded) throw error;
    return { job: input.length > 0 ? { ...job, input } : job };
  }
}

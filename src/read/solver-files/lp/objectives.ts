import { TextError } from '../../document.js';
import { Draft } from '../draft.js';
import type { Scanner } from './scanner.js';
import { readObjective } from './statements.js';

const SENSE = /(min|max)(imi[sz]e|imum)?([ \t]*:|(?![^\s+\-[]))/iy;
/** Where the objective does not come first, its keyword has a line to itself. */
const LATE_SENSE = /(min|max)(imi[sz]e|imum)?[ \t]*$/imy;

/** A file's objective sections. HiGHS allows one of each sense, and then only minimises. */
export class Objectives {
  private readonly senses = new Set<Draft['sense']>();

  constructor(
    private readonly scanner: Scanner,
    private readonly draft: Draft,
    private readonly ignoresMaximize: boolean,
  ) {}

  get hasBoth(): boolean {
    return this.senses.size === 2;
  }

  get isNext(): boolean {
    const { scanner } = this;
    return scanner.atSense || (this.senses.size === 0 && scanner.atLineStart && scanner.sees(LATE_SENSE));
  }

  /** Reads an objective, if its keyword stands here. */
  read(): boolean {
    const { scanner, draft } = this;
    const { at } = scanner;
    const keyword = scanner.take(SENSE);
    if (keyword === undefined) return false;
    const sense = /^max/i.test(keyword) ? 'maximize' : 'minimize';
    if (this.senses.has(sense)) {
      throw new TextError(at, `a second objective to ${sense} starts here. Keep one of them, or add them up.`);
    }
    this.senses.add(sense);
    const isIgnored = this.ignoresMaximize && sense === 'maximize';
    if (isIgnored) draft.warn(at, { code: 'maximize-ignored' });
    else draft.sense = sense;
    readObjective(scanner, isIgnored ? new Draft() : draft);
    return true;
  }
}

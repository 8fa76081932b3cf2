import { TextError } from '../../document.js';
import { Draft } from '../draft.js';
import { constantInComment, withoutComments, withoutSemicolons } from './comments.js';
import type { Section } from './keywords.js';
import { checkNames, nameRows } from './names.js';
import { Scanner } from './scanner.js';
import { readBound, readConstraint, readObjective } from './statements.js';

const SENSE = /(min|max)(imi[sz]e|imum)?([ \t]*:|(?![^\s+\-[]))/iy;
/** Where the objective does not come first, its keyword has a line to itself. */
const LATE_SENSE = /(min|max)(imi[sz]e|imum)?[ \t]*$/imy;
const TITLE = /problem\s+(?!min|max)\S+/iy;

export function readLp(written: string): Draft {
  const text = withoutComments(written);
  refuseLpSolve(text);
  const draft = new Draft();
  const scanner = new Scanner(withoutSemicolons(text), draft);
  scanner.take(TITLE);
  let hasObjective = readSense(scanner, draft, SENSE);
  if (!hasObjective && !scanner.atSectionEnd)
    scanner.expected('Minimize or Maximize', 'Comments start with a backslash.');
  const atLateObjective = (): boolean => !hasObjective && scanner.atLineStart && scanner.sees(LATE_SENSE);

  for (;;) {
    if (atLateObjective()) hasObjective = readSense(scanner, draft, LATE_SENSE);
    const { at } = scanner;
    const section = scanner.header();
    if (!section) draft.warn(at, { code: 'end-missing' });
    if (!section || section === 'end') break;
    while (!scanner.atSectionEnd && !atLateObjective()) readStatement(section, at, scanner, draft);
    // A listed variable named "bin" must not pass for an empty section, and so for a continuous variable.
    if (section === 'integer' || section === 'semicontinuous') {
      const word = scanner.peek(/\S+/y) ?? '';
      if (draft.indexOf.has(word)) draft.refuse(section, word, scanner.at);
    }
  }
  if (scanner.at < text.length) scanner.expected('nothing after End', 'Remove it, or move End to the last line.');
  nameRows(draft);
  checkNames(draft);
  const constant = constantInComment(written);
  if (constant) {
    draft.constant += constant.value;
    draft.warn(constant.offset, { code: 'constant-in-comment', value: constant.value });
  }
  return draft;
}

function refuseLpSolve(text: string): void {
  if (!/^\s*(\/\/|(min|max)[a-z]*:[^;]*;)/i.test(text) || /^subject to/im.test(text)) return;
  const fix = 'Convert it with "lp_solve -parse FILE -wfmps OUT.mps".';
  throw new TextError(text.search(/\S/), `this looks like lp_solve's LP format, which is not CPLEX's. ${fix}`);
}

/** Reads the objective, if its keyword stands here. */
function readSense(scanner: Scanner, draft: Draft, keyword: RegExp): boolean {
  const sense = scanner.take(keyword);
  if (sense === undefined) return false;
  draft.sense = /^max/i.test(sense) ? 'maximize' : 'minimize';
  readObjective(scanner, draft);
  return true;
}

function readStatement(section: Exclude<Section, 'end'>, header: number, scanner: Scanner, draft: Draft): void {
  const { at } = scanner;
  switch (section) {
    case 'constraints':
      return readConstraint(scanner, draft);
    case 'bounds':
      return readBound(scanner, draft);
    case 'integer':
    case 'semicontinuous':
      return draft.refuse(section, scanner.take(/\S+/y) ?? '', at);
    case 'sos': {
      const line = scanner.take(/[^\r\n]+/y) ?? '';
      const members = line.split(/[\s:]+/).filter((word) => draft.indexOf.has(word));
      for (const name of members.length > 0 ? members : [line.split(':')[0]]) draft.refuse(section, name, at);
      return;
    }
    case 'unsupported':
      throw new TextError(header, 'this section is not supported. Only linear constraints and bounds are.');
  }
}

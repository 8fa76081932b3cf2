import { TextError } from '../../document.js';
import { Draft } from '../draft.js';
import { constantInComment, withoutComments, withoutSemicolons } from './comments.js';
import type { Section } from './keywords.js';
import { checkNames, nameRows } from './names.js';
import { Objectives } from './objectives.js';
import { Scanner } from './scanner.js';
import { readBound, readConstraint } from './statements.js';

const TITLE = /problem\s+(?!min|max)\S+/iy;

export function readLp(written: string): Draft {
  const text = withoutComments(written);
  refuseLpSolve(text);
  const draft = readStatements(withoutSemicolons(text));
  nameRows(draft);
  checkNames(draft, text);
  const constant = constantInComment(written);
  if (constant) {
    draft.constant += constant.value;
    draft.warn(constant.offset, { code: 'constant-in-comment', value: constant.value });
  }
  return draft;
}

interface Rules {
  readonly needsSigns?: boolean;
  readonly ignoresMaximize?: boolean;
}

function readStatements(text: string, rules: Rules = {}): Draft {
  const draft = new Draft();
  const scanner = new Scanner(text, draft, rules.needsSigns ?? false);
  const objectives = new Objectives(scanner, draft, rules.ignoresMaximize ?? false);
  try {
    readSections(scanner, draft, objectives);
  } catch (error) {
    if (!(error instanceof TextError) || draft.remarks.count('sign-missing') === 0) throw error;
    // What seemed to lack only a sign is the likelier fault, so it is the one to report.
    return readStatements(text, { ...rules, needsSigns: true });
  }
  return objectives.hasBoth && !rules.ignoresMaximize
    ? readStatements(text, { ...rules, ignoresMaximize: true })
    : draft;
}

function readSections(scanner: Scanner, draft: Draft, objectives: Objectives): void {
  scanner.take(TITLE);
  if (!objectives.read() && !scanner.atSectionEnd)
    scanner.expected('Minimize or Maximize', 'Comments start with a backslash.');

  for (;;) {
    while (objectives.isNext) objectives.read();
    const { at } = scanner;
    const section = scanner.header();
    if (!section) draft.warn(at, { code: 'end-missing' });
    if (!section || section === 'end') break;
    while (!scanner.atSectionEnd && !objectives.isNext) readStatement(section, at, scanner, draft);
    // A listed variable named "bin" must not pass for an empty section, and so for a continuous variable.
    if (section === 'integer' || section === 'semicontinuous') {
      const word = scanner.peek(/\S+/y) ?? '';
      if (draft.indexOf.has(word)) draft.refuse(section, word, scanner.at);
    }
  }
  if (scanner.at < scanner.text.length)
    scanner.expected('nothing after End', 'Remove it, or move End to the last line.');
}

function refuseLpSolve(text: string): void {
  if (!/^\s*(\/\/|(min|max)[a-z]*:[^;]*;)/i.test(text) || /^subject to/im.test(text)) return;
  const fix = 'Convert it with "lp_solve -parse FILE -wfmps OUT.mps".';
  throw new TextError(text.search(/\S/), `this looks like lp_solve's LP format, which is not CPLEX's. ${fix}`);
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
      throw new TextError(
        header,
        'this section is not supported. Only linear and quadratic constraints and bounds are.',
      );
  }
}

import { quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import { Draft } from '../draft.js';
import { Scanner, type Section } from './scanner.js';
import { readBound, readConstraint, readObjective } from './statements.js';

const SENSE = /(min|max)(imi[sz]e|imum)?([ \t]*:|(?![^\s+\-[]))/iy;

export function readLp(text: string): Draft {
  const scanner = new Scanner(text);
  const draft = new Draft();
  if (scanner.sees(/\/[*/]|(min|max)[a-z]*:[^;]*;/iy)) {
    const fix = 'Convert it with "lp_solve -parse FILE -wfmps OUT.mps".';
    throw new TextError(scanner.at, `this looks like lp_solve's LP format, which is not CPLEX's. ${fix}`);
  }
  const sense = scanner.take(SENSE) ?? scanner.expected('Minimize or Maximize', 'Comments start with a backslash.');
  draft.sense = /^max/i.test(sense) ? 'maximize' : 'minimize';
  readObjective(scanner, draft);

  for (;;) {
    const { at } = scanner;
    const section = scanner.header() ?? scanner.expected('End', 'If the file is not cut short, add that line.');
    if (section === 'end') break;
    while (!scanner.atSectionEnd) readStatement(section, at, scanner, draft);
    // A listed variable named "bin" must not pass for an empty section, and so for a continuous variable.
    if (section === 'integer' || section === 'semicontinuous') {
      const word = scanner.peek(/\S+/y) ?? '';
      if (draft.indexOf.has(word)) draft.refuse(section, word, scanner.at);
    }
  }
  if (scanner.at < text.length) scanner.expected('nothing after End', 'Remove it, or move End to the last line.');
  nameRows(draft);
  return draft;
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

/** Unnamed rows are c1, c2, ... by position, as in CPLEX. */
function nameRows({ rows }: Draft): void {
  const taken = new Set<string>();
  for (const { name, offset } of rows) {
    if (name && taken.has(name)) throw new TextError(offset, `${quoted(name)} names two rows. Rename one of them.`);
    taken.add(name);
  }
  rows.forEach((row, i) => {
    if (row.name) return;
    row.name = `c${i + 1}`;
    while (taken.has(row.name)) row.name += '_';
  });
}

import { nearest, quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import type { Draft } from '../draft.js';
import { Bounds } from './bounds.js';
import { boundsReader, columnsReader, quadraticReader, rowsReader, valuesReader, type DataReader } from './data.js';
import type { Layout } from './layout.js';
import { linesOf, type Line } from './line.js';
import { addToObjective, productsOf, type QuadraticSection } from './quadratic.js';
import { Sets } from './sets.js';
import { Table } from './table.js';

const BARE = [
  'ROWS',
  'COLUMNS',
  'RHS',
  'RANGES',
  'BOUNDS',
  'QUADOBJ',
  'QMATRIX',
  'LAZYCONS',
  'SOS',
  'SETS',
  'INDICATORS',
  'ENDATA',
] as const;
const WITH_ARGUMENT = ['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME', 'QSECTION', 'QCMATRIX'] as const;
const SECTIONS = [...BARE, ...WITH_ARGUMENT];

type Section = (typeof SECTIONS)[number];

export function readSections(text: string, layout: Layout): Draft {
  const file = new Sections(layout);
  for (const line of linesOf(text)) file.read(line);
  if (!file.hasEnded) {
    throw new TextError(text.length, 'the file ends without ENDATA. If it is not cut short, add that line.');
  }
  const draft = file.finish();
  // PuLP marks a maximisation with this comment alone.
  const comment = file.hasSense ? -1 : text.search(/^\*SENSE:\s?Max/im);
  if (comment >= 0) {
    draft.sense = 'maximize';
    draft.warn(comment, { code: 'sense-in-comment' });
  }
  return draft;
}

class Sections {
  hasEnded = false;
  hasSense = false;
  private current?: Section;
  private ignoresRest = false;
  private readonly table = new Table();
  private readonly draft = this.table.draft;
  private readonly bounds = new Bounds(this.draft);
  private readonly sets = { RHS: new Sets('RHS', this.draft), RANGES: new Sets('RANGES', this.draft) };
  private readonly seen = new Set<string>();
  private readData?: DataReader;
  /** A header whose value is due on the next line. */
  private waiting?: Line;
  private objectiveName?: { readonly name: string; readonly line: Line };
  private quadratic?: QuadraticSection;
  private readonly quadraticRows = new Map<Table['rows'][number], QuadraticSection>();

  constructor(private readonly layout: Layout) {}

  read(line: Line): void {
    const section = this.headerOf(line);
    if (this.current === 'ENDATA' && !this.goesOn(section, line)) return;
    this.hasEnded = section ? section === 'ENDATA' : this.hasEnded;
    if (section) {
      if (this.waiting) throw this.waiting.error(`${this.current} has no value. Write it on this line or the next.`);
      this.current = section;
      this.readData = this.open(section, line);
    } else if (this.readData && (this.waiting || line.words.length > 1 || /^\s/.test(line.text))) {
      this.readData(line);
    } else {
      const near = nearest(line.words[0], SECTIONS);
      const fix = near ? `Did you mean ${near}?` : `The sections are ${SECTIONS.slice(0, 7).join(', ')} and the like.`;
      throw line.error(
        `${quoted(line.words[0])} is not an MPS section that can be read. ${fix} Comments start with *.`,
      );
    }
  }

  finish(): Draft {
    for (const section of [this.sets.RHS, this.sets.RANGES, this.bounds]) section.finish();
    for (const [row, quadratic] of this.quadraticRows) {
      if (quadratic.entries.length > 0) row.products = productsOf(this.draft, quadratic);
    }
    this.table.finish(this.objective());
    if (this.quadratic) addToObjective(this.draft, this.quadratic);
    return this.draft;
  }

  /** Some writers add the quadratic part after ENDATA, with a NAME and an ENDATA of its own. */
  private goesOn(section: Section | undefined, line: Line): boolean {
    if (this.ignoresRest || !section || section === 'ENDATA' || section === 'NAME') return false;
    const isUsed = section.startsWith('Q');
    this.draft.warn(line.offset, { code: 'after-endata', section, isUsed });
    this.ignoresRest = !isUsed;
    return isUsed;
  }

  /** Free MPS need not indent its data, and a set is often called RHS: a header is told by what follows its word. */
  private headerOf({ text, words }: Line): Section | undefined {
    const started = this.seen.has('ROWS');
    if (started && words.length > 1 && /^\s/.test(text)) return undefined;
    const word = words[0].toUpperCase();
    const section = SECTIONS.find((name) => name === word);
    if (!section || words.length === 1 || /^[$*]/.test(words[1])) return section;
    if (section === 'NAME') return started && this.current !== 'ENDATA' ? undefined : section;
    return WITH_ARGUMENT.some((name) => name === section) ? section : undefined;
  }

  private open(section: Section, header: Line): DataReader | undefined {
    const { table, layout, draft } = this;
    const argument = header.text.trim().slice(section.length).trim();
    const rowName = table.hasRow(argument) ? argument : argument.replace(/(^|\s+)[$*].*/, '');
    if (section === 'QCMATRIX' || (section === 'QSECTION' && this.isConstraint(rowName, header))) {
      return this.openQuadraticRow(section, rowName, header);
    }
    const kind = section.startsWith('Q') ? 'the quadratic objective' : section.replace(/SENS$/, 'SENSE');
    if (this.seen.has(kind) && section !== 'ENDATA')
      throw header.error(`${kind} appears twice. Join the two sections.`);
    this.seen.add(kind);
    switch (section) {
      case 'NAME':
        draft.name = argument.split(/\s\s/)[0];
        return undefined;
      case 'OBJSENSE':
      case 'OBJSENS':
        return this.oneValue(header, argument, (value, line) => this.setSense(value, line));
      case 'OBJNAME':
        return this.oneValue(header, argument, (name, line) => (this.objectiveName = { name, line }));
      case 'ROWS':
      case 'LAZYCONS':
        return rowsReader(table, layout);
      case 'COLUMNS':
        return columnsReader(table, layout);
      case 'RHS':
      case 'RANGES':
        return valuesReader(table, layout, section, this.sets[section]);
      case 'BOUNDS':
        return boundsReader(table, layout, this.bounds);
      case 'QUADOBJ':
      case 'QMATRIX':
      case 'QSECTION':
        this.quadratic = { section, entries: [] };
        draft.quadraticOffset = header.offset;
        return quadraticReader(table, layout, this.quadratic.entries);
      case 'SOS':
      case 'SETS':
        return ({ words, offset }) => {
          if (/^S[12]$/i.test(words[0]) && !table.hasColumn(words[0])) return;
          const names = words.flatMap((word) => word.split(':'));
          draft.refuse('sos', names.find((name) => table.hasColumn(name)) ?? names[0], offset);
        };
      case 'INDICATORS':
        return ({ words, offset }) => draft.refuse('indicator', words[1] ?? words[0], offset);
      case 'ENDATA':
        return undefined;
    }
  }

  private openQuadraticRow(section: Section, name: string, header: Line): DataReader {
    const { table, layout, quadraticRows } = this;
    if (!name) throw header.error(`${section} names no row. Write the constraint's name after it.`);
    if (!this.isConstraint(name, header)) {
      throw header.error(`${quoted(name)} is the objective, and ${section} is for constraints. Use QMATRIX.`, name);
    }
    const row = table.rows[table.row(name, header)];
    if (quadraticRows.has(row)) throw header.error(`${quoted(name)} has two quadratic sections. Join them.`, name);
    const quadratic: QuadraticSection = { section, entries: [] };
    quadraticRows.set(row, quadratic);
    return quadraticReader(table, layout, quadratic.entries);
  }

  private oneValue(header: Line, argument: string, use: (value: string, line: Line) => void): DataReader {
    if (argument) use(argument, header);
    else this.waiting = header;
    return (line) => {
      if (!this.waiting) throw line.error(`${this.current} already has a value. Keep one of them.`);
      this.waiting = undefined;
      use(line.text.trim(), line);
    };
  }

  private setSense(value: string, line: Line): void {
    const word = /^(min|max)(imi[sz]e|imum)?(\s+[$*]|$)/i.exec(value)?.[1];
    if (!word) throw line.error(`${quoted(value)} is not a sense. Write MAX or MIN.`, value);
    this.draft.sense = word.toLowerCase() === 'max' ? 'maximize' : 'minimize';
    this.hasSense = true;
  }

  private objective(): Table['rows'][number] | undefined {
    const { table, objectiveName } = this;
    if (!objectiveName) return table.rows.find(({ type }) => type === 'N');
    const { name, line } = objectiveName;
    const row = table.rows[table.row(name, line)];
    if (row.type === 'N') return row;
    throw line.error(`the objective ${quoted(name)} is a constraint. Name a row of type N.`, name);
  }

  private isConstraint(name: string, line: Line): boolean {
    return name !== '' && this.table.rows[this.table.row(name, line)] !== this.objective();
  }
}

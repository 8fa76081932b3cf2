// One reader for the data lines of each kind of section.
import { quoted } from '../../../base/text.js';
import { numberIn } from '../numbers.js';
import type { Bounds } from './bounds.js';
import type { Entry } from './entries.js';
import type { Layout } from './layout.js';
import type { Line } from './line.js';
import type { Sets } from './sets.js';
import type { Table } from './table.js';

export type DataReader = (line: Line) => void;

export function rowsReader(table: Table, layout: Layout): DataReader {
  return (line) => {
    const [type, name] = layout.fields(line, 'row', table);
    table.addRow(line, type, name);
  };
}

export function columnsReader(table: Table, layout: Layout): DataReader {
  const { draft } = table;
  let marked: 'integer' | 'sos' | undefined;
  return entriesReader(table, layout, {
    skips({ text }) {
      const marker = /\s['"]?MARKER['"]?\s+['"]?(INT|SOS)(ORG|END)\b/i.exec(text)?.[0].toUpperCase();
      if (marker) marked = marker.endsWith('END') ? undefined : marker.endsWith('INTORG') ? 'integer' : 'sos';
      return marker !== undefined;
    },
    add(line, column, row, value) {
      if (marked) draft.refuse(marked, column, line.offset);
      table.addEntry(line, row, draft.variable(column, line.offset), value);
    },
  });
}

export function quadraticReader(table: Table, layout: Layout, entries: Entry[]): DataReader {
  return entriesReader(table, layout, {
    add(line, first, second, value) {
      entries.push(table.entry(line, table.column(first, line), table.column(second, line), value));
    },
  });
}

interface EntrySink {
  skips?(line: Line): boolean;
  add(line: Line, column: string, name: string, value: string): void;
}

function entriesReader(table: Table, layout: Layout, sink: EntrySink): DataReader {
  let column = '';
  return (line) => {
    if (sink.skips?.(line)) return;
    const fields = layout.fields(line, 'entries', table);
    checkLength(line, fields, table);
    column = fields[0] || column;
    if (!column) throw line.error('the column name is missing. Write it at the start of the line.');
    for (let i = 1; i < fields.length; i += 2) sink.add(line, column, fields[i], fields[i + 1]);
  };
}

export function valuesReader(table: Table, layout: Layout, section: 'RHS' | 'RANGES', sets: Sets): DataReader {
  return (line) => {
    const fields = layout.fields(line, 'values', table);
    checkLength(line, fields, table);
    for (let i = 1; i < fields.length; i += 2) {
      const value = line.number(fields[i + 1]);
      const index = table.rowIfListed(fields[i], line);
      if (index === undefined) continue;
      const row = table.rows[index];
      sets.add(line, fields[0], [index], () => {
        if ((row[section] ?? value) === value) Object.assign(row, { [section]: value, valueOffset: line.offset });
        else table.warnOfSecondValue(row, line.offset, section, [row.name]);
      });
    }
  };
}

export function boundsReader(table: Table, layout: Layout, bounds: Bounds): DataReader {
  return (line) => {
    const fields = layout.fields(line, 'bound', table);
    if (fields.length > 4) checkStrayWords(line, fields.slice(4).filter(Boolean), table);
    bounds.add(line, fields, table.column(fields[2], line));
  };
}

/** A number or a column after a bound is no remark: it is the rest of "1 000", or another bound. */
function checkStrayWords(line: Line, words: readonly string[], table: Table): void {
  if (!Number.isNaN(numberIn(words[0])) || words.some((word) => table.hasColumn(word))) {
    const fix = 'Give each bound its own line and one number, and start a comment with $.';
    throw line.error(`expected the end of the bound but found ${quoted(words.join(' '))}. ${fix}`, words[0]);
  }
  table.draft.warn(line.offsetOf(words[0]), { code: 'words-after-bound', words: words.join(' ') });
}

function checkLength(line: Line, fields: readonly string[], { draft }: Table): void {
  if (fields.length > 5) draft.warn(line.offset, { code: 'long-line' });
}

// One reader for the data lines of each kind of section.
import { quoted } from '../../../base/text.js';
import { Bounds } from './bounds.js';
import type { Entry } from './entries.js';
import type { Layout } from './layout.js';
import type { Line } from './line.js';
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
    column = fields[0] || column;
    if (!column) throw line.error('the column name is missing. Write it at the start of the line.');
    for (let i = 1; i < fields.length; i += 2) sink.add(line, column, fields[i], fields[i + 1]);
  };
}

export function valuesReader(table: Table, layout: Layout, section: 'RHS' | 'RANGES'): DataReader {
  const isUsed = firstSetOnly();
  return (line) => {
    const fields = layout.fields(line, 'values', table);
    const used = isUsed(line, fields[0]);
    for (let i = 1; i < fields.length; i += 2) {
      const row = table.rows[table.row(fields[i], line)];
      const value = line.number(fields[i + 1]);
      if (!used) continue;
      if ((row[section] ?? value) !== value) {
        throw line.error(`row ${quoted(row.name)} has two values under ${section}. Keep one of them.`, row.name);
      }
      row[section] = value;
      row.valueOffset = line.offset;
    }
  };
}

export function boundsReader(table: Table, layout: Layout): DataReader {
  const bounds = new Bounds(table.draft);
  const isUsed = firstSetOnly();
  return (line) => {
    const [type, set, name, value] = layout.fields(line, 'bound', table);
    const column = table.column(name, line);
    // Some writers put binary variables in a set of their own; they must not pass as continuous.
    if (isUsed(line, set) || /^(BV|[LUS]I|SC)$/i.test(type)) bounds.add(line, type, column, value);
  };
}

/** Says whether a line is in its section's first set. A line with no set name continues the set before it. */
function firstSetOnly(): (line: Line, set: string) => boolean {
  let [first, current] = ['', ''];
  return (line, set) => {
    if (set && set === first && current !== first) {
      const fault = `set ${quoted(set)} goes on after set ${quoted(current)}, which would be ignored`;
      throw line.error(`${fault}. Give the lines one set name, or keep each set together.`, set);
    }
    first ||= set;
    current = set || current;
    return current === first;
  };
}

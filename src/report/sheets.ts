import { group } from 'd3';
import { counted } from '../base/text.js';
import type { SheetSet } from '../draw/sheet-set.js';
import type { Drawn } from '../draw/sheets/index.js';
import { shortName } from '../draw/text.js';
import type { View } from '../draw/view.js';

const MOST_BYTES = 2.5e6;

/** The first sheets of each view, taken in turns until the page is full. */
export function embeddedSheets(drawn: readonly Drawn[]): Drawn[] {
  const views = [...group(drawn, ({ view }) => view).values()];
  const turns = views.flatMap((sheets) => sheets.map((sheet, turn) => ({ sheet, turn })));
  let room = MOST_BYTES;
  const kept = new Set<Drawn>();
  for (const { sheet, turn } of turns.sort((a, b) => a.turn - b.turn)) {
    const bytes = new TextEncoder().encode(sheet.svg).length;
    if (bytes > room && turn > 0) break;
    if (bytes > room && sheet.view !== 'overview') continue;
    room -= bytes;
    kept.add(sheet);
  }
  return drawn.filter((sheet) => kept.has(sheet));
}

/** The nets that a view's wires carry. */
export function netsShown(drawn: readonly Drawn[], view: View): Set<string> {
  const sheets = drawn.filter((sheet) => sheet.view === view);
  return new Set(sheets.flatMap(({ nets }) => [...nets]));
}

export function sheetsSection({ drawn, counts }: SheetSet): object {
  const sheets = drawn.map(({ view, title, svg }) => ({ view, svg, label: shortName(title, 90) }));
  const missing = Object.entries(counts).flatMap(([view, count]) => {
    const held = drawn.filter((sheet) => sheet.view === view).length;
    return held < count ? `This page holds ${held} of the ${view} view’s ${counted(count, 'sheet')}.` : [];
  });
  const advice = 'For the others, look in sheets/ or run apdmd schematic with --view and --sheet.';
  return { sheets, remark: missing.length > 0 ? [...missing, advice].join(' ') : '' };
}

import { counted } from '../base/text.js';
import type { NamedArray } from '../model/model.js';
import { rowsOf } from '../model/named-values.js';
import { table } from './format.js';

const LINE_WIDTH = 100;
const MOST_LINES = 30;

/** A vector runs on from line to line. A wide matrix is cut into groups of columns, each under their numbers. */
export function arrayText({ name, shape }: NamedArray, cells: readonly string[]): string[] {
  const [height, width] = [1, ...shape].slice(-2);
  const widest = cells.reduce(
    (most, cell) => Math.max(most, cell.length),
    shape.length > 1 ? `[:,${width}]`.length : 1,
  );
  const across = Math.max(1, Math.floor((LINE_WIDTH - name.length - 12) / (widest + 3)));
  const rows = rowsOf({ name, shape, at: 0 }, cells).slice(0, MOST_LINES);
  const lines: string[][] = [];
  let shown = 0;
  for (let from = 0; from < width && (from === 0 || lines.length + rows.length <= MOST_LINES); from += across) {
    const pieces = rows.map((row) => row.slice(from, from + across));
    const to = from + pieces[0].length;
    shown += pieces.length * (to - from);
    if (shape.length === 1) lines.push([width > across ? `${name}[${from + 1}..${to}]` : name, ...pieces[0]]);
    else {
      lines.push([name, ...pieces[0].map((_, j) => `[:,${from + j + 1}]`)]);
      lines.push(...pieces.map((piece, i) => [`[${i + 1},:]`, ...piece]));
    }
  }
  const hidden = height * width - shown;
  return [
    ...table(lines),
    ...(hidden > 0 ? [`... and ${counted(hidden, 'more entry', 'more entries')}; --json lists all.`] : []),
  ];
}

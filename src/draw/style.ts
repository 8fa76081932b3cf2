import { TEXT_SIZE, type Text } from './geometry.js';

export const COLOUR = {
  line: '#111',
  wire: '#14532d',
  net: '#1e3a8a',
  remark: '#4d555e',
  faint: '#9aa1a9',
  shade: '#cfe0f3',
};

export const FONT = {
  serif: "'Liberation Serif', 'Times New Roman', 'DejaVu Serif', serif",
  sans: "'Liberation Sans', Arial, 'DejaVu Sans', sans-serif",
  mono: "'Liberation Mono', 'DejaVu Sans Mono', 'Courier New', monospace",
};

/** Schematics are lettered in a monospaced face, so that widths are known without measuring. */
export function textWidth(text: string, role: Text['role']): number {
  const wide = text.match(/[^ -\u052F−…]/gu)?.length ?? 0;
  return Math.ceil(TEXT_SIZE[role] * 0.61 * (text.length + wide));
}

/** The outline of a net's label, and the room before it for a sheet's number. */
export const FLAG = { halfHeight: 7, tip: 7, padding: 6, sheetNumber: 30 };

export function flagWidth(net: string): number {
  return FLAG.tip + FLAG.padding + textWidth(net, 'net');
}

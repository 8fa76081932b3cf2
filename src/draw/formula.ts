import { element, type Markup } from './svg.js';

// Formulas are our own text, never a user's. A lone letter but `a` is a variable; `_a` and `^T` are one-letter scripts.
const TOKEN = /[_^].|\d[\d.]*e−?\d+|\p{L}[\p{L}\d’]*|./gu;
const SCRIPT_SIZE = 0.72;
const SCRIPT_SHIFT: Record<string, number> = { _: 0.22, '^': -0.38 };

interface Run {
  text: string;
  readonly italic: boolean;
  /** Below the baseline, in ems. */
  readonly shift: number;
}

function runsOf(formula: string): Run[] {
  const runs: Run[] = [];
  for (const [token] of formula.matchAll(TOKEN)) {
    const shift = SCRIPT_SHIFT[token[0]] ?? 0;
    const text = shift ? token.slice(1) : token;
    const italic = token !== '^T' && token !== 'a' && /^(\p{L}|d[txyzuvλ])$/u.test(text);
    const last = runs.at(-1);
    if (last?.italic === italic && last.shift === shift) last.text += text;
    else runs.push({ text, italic, shift });
  }
  return runs;
}

/** The content of a text element that preserves spaces. Scripts move by `dy`, which every renderer treats alike. */
export function typeset(formula: string, size: number): Markup[] {
  return runsOf(formula).map(({ text, italic, shift }, k, runs) =>
    element(
      'tspan',
      {
        'font-style': italic ? 'italic' : undefined,
        'font-size': shift ? SCRIPT_SIZE * size : undefined,
        dy: (shift - (runs[k - 1]?.shift ?? 0)) * size || undefined,
      },
      text,
    ),
  );
}

/** About how wide a formula is drawn. */
export function formulaWidth(formula: string, size: number): number {
  const ems = (char: string): number => (/[ ()[\],.;:/fijlrt]/.test(char) ? 0.3 : /[A-Z∇+−=]/.test(char) ? 0.64 : 0.5);
  return runsOf(formula).reduce(
    (width, { text, shift }) =>
      width + size * (shift ? SCRIPT_SIZE : 1) * [...text].reduce((sum, c) => sum + ems(c), 0),
    0,
  );
}

import { quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import type { Draft } from '../draft.js';

/** Unnamed rows are c1, c2, ... by position, as in CPLEX. */
export function nameRows(draft: Draft): void {
  const taken = new Set(draft.rows.map(({ name }) => name));
  const seen = new Set<string>();
  draft.rows.forEach((row, i) => {
    const { name } = row;
    if (name && !seen.has(name)) return void seen.add(name);
    row.name = name ? `${name}_${i + 1}` : `c${i + 1}`;
    while (taken.has(row.name)) row.name += '_';
    taken.add(row.name);
    if (name) draft.warn(row.offset, { code: 'row-renamed', name, renamed: row.name });
  });
}

/** LP names may hold parentheses and slashes, so "2(x + y)" and "x/2" would be misread without a word. */
export function checkNewName(name: string, offset: number): void {
  if (/[²³×·]/.test(name) || name.split('(').length !== name.split(')').length) throw arithmetic(name, offset);
}

/** "x/2" and "(x)" are arithmetic if x is a variable too. */
export function checkNames(draft: Draft): void {
  for (const { name, offset } of draft.variables) {
    const inner = name.replace(/^\((.*)\)|\/[\d.]+$/g, '$1');
    if (inner === name && !name.startsWith('(')) continue;
    if (draft.indexOf.has(inner) && inner !== name) throw arithmetic(name, offset);
    draft.warn(offset, { code: 'name-like-arithmetic', name });
  }
}

function arithmetic(name: string, offset: number): TextError {
  const fix = 'Multiply it out into terms such as 0.5 x and [ x^2 ] / 2, or rename the variable.';
  return new TextError(offset, `LP format would take ${quoted(name)} for one variable's name. ${fix}`);
}

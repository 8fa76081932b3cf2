import { quoted } from '../../../base/text.js';
import { TextError } from '../../document.js';
import type { Draft, Variable } from '../draft.js';

/** Unnamed rows are c1, c2, ... by position, as in CPLEX. */
export function nameRows(draft: Draft): void {
  const taken = new Set(draft.rows.map(({ name }) => name));
  if (taken.size === draft.rows.length && !taken.has('')) return;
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

export function checkNewName(name: string, offset: number): void {
  if (/^(inf|infinity|nan)$/i.test(name)) {
    throw new TextError(offset, `${name} cannot stand here. Write a finite number, or rename the variable.`);
  }
  if (/[²³×·]/.test(name)) throw arithmetic(name, offset);
}

/**
 * LP names may hold parentheses and slashes. They are plainly arithmetic where a later term closes the parenthesis, as
 * in "2(x + y)", and where "x/2" or "(x)" stands only once and x is a variable too.
 */
export function checkNames(draft: Draft, text: string): void {
  let unclosed: Variable | undefined;
  for (const variable of draft.variables) {
    const { name, offset, mentions } = variable;
    if (!/[()/]/.test(name)) continue;
    const depth = name.split('(').length - name.split(')').length;
    if (depth < 0 && unclosed && !/[<>=≤≥:]/.test(text.slice(unclosed.offset, offset))) {
      throw arithmetic(unclosed.name, unclosed.offset);
    }
    if (depth !== 0) unclosed = depth > 0 ? variable : undefined;
    const inner = name.replace(/^\((.*)\)|\/[\d.]+$/g, '$1');
    if (inner !== name && mentions === 1 && draft.indexOf.has(inner)) throw arithmetic(name, offset);
    if (inner !== name || depth !== 0 || name.startsWith('('))
      draft.warn(offset, { code: 'name-like-arithmetic', name });
  }
}

function arithmetic(name: string, offset: number): TextError {
  const fix = 'Multiply it out into terms such as 0.5 x and [ x^2 ] / 2, or rename the variable.';
  return new TextError(offset, `LP format would take ${quoted(name)} for one variable's name. ${fix}`);
}

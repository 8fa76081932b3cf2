const LINE_WIDTH = 110;
const LONGEST_COMMENT = 200;

function withoutLastZeros(decimal: string): string {
  let end = decimal.length;
  while (decimal[end - 1] === '0') end--;
  return decimal.slice(0, decimal[end - 1] === '.' ? end - 1 : end);
}

/** Twelve digits, and an exponent where one is needed: SPICE's own suffixes read `M` as milli. */
export function spiceNumber(value: number): string {
  if (!Number.isFinite(value)) throw new RangeError(`a netlist cannot hold the number ${value}`);
  const size = Math.abs(value);
  // Most numbers are short, and rounding one by way of its text takes far longer.
  if (size === 0 || (size >= 1e-3 && size < 1e6 && Math.round(size * 1e6) / 1e6 === size)) return String(value);
  if (size >= 1e-3 && size < 999_999) return withoutLastZeros(value.toPrecision(12));
  const rounded = Number(value.toPrecision(12));
  const isPlain = Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6;
  return isPlain ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

/**
 * A user's text, quoted, for use after the start of a comment. It keeps to one line of printable ASCII and never ends
 * in a backslash, which would join the next line to it. Braces are escaped too, as some simulators expand them anywhere.
 */
export function commentText(text: string): string {
  if (text.length <= LONGEST_COMMENT && /^[\w ]*$/.test(text)) return `"${text}"`;
  const shown = text.length > LONGEST_COMMENT ? `${text.slice(0, LONGEST_COMMENT)}...` : text;
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(shown).replace(/[^ -~]|[{}]/g, escape);
}

/** One statement, continued with `+` where it is long. */
export function statement(words: readonly string[]): string {
  // Joining gives one flat string. Adding word to word would keep every piece alive until the netlist is written.
  const lines: string[] = [];
  let [first, width] = [0, words[0].length];
  for (let i = 1; i < words.length; i++) {
    width += 1 + words[i].length;
    if (width <= LINE_WIDTH) continue;
    lines.push(words.slice(first, i).join(' '));
    [first, width] = [i, 2 + words[i].length];
  }
  if (first === 0) return words.join(' ');
  lines.push(words.slice(first).join(' '));
  return lines.join('\n+ ');
}

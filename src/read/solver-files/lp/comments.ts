// What an LP file holds beside its statements. Each replacement keeps the length, and so the offsets.
import { MINUS_SIGNS } from '../../tables/numbers.js';

/** An unclosed one runs to the end, so that it is searched only once. */
const COMMENT = /\\.*|\/\*[^]*?(?:\*\/|$)/g;

const blank = (part: string): string => part.replace(/[^\n]/g, ' ');

export function withoutComments(written: string): string {
  const text = written.replace(COMMENT, (part) => (part[0] === '\\' || part.endsWith('*/') ? blank(part) : part));
  return text.replace(MINUS_SIGNS, '-');
}

/** A semicolon may end a statement and, as in HiGHS, start a comment, unless the file has names that end in one. */
export function withoutSemicolons(text: string): string {
  if (!text.includes(';')) return text;
  if (/[^\s;\d];[ \t]*[<>=]|[a-z_]\w{0,255};[ \t]*[-+]/i.test(text)) return text;
  return text.replace(/;(?=\s|$)(?:[^\n<>=;]*$)?/gm, blank);
}

/** GLPK's LP format has no constant in the objective, so it writes one as a comment. */
export function constantInComment(written: string): { value: number; offset: number } | undefined {
  const match = /^\\\* constant term = (\S+) \*\\/m.exec(written);
  return match && Number.isFinite(Number(match[1])) ? { value: Number(match[1]), offset: match.index } : undefined;
}

// The words that open an LP file's sections. None is reserved, so each may also be a variable or a label.
import { nearest } from '../../../base/text.js';

const KEYWORDS = {
  constraints: /(subject\s+to|such\s+that|s\.t\.?|st\.?|lazy[ \t]+constraints)/,
  unsupported: /(general[ \t]+constraints|user[ \t]+cuts|pwl(obj)?|gencons)/,
  bounds: /bounds?/,
  integer: /(generals?|gen|integers?|int|binary|binaries|bin)/,
  semicontinuous: /(semi-continuous|semis?)/,
  sos: /sos/,
  end: /end/,
};

const SPELT_OUT = ['subject', 'constraints', 'bounds', 'generals', 'integers', 'binaries', 'binary'];

export type Section = keyof typeof KEYWORDS;

export interface Header {
  readonly section: Section;
  readonly word: string;
}

const PATTERNS = Object.entries(KEYWORDS).map(([section, { source }]) => {
  // Before a relation or a term's sign, such a word is a variable; before a colon, a label.
  const ending =
    {
      constraints: /([ \t]*:(?=[ \t]*$)|(?=\s|$)(?![ \t]*([:<>=≤≥]|free\b)))/,
      bounds: /(?=\s|$)(?![ \t]*([*^:<>=≤≥]|[-+](?![ \t]*([\d.e]+|inf|infinity)[ \t]*<=?[ \t]*[^-+\s\d.])|free\b))/,
    }[section] ?? /(?=\s|$)(?![ \t]*([-+*^:<>=≤≥]|free\b))/;
  return { section: section as Section, pattern: new RegExp(source + ending.source, 'imy') };
});

const ANY_KEYWORD = Object.values(KEYWORDS)
  .map(({ source }) => source)
  .join('|');
const KEYWORD = new RegExp(`^(${ANY_KEYWORD})$`, 'i');
const STARTS_KEYWORD = new RegExp(ANY_KEYWORD, 'iy');
/** A header that cannot be a variable: two words, or alone at the very start of its line. */
const PLAIN_SUBJECT_TO = /^[ \t]*(subject\s+to|such\s+that)\b|^(s\.t\.?|st\.?)[ \t]*$/im;

export function isKeyword(word: string): boolean {
  return KEYWORD.test(word);
}

/** Whether a word may be a slip for a section's keyword. */
export function isLikeKeyword(word: string): boolean {
  return word.length > 3 && nearest(word, SPELT_OUT) !== undefined;
}

export class Keywords {
  private readonly subjectTo: number;
  /** Whether the file writes its headers at the very start of their lines, as GLPK demands. */
  private readonly isFlush: boolean;
  private readonly inTerms = new Map<string, boolean>();
  /** Whether the constraints have begun. */
  hasConstraints = false;

  constructor(private readonly text: string) {
    this.subjectTo = text.search(PLAIN_SUBJECT_TO);
    this.isFlush = /^(min|max)/im.test(text) && /^end\s*$/im.test(text);
  }

  /** The keyword at an offset, whatever it is used for. */
  at(offset: number): Header | undefined {
    STARTS_KEYWORD.lastIndex = offset;
    if (!STARTS_KEYWORD.test(this.text)) return undefined;
    for (const { section, pattern } of PATTERNS) {
      pattern.lastIndex = offset;
      if (pattern.test(this.text)) return { section, word: this.text.slice(offset, pattern.lastIndex) };
    }
    return undefined;
  }

  /** Whether a keyword at an offset, which could open a section, is a variable after all. */
  isVariable({ section, word }: Header, offset: number): boolean {
    if (/[\s:-]/.test(word)) return false;
    const isIndented = offset > 0 && this.text[offset - 1] !== '\n';
    if (this.isFlush && isIndented && (section !== 'constraints' || this.subjectTo >= 0) && this.isInTerms(word))
      return true;
    const isBeforeSign = /^[ \t]*[-+]/.test(this.text.slice(offset + word.length, offset + word.length + 80));
    return section === 'constraints' && isBeforeSign && (this.hasConstraints || offset < this.subjectTo);
  }

  /** Whether the word stands after a sign, a coefficient or a label, or before a sign or a relation, anywhere in the file. */
  private isInTerms(word: string): boolean {
    let found = this.inTerms.get(word);
    if (found === undefined) {
      const name = word.replaceAll('.', '\\.');
      const after = `(?<=[-+:][ \\t]{0,9}[\\d.]{0,30}[ \\t]{0,9})${name}(?![^\\s<>=+-])`;
      found = new RegExp(`${name}(?<!\\S${name})[ \\t]*([-+<>=]|free\\b)|(?=${name})${after}`).test(this.text);
      this.inTerms.set(word, found);
    }
    return found;
  }
}

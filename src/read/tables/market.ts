// The Matrix Market exchange format, for real matrices.
import { SparseBuilder, transpose, type Sparse } from '../../base/linalg/sparse.js';
import { counted, quoted } from '../../base/text.js';
import { TextError } from '../document.js';
import { LIMITS } from '../limits.js';
import { mayBeInfinite, type Wanted } from '../matrix-file.js';
import { Remarks } from '../remarks.js';
import { cellNumber } from './numbers.js';
import type { ParsedFile } from './parsed-file.js';
import { shapeFault } from './shape.js';

export const BANNER = /^\s*%%?MatrixMarket\b/i;

const BANNER_WORDS = [
  ['matrix'],
  ['coordinate', 'array'],
  ['real', 'integer', 'pattern', 'double'],
  ['general', 'symmetric', 'skew-symmetric'],
];
/** What an entry is multiplied by on the other side of the diagonal. */
const MIRROR: Record<string, number> = { general: 0, symmetric: 1, 'skew-symmetric': -1 };
/** More than any line needs, so that a long line is not split in full. */
const MOST_WORDS = 6;

interface Line {
  readonly text: string;
  readonly offset: number;
  readonly words: string[];
}

interface Header {
  readonly isArray: boolean;
  readonly isPattern: boolean;
  readonly mirror: number;
  readonly rows: number;
  readonly columns: number;
  readonly count: number;
  readonly sizeLine: Line;
}

export function parseMarket(text: string): ParsedFile {
  const header = readHeader(text);
  const { rows, columns, sizeLine } = header;
  return {
    shape: [rows, columns],
    read(wanted) {
      const misfit = shapeFault(rows, columns, wanted);
      if (misfit) throw new TextError(sizeLine.offset, `${misfit}. Correct the file or the problem.`);
      const matrix = readEntries(text, header, wanted);
      return {
        matrix: wanted.kind !== 'matrix' && rows > 1 ? transpose(matrix) : matrix,
        labels: [],
        remarks: new Remarks(),
      };
    },
  };
}

/** The lines that are neither blank nor comments. */
function* lines(text: string, from: number): Generator<Line, undefined> {
  const pattern = /\S[^\n]*/g;
  pattern.lastIndex = from;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match[0][0] !== '%') yield lineOf(match[0], match.index);
  }
}

function lineOf(text: string, offset: number): Line {
  return { text, offset, words: text.trimEnd().split(/\s+/, MOST_WORDS) };
}

function faultAt({ text, offset, words }: Line, word: number, message: string): TextError {
  let at = 0;
  for (const earlier of words.slice(0, word)) at = text.indexOf(earlier, at) + earlier.length;
  return new TextError(offset + text.indexOf(words[word] ?? '', at), message);
}

function readHeader(text: string): Header {
  const first = /\S[^\n]*/.exec(text);
  if (!first || !BANNER.test(text)) {
    const fix = 'Start it with a line such as "%%MatrixMarket matrix coordinate real general".';
    throw new TextError(0, `this is not a Matrix Market file. ${fix}`);
  }
  const banner = lineOf(first[0], first.index);
  const [, format, field, symmetry] = BANNER_WORDS.map((choices, k) => {
    const word = banner.words.at(k + 1)?.toLowerCase();
    if (word && choices.includes(word)) return word;
    const fault = word ? `${quoted(word)} is not supported` : 'the line ends too soon';
    throw faultAt(banner, k + 1, `${fault}. Write ${choices.slice(0, 3).join(' or ')} here.`);
  });
  const [isArray, isPattern, mirror] = [format === 'array', field === 'pattern', MIRROR[symmetry]];
  if (isArray && isPattern) throw faultAt(banner, 3, 'an array needs values. Write real or integer here.');

  const sizeLine = lines(text, banner.offset).next().value ?? lineOf('', text.length);
  const parts = isArray ? ['rows', 'columns'] : ['rows', 'columns', 'entries'];
  if (sizeLine.words.length !== parts.length || !sizeLine.words.every((word) => /^\d+$/.test(word))) {
    throw faultAt(sizeLine, 0, `the size must come here. Write "${parts.join(' ')}" in whole numbers.`);
  }
  const [rows, columns, stated] = sizeLine.words.map(Number);
  const inArray = mirror ? (rows * (rows + mirror)) / 2 : rows * columns;
  const count = isArray ? inArray : stated;
  [rows, columns, count].forEach((size, k) => {
    const limit = [LIMITS.constraints, LIMITS.variables, LIMITS.nonzeros][k];
    if (size <= limit) return;
    const fault = `the matrix is over the limit of ${counted(limit, '', ['rows', 'columns', 'entries'][k])}`;
    throw faultAt(sizeLine, k, `${fault}. Make the problem smaller.`);
  });
  if (mirror && rows !== columns) throw faultAt(sizeLine, 1, `a ${symmetry} matrix must be square. Correct the size.`);
  return { isArray, isPattern, mirror, rows, columns, count, sizeLine };
}

/** An array runs down its columns, and holds only the lower triangle if the other is its mirror. */
function* arrayPositions({ rows, columns, mirror }: Header): Generator<[number, number], undefined> {
  for (let j = 0; j < columns; j++) for (let i = mirror ? j + Number(mirror < 0) : 0; i < rows; i++) yield [i, j];
}

function readEntries(text: string, header: Header, wanted: Wanted): Sparse {
  const { isArray, isPattern, mirror, rows, columns, count, sizeLine } = header;
  const parts = [...(isArray ? [] : ['row', 'column']), ...(isPattern ? [] : ['value'])];
  const positions = arrayPositions(header);
  const builder = new SparseBuilder();
  let [found, side] = [0, 0];
  for (const line of lines(text, sizeLine.offset + sizeLine.text.length)) {
    if (++found > count) throw faultAt(line, 0, `this entry is beyond the ${count} stated. Correct the size line.`);
    if (line.words.length !== parts.length) {
      throw faultAt(line, 0, `this line is not one entry. Write "${parts.join(' ')}".`);
    }
    const [i, j] = (isArray && positions.next().value) || [readIndex(line, 0, rows), readIndex(line, 1, columns)];
    const value = isPattern ? 1 : readValue(line, wanted);
    builder.add(i, j, value);
    if (mirror < 0 && i === j && value !== 0) {
      throw faultAt(line, 0, 'a skew-symmetric matrix has zeros on its diagonal. Remove this entry.');
    }
    if (!mirror || i === j) continue;
    if (side === Math.sign(j - i)) {
      throw faultAt(line, 0, 'entries lie on both sides of the diagonal. Keep one triangle, or write "general".');
    }
    side = Math.sign(i - j);
    builder.add(j, i, mirror * value);
  }
  if (found < count) {
    const fault = `the file has ${counted(found, 'entry', 'entries')} but its size line needs ${count}`;
    throw faultAt(sizeLine, isArray ? 0 : 2, `${fault}. Check that it is complete.`);
  }
  const matrix = builder.build(rows, columns);
  if (matrix.value.every((sum) => Number.isFinite(sum) || (mayBeInfinite(wanted) && !Number.isNaN(sum)))) {
    return matrix;
  }
  throw faultAt(sizeLine, 0, 'entries at one position overflow when added. Give each position once.');
}

function readIndex(line: Line, word: number, size: number): number {
  const index = /^\d+$/.test(line.words[word]) ? Number(line.words[word]) : 0;
  if (index >= 1 && index <= size) return index - 1;
  const fault = `${quoted(line.words[word])} is not a ${word === 0 ? 'row' : 'column'} of the matrix`;
  throw faultAt(line, word, `${fault}. Write a whole number from 1 to ${size}.`);
}

function readValue(line: Line, wanted: Wanted): number {
  const last = line.words.length - 1;
  const word = line.words[last];
  const value = word.includes(',') ? NaN : cellNumber(word, '.');
  if (Number.isFinite(value) || (mayBeInfinite(wanted) && !Number.isNaN(value) && !/\d/.test(word))) return value;
  throw faultAt(line, last, `${quoted(word)} is not a finite number. Write it with a decimal point, as in -1.5e3.`);
}

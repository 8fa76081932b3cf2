import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { toRows } from '../../src/base/linalg/sparse.js';
import { parseMatrixFile } from '../../src/read/tables/index.js';

const matrix = (columns, rows) => ({ kind: 'matrix', columns, rows });
const vector = (columns) => ({ kind: 'vector', columns });
const read = (text, wanted, name = 'f') => toRows(parseMatrixFile(text, name).read(wanted).matrix);
const market = (kind, body) => `%%MatrixMarket matrix ${kind}\n% note\n\n${body}`;

describe('CSV', () => {
  test.each([
    '1.5,-2\n1234,0',
    ' 1.5 , -2 ,,\n\n,,,\n1234, 0,,\n',
    '1.5\t-2\t\n1234\t0\t\n',
    '1.5,\t-2\n1234,\t0',
    '   1.5e0  −2\n1.234D+3\u00a0 0',
    '1,5;–2\n1.234;0',
    '1,5 -2,0\n1234 0,0',
    'sep=;\n1,5;-2\n1\u00a0234;0',
    '"1.5","-2"\n"1,234",0',
    "1.5|-2\n1'234|0",
    '# note, 1\n1.5,-2 # first\n% note\n1234,0',
    'Costs; by plant\nExported,2024-01-31\n\n"coal\n(t)","gas, ""dry"""\n1.5,-2\n1234,0',
    'Cost table 1\nx1 x2\n1.5 -2\n1234 0',
    'name,x,y\nplant 1,1.5,-2\nplant 2,1234,0',
    ',,\n,x,y\n,1.5,-2\n,1234,0',
    '"","V1","V2"\n"1",1.5,-2\n"2",1234,0',
    'x,y,remark\n1.5,-2,checked\n1234,0,',
    ',0,1\n0,1.5,-2\n1,1234,0',
    '150%,-200 %\n123400%,0%',
    '$1.50,($2.00)\n"$1,234.00",$0',
    '1,5 €;2-\n１２３４;0',
    'name,x,y\n,-,%\na,1.5,-2\nb,1234,0',
    'name,x,y\n5%,1.5,-2\nrest,1234,0',
    '#1,1.5,-2\n#2,1234,0',
  ])('reads %j', (text) => {
    expect(read(text, matrix(2))).toEqual([
      [1.5, -2],
      [1234, 0],
    ]);
  });

  test.each([
    '4.5,2000',
    '4.5\n2000',
    '4,5\n2000',
    'cost\n4,5\n2 000,0',
    'c,4.5,2000',
    'a;4,5\nb;2000',
    'Costs for 2024\n4.5\n2000',
  ])('reads the vector %j', (text) => expect(read(text, vector(2))).toEqual([[4.5, 2000]]));

  test('only a bound may be infinite', () => {
    expect(read('−inf,1,Inf', { kind: 'bounds', columns: 3 })).toEqual([[-Infinity, 1, Infinity]]);
    expect(() => read('1,inf', vector(2))).toThrow('f:1:3: "inf" is infinite');
  });

  test.each([
    ['1,234;5\n6;7', matrix(2), '1:1: "1,234" is ambiguous'],
    ['5;1.234', matrix(2), '1:3: "1.234" is ambiguous'],
    ['1,234', vector(1), '1:1: "1,234" is ambiguous'],
    ['0,5\n1,7', vector(2), '1:1: "0,5" is ambiguous: its comma may follow a row number'],
    ['1.5;2\n3;4,5', matrix(2), '2:3: "4,5" has a decimal comma'],
    ['1,2x\n3,4', matrix(2), '1:3: "2x" is not a number'],
    ['abc,2\n3,4', matrix(2), '1:1: "abc" is not a number'],
    ['no data\t2\t3\n4\t5\t6', matrix(3), '1:1: "no data" is not a number'],
    ['O.5\n3', matrix(1), '1:1: "O.5" is not a number'],
    ['NaN,NaN\n3,4', matrix(2), '1:1: "NaN" is not a number'],
    ['1,2\n#REF!,4', matrix(2), '2:1: "#REF!" is not a number'],
    ['1,,3\n4,5,6', matrix(3), '1:3: this cell is empty'],
    ['1\t\t3', vector(2), '1:3: this cell is empty'],
    ['1,2\n3,', matrix(2), '2:1: this row has 1 cell'],
    ['a,1,\nb,3,4', matrix(2), '2:3: this row has 2 cells'],
    ['1,2\n1,0\n0,1', matrix(2, 2), '1:1: the file has 3 rows of 2 numbers but needs 2 rows of 2. Remove any'],
    ['1,2\n3,4', vector(4), '1:1: the file has 2 rows of 2 numbers but needs one row or one column of 4'],
    ['"x,y\n1,2\n3,"4"', matrix(2), '1:1: this quote is not closed'],
    ['n,x,y\na,,\nb,3,4', matrix(2), '2:1: this row has no numbers'],
    ['1,2\n3,abc', matrix(2), '2:3: "abc" is not a number'],
    ['2 million\n3 million', vector(2), '1:3: "million" is not a number'],
    ['1,1e999', matrix(2), '1:3: "1e999" is infinite or too large'],
    ['', matrix(2), '1:1: there are no numbers'],
  ])('refuses %j', (text, wanted, message) => expect(() => read(text, wanted)).toThrow(`f:${message}`));
});

describe('Matrix Market', () => {
  test.each([
    ['coordinate real general', '2 2 3\n1 2 1D+1\n2 1 −2\n1 2 1', [0, 11, -2, 0]],
    ['Coordinate Integer Symmetric', '2 2 2\n1 1 4\n2 1 3', [4, 3, 3, 0]],
    ['coordinate pattern skew-symmetric', '2 2 1\n2\t1', [0, -1, 1, 0]],
    ['array real general', '2 2\n1\n2\n3\n4', [1, 3, 2, 4]],
    ['array real symmetric', '2 2\n1\n2\n3', [1, 2, 2, 3]],
    ['array real skew-symmetric', '2 2\n5', [0, -5, 5, 0]],
  ])('reads %s', (kind, body, expected) => expect(read(market(kind, body), matrix(2)).flat()).toEqual(expected));

  test.each([
    ['coordinate complex general', '2 2 0', '1:34: "complex" is not supported'],
    ['coordinate real general', '1000000000000 2 0', '4:1: the matrix is over the limit of 5,000,000 rows'],
    ['coordinate real general', '2 2 1000000000000', '4:5: the matrix is over the limit of 50,000,000 entries'],
    ['coordinate real general', '2 3 0', '4:1: the file has 2 rows of 3 numbers but needs rows of 2'],
    ['coordinate real general', '2 2 2\n1 1 1', '4:5: the file has 1 entry but its size line needs 2'],
    ['coordinate real general', '2 2 1\n1 1 1\n2 2 1', '6:1: this entry is beyond the 1 stated'],
    ['coordinate real general', '2 2 1\n1 0 1', '5:3: "0" is not a column'],
    ['coordinate real general', '2 2 1\n1 1 1,234', '5:5: "1,234" is not a finite number'],
    ['coordinate real symmetric', '2 2 2\n2 1 1\n1 2 1', '6:1: entries lie on both sides'],
    ['coordinate real skew-symmetric', '2 2 1\n1 1 1', '5:1: a skew-symmetric matrix has zeros'],
    ['array real symmetric', '3 2', '4:3: a symmetric matrix must be square'],
  ])('refuses %s %j', (kind, body, message) => {
    expect(() => read(market(kind, body), matrix(2))).toThrow(`f:${message}`);
  });

  test('needs its first line', () => {
    expect(() => read('2 2 1\n1 1 1', matrix(3), 'A.MTX')).toThrow('A.MTX:1:1: this is not a Matrix Market file');
  });
});

test('any matrix survives being written and read', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const matrices = fc
    .integer({ min: 1, max: 4 })
    .chain((n) => fc.array(fc.array(number, { minLength: n, maxLength: n }), { minLength: 1, maxLength: 4 }));
  const check = (rows) => {
    const size = `${rows.length} ${rows[0].length}`;
    const table = (delimiter) => rows.map((row) => row.map((x) => x.toExponential()).join(delimiter)).join('\n');
    const entries = rows.flatMap((row, i) => row.map((value, j) => `${i + 1} ${j + 1} ${value}`));
    for (const text of [
      ...[',', '\t', '  ', ';'].map(table),
      `sep=;\n${table(';').replaceAll('.', ',')}`,
      market('coordinate real general', `${size} ${entries.length}\n${entries.join('\n')}`),
      market('array real general', `${size}\n${rows[0].flatMap((_, j) => rows.map((row) => row[j])).join('\n')}`),
    ]) {
      expect(read(text, matrix(rows[0].length))).toEqual(rows);
    }
  };
  fc.assert(fc.property(matrices, check), { seed: 1, numRuns: 200 });
});

test.each([
  'Title\n,x,y\na,1.5,"2"\nb,-3,4e1\n',
  '1,5;2\n3;4',
  '1 2',
  market('coordinate real symmetric', '2 2 2\n1 1 4\n2 1 3'),
  market('array real general', '2 1\n1\n2'),
])('damage to %j gives finite numbers or a located error', (text) => {
  const insert = fc.string({ unit: fc.constantFrom(...',;|"#%\n\t\x1b e019.-−x'), maxLength: 4 });
  const wanted = fc.constantFrom(matrix(2), matrix(1), matrix(2, 2), vector(2));
  const check = (position, cut, inserted, shape) => {
    let rows;
    try {
      rows = read(text.slice(0, position) + inserted + text.slice(position + cut), shape);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return void expect(error.message).toMatch(/^f:\d+:\d+: \P{Cc}+$/u);
    }
    expect(rows.every((row) => row.length === shape.columns && row.every(Number.isFinite))).toBe(true);
  };
  fc.assert(fc.property(fc.nat(text.length), fc.nat(8), insert, wanted, check), { seed: 2, numRuns: 1000 });
});

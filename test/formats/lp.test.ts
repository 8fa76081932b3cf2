import { expect, test } from 'vitest';
import { faultOf, notesOf, read } from './support.js';

/** `rest` starts on line 4. */
const file = (rest) => `Minimize\n x + y\nSubject To\n${rest}\nEnd\n`;

test.each([
  ['MINIMUM', 'such that', 'BOUND'],
  ['Minimise', 'ST.', 'Bounds'],
  ['min', 'st', 'General\nBinaries\nSemi-Continuous\nSOS\nbounds'],
  ['Minimize:', 'Subject To:', 'bounds \\ a comment'],
])('the keywords %j, %j and %j', async (sense, constraints, bounds) => {
  const problem = await read(`${sense} 2x\n${constraints}\n x >= 1\n${bounds}\n x <= 3\nend`, 'lp');
  expect(problem).toMatchObject({ c: [2], rows: [['c1', 1, [1], Infinity]], bounds: [[0, 3]] });
});

test('the objective adds up terms, constants and halved brackets', async () => {
  const problem = await read('max\n obj: 3 + x − 2e1 y + .5 * x\n - [ 4 x ^ 2 + 2 x*y + y * y ]/2 - 1\nend', 'lp');
  expect(problem).toMatchObject({ sense: 'maximize', constant: 2, c: [1.5, -20] });
  expect(problem.Q.flat()).toEqual([-4, -1, -1, -1]);
});

test.each([
  ['x + 2 y + 1 =< 1D+1', -Infinity, [1, 2], 9],
  ['-2 <= x\n - y <= 4', -2, [1, -1], 4],
  ['3 ≥ x', -Infinity, [1, 0], 3],
  ['x == -1', -1, [1, 0], -1],
  ['0 >= -1', -Infinity, [0, 0], 1],
])('the constraint %j', async (text, lower, a, upper) => {
  expect((await read(file(text), 'lp')).rows).toEqual([['c1', lower, a, upper]]);
});

test('unnamed rows avoid the names in use, and keywords may be variables', async () => {
  const { rows, names } = await read(file('x > 1\nc1: y < 2\nbin + end >= 1'), 'lp');
  expect(rows.map(([name]) => name)).toEqual(['c1_', 'c1', 'c3']);
  expect(names).toEqual(['x', 'y', 'bin', 'end']);
});

test.each([
  ['x Free', -Infinity, Infinity],
  ['-inf <= x', -Infinity, Infinity],
  ['x >= -1e30\nx <= 5\nx <= 6', -Infinity, 6],
  ['2 = x', 2, 2],
  ['x <= 4\n-1 <= y', 0, 4],
])('the bounds %j', async (lines, lower, upper) => {
  expect((await read(file(`Bounds\n${lines}`), 'lp')).bounds[0]).toEqual([lower, upper]);
});

test('crossed sides become rows that cannot be met', async () => {
  expect((await read(file('r: 5 <= x + y <= 3\nBounds\nx <= -1'), 'lp')).rows).toEqual([
    ['r', 5, [1, 1], Infinity],
    ['upper bound of r', -Infinity, [1, 1], 3],
    ['upper bound of x', -Infinity, [1, 0], -1],
  ]);
});

test.each([
  ['General\n x\nBinary\n y', /^5:2: integer .*"x", "y"/],
  ['x + bin >= 1\nGeneral\n bin', /integer .*"bin"/],
  ['Semis\n y', /semi-continuous .*"y"/],
  ['SOS\n s1: S1:: x:1 y:2', /\(SOS\).*"x", "y"/],
  ['on: x = 1 -> y <= 2', /indicator .*"on"/],
  ['General Constraints\n g: x = ABS ( y )', /^4:1: this section is not supported/],
  ['x >= 2 y', /^4:8: .*variables on the left/],
  ['1 <= x >= 0', /same way/],
  ['1,5x >= 2', /^4:1: .*decimal point/],
  ['1D+3 x >= 2', /exponent or a variable/],
  ['x/2 >= 2', /"x\/2" for one variable/],
  ['2(x + y) >= 2', /"\(x" for one variable/],
  ['x^2 <= 1', /in brackets/],
  ['Bounds:\n x >= -1', /section or a label/],
  ['End\nx >= 1', /^5:1: expected nothing after End/],
])('%j is refused', async (rest, message) => expect(await faultOf(file(rest), 'lp')).toMatch(message));

test.each([
  ['min\n [ x^2 ]\nend', /^3:1: expected "\/ 2"/],
  ['max\n [ x^2 ] / 2\nend', /not concave in "x"/],
  ['min\n 1e308 x + 1e308 x\nend', /overflow/],
  ['max: 3x + 2y;\nc1: x + y <= 4;', /lp_solve/],
  ['min\nend', /no variables/],
])('the file %j is refused', async (text, message) => expect(await faultOf(text, 'lp')).toMatch(message));

const PLAIN =
  'Minimize\n obj: x + 2 y\nSubject To\n c1: x + y >= 2\n c2: x - y <= 1\nBounds\n -1 <= x <= 3\n y <= 4\nEnd\n';

test.each([
  ['on one line', PLAIN.replaceAll('\n', ' ')],
  ['with C comments', `/* a \\ b\nEnd */${PLAIN.replace('c2:', '/* c9: x = 0 */ c2:')} \\ /* c`],
  ['with semicolons', PLAIN.replace(/([\dy])\n/g, '$1;\n').replace('2;', '2 ; the demand')],
  ['with a title', `Problem\n blend\n${PLAIN}`],
  [
    'with broken keywords and labels',
    PLAIN.replace('Subject To', 'Subject\nTo').replace('c2:', 'c2\n :').replace('>=', '> ='),
  ],
  ['with its objective last', PLAIN.replace(/^(.*\n.*\n)([^]*)End/, '$2$1End')],
])('a file %s reads as the plain one', async (_, text) => {
  expect(await read(text, 'lp')).toEqual(await read(PLAIN, 'lp'));
  expect(await notesOf(text, 'lp')).toEqual([]);
});

test.each(['st', 's.t.', 'gen', 'bin', 'int', 'end', 'bounds', 'sos', 'max', 'free', 'p_01_00:30:00', 'p_10:30'])(
  'a variable may be called %s, wherever it stands',
  async (name) => {
    const named = (x) =>
      `Minimize\n o:\n ${x}\n + y\nSubject To\n ${x} + y >= 2\n y -\n ${x}\n <= 1\n ${x} - y <= 7\nBounds\n ${x} free\n 1 <=\n ${x}\nEnd`;
    expect(await read(named(name), 'lp')).toEqual({ ...(await read(named('x'), 'lp')), names: [name, 'y'] });
  },
);

test('a label may hold a time of day, or touch a coefficient', async () => {
  const { rows } = await read(file('at_01_00:30:00: x >= 1\nc10:20 y >= 1'), 'lp');
  expect(rows).toEqual([
    ['at_01_00:30:00', 1, [1, 0], Infinity],
    ['c10', 1, [0, 20], Infinity],
  ]);
});

test.each([
  [
    file('a: x >= 1\na: y >= 1'),
    {
      rows: [
        ['a', 1, [1, 0], Infinity],
        ['a_2', 1, [0, 1], Infinity],
      ],
    },
    /^test:5:1: "a" names two rows/,
  ],
  [
    file('x <= 1 - y >= 5'),
    {
      rows: [
        ['c1', -Infinity, [1, 0], 1],
        ['c2', 5, [0, -1], Infinity],
      ],
    },
    /^test:4:8: a new constraint/,
  ],
  [file('st + x >= 1'), { names: ['x', 'y', 'st'] }, /"st" is read as a variable/],
  [file('flow/2 >= 1'), { names: ['x', 'y', 'flow/2'] }, /one variable's name/],
  [file('Bounds\n x <= -1'), { names: ['x', 'y'] }, /^test:5:2: the lower bound of "x", 0, is above/],
  ['min\n x\nst\n x >= 1', { rows: [['c1', 1, [1], Infinity]] }, /no End/],
  ['max\n x - 3 [ x^2 ] / 2\nend', { Q: [[-3]], constant: 0 }, /3 is taken to multiply/],
  ['max\n x\n\\* constant term = -2.5 *\\\nend', { constant: -2.5 }, /constant -2.5/],
  ['min\n [ 0.666666 x^2 + 2.666668 x*y + 2.666666 y^2 ] / 2\nend', { names: ['x', 'y'] }, /indefinite in "x", "y"/],
])('%j is read, with a word on how', async (text, problem, note) => {
  expect(await read(text, 'lp')).toMatchObject(problem);
  expect(await notesOf(text, 'lp')).toEqual([expect.stringMatching(note)]);
});

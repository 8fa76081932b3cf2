import { expect, test } from 'vitest';
import { standardFormatOf } from '../../src/read/solver-files/index.js';
import { faultOf, notesOf, read } from './support.js';

const HEAD = 'ROWS\n N cost\n L cap\nCOLUMNS\n x cost 1 cap 2\n y cap 3\n';
/** `rest` starts on line 7. */
const file = (rest, before = '') => `${before}${HEAD}${rest}\nENDATA\n`;
const mps = (rest, before) => read(file(rest, before), 'mps');

test.each([
  ['L', 2, 3, 5],
  ['L', -2, 3, 5],
  ['G', 2, 5, 7],
  ['G', -2, 5, 7],
  ['E', 2, 5, 7],
  ['E', -2, 3, 5],
  ['E', 1e30, 5, Infinity],
])('a row of type %s with range %d', async (type, range, lower, upper) => {
  const text = file(`RHS\n cap 5\nRANGES\n R cap ${range}`).replace(' L ', ` ${type} `);
  expect((await read(text, 'mps')).rows).toEqual([['cap', lower, [2, 3], upper]]);
});

test.each([
  ['UP B x 4', 0, 4],
  ['UP x 0', 0, 0],
  ['UP B x -4\n MI B x', -Infinity, -4],
  ['LO B x −1D+1\n up B x 1d3', -10, 1000],
  ['FX B x 2', 2, 2],
  ['FR x', -Infinity, Infinity],
  ['FR x 0', -Infinity, Infinity],
  ['FR B x 0\n UP B x 1', -Infinity, 1],
  ['MI B x', -Infinity, Infinity],
  ['PL B x', 0, Infinity],
  ['LO B x -Inf\n UP B x 1e20', -Infinity, Infinity],
  ['UP B x 4 $ why\n UP OTHER x 9', 0, 4],
])('the bounds %j', async (lines, lower, upper) => {
  expect((await mps(`BOUNDS\n ${lines}`)).bounds[0]).toEqual([lower, upper]);
});

test('crossed bounds become a row that cannot be met', async () => {
  const { bounds, rows } = await mps('BOUNDS\n UP B x -4\n LO B x 0');
  expect(bounds[0]).toEqual([0, Infinity]);
  expect(rows[1]).toEqual(['upper bound of x', -Infinity, [1, 0], -4]);
});

test('OBJNAME picks the objective, whose right-hand side is minus the constant', async () => {
  const text = 'objname\n b\nobjsense\nmax\nrows\nn a\nn b\ncolumns\nx a 1 b 2\nrhs\nRHS a 3 b 4\nNEXT b 9\nendata';
  expect(await read(text, 'mps')).toMatchObject({ sense: 'maximize', c: [2], constant: -4, rows: [] });
});

test.each(['QUADOBJ\n y x 1', 'QSECTION cost\n x y 1', 'QSECTION\n x y 1\n y x 1', 'QMATRIX\n x y 1\n y x 1'])(
  'Q from %j',
  async (start) => expect((await mps(`${start}\n x x 2\n y y 4`)).Q.flat()).toEqual([2, 1, 1, 4]),
);

const FIXED = `ROWS
 N  COST      $ in euros
 G  ROW 1
COLUMNS
    COL 1     COST               1.5   $ a remark
              ROW 1               2.                                    CARD0006
ENDATA`;

test('fixed MPS has spaces in names, continuations, comments and card numbers', async () => {
  expect(await read(FIXED, 'mps')).toMatchObject({ names: ['COL 1'], c: [1.5], rows: [['ROW 1', 0, [2], Infinity]] });
  expect(await faultOf(FIXED.replace('1.5', '1.x'), 'mps')).toMatch(/^5:34: expected a number/);
});

test.each([
  ['    z cap 1   cost      2', /^7:1: .*fixed MPS and another as free/],
  ['    x         cap       2x', /^7:25: expected a number/],
])('an aligned file with the line %j is refused', async (line, message) => {
  const text = `ROWS\n N  cost\n L  cap\nCOLUMNS\n    x         cost      1\n*\n${line}\nENDATA`;
  expect(await faultOf(text, 'mps')).toMatch(message);
});

test.each([
  [" M 'MARKER' 'INTORG'\n i cap 1\n j cap 1\n M 'MARKER' 'INTEND'\n z cap 1", /^8:1: integer .*: "i", "j"\./],
  ['BOUNDS\n BV B x\n UI OTHER y 3', /^8:2: integer .*"x", "y"/],
  ['BOUNDS\n SC B y 3', /semi-continuous .*"y"/],
  ['SOS\n S1 SOS s 1\n s x 1\n y:2', /\(SOS\).*"x", "y"/],
  ['INDICATORS\n IF cap x 1', /indicator .*"cap"/],
  ['QUADOBJ\n x x 1 y 2\n y y 1', /^7:1: .*not convex in "x", "y"/],
  ['QUADOBJ\n x y 1\n y x 1', /^9:1: .*both triangles/],
  ['QMATRIX\n x x 1\n x y -1', /^9:1: .*no equal/],
  ['OBJNAME capp', /^7:9: "capp" is not listed under ROWS. Did you mean "cap"/],
  ['RHS\n R cap 1,5', /^8:8: .*decimal point/],
  ['RHS\n R cap -1e30', /^8:1: "cap" would have to be infinite/],
  ['BOUNDS\n XX B x 1', /not a bound type/],
  ['BOUNDS\n UP B x', /expected a number/],
  ['BOUND\n UP B x 1', /^7:1: .*Did you mean BOUNDS/],
  ['OBJSENSE', /has no value/],
])('%j is refused', async (rest, message) => expect(await faultOf(file(rest), 'mps')).toMatch(message));

test.each([
  ['* note\n\nNAME a', '', 'mps'],
  ['\\ note', '.txt', 'lp'],
  ['Maximize\n x', '', 'lp'],
  ['', '.qps', 'mps'],
  ['name: a', '', undefined],
  ['minimize : x', '', undefined],
  ['NAME a', '.yaml', undefined],
])('the format of %j with extension %j', (text, extension, format) => {
  expect(standardFormatOf(text, extension)).toBe(format);
});

const cap = (upper, a = [2, 3]) => ({ rows: [['cap', -Infinity, a, upper]] });

test.each([
  ['RHS\n A cap 1\n B cap 2', cap(1), /^test:9:2: the RHS set "B" restates .* ignored/],
  [
    'BOUNDS\n UP B x 1\n UP C y 2\n LO B y 1',
    {
      bounds: [
        [0, 1],
        [1, 2],
      ],
    },
    /set "C" only adds to "B"/,
  ],
  [
    'BOUNDS\n UP B x 1\n UP C y 2\n UP C x 5',
    {
      bounds: [
        [0, 1],
        [0, Infinity],
      ],
    },
    /set "C" restates/,
  ],
  [
    'BOUNDS\n UP B x 1\n UP B x 2',
    {
      bounds: [
        [0, 1],
        [0, Infinity],
      ],
    },
    /second value for "x". The first counts/,
  ],
  [
    'BOUNDS\n FR B x\n UP B x 2',
    {
      bounds: [
        [-Infinity, 2],
        [0, Infinity],
      ],
    },
    /replaces an infinite bound/,
  ],
  [
    'BOUNDS\n UP B x -4',
    { rows: [expect.anything(), ['upper bound of x', -Infinity, [1, 0], -4]] },
    /^test:8:1: .*default lower bound 0/,
  ],
  ['BOUNDS\n UP B z 4', { names: ['x', 'y', 'z'] }, /"z" is not listed under COLUMNS/],
  ['RHS\n R cap 1 cap 2', cap(1), /second value for "cap"/],
  ['RHS\n R capp 1', cap(0), /^test:8:4: "capp" is not listed under ROWS.*Did you mean "cap"/],
  ['RHS\n R cost 7', { constant: -7 }, /GLPK would add 7/],
  [' y cap 9', cap(0), /second value for "y" in "cap"/],
  [
    'ENDATA\nNAME again\nQUADOBJ\n x x 1',
    {
      Q: [
        [1, 0],
        [0, 0],
      ],
    },
    /QUADOBJ comes after ENDATA. It is read/,
  ],
  ['ENDATA\nRHS\n R cap 1\nQUADOBJ\n x x 1', { ...cap(0), Q: undefined }, /RHS comes after ENDATA.* ignored/],
  ['*SENSE:Maximize', { sense: 'maximize', c: [1, 0] }, /^test:7:1: only this comment/],
])('%j is read, with a word on how', async (rest, problem, note) => {
  expect(await mps(rest)).toMatchObject(problem);
  expect(await notesOf(file(rest), 'mps')).toEqual([expect.stringMatching(note)]);
});

test('a habit of every line is told five times, and then counted', async () => {
  const notes = await notesOf(
    file(`BOUNDS\n${Array.from({ length: 100 }, (_, j) => ` UP B z${j} 1`).join('\n')}`),
    'mps',
  );
  expect(notes).toHaveLength(5);
  expect(notes[4]).toContain('95 more places');
});

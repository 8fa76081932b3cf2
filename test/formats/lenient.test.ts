// The expected readings are those of HiGHS 1.15, or of GLPK 5.0 for "x/2".
import { expect, test } from 'vitest';
import { faultOf, notesOf, read } from './support.js';

const lp = (objective, rows = 'c: x + y >= 6', rest = '') => `${objective}\nSubject To\n ${rows}\n${rest}End\n`;
const MIN = 'Minimize\n a: x + 2 y';
const MAX = 'Maximize\n b: 3 x + y + z';
const mps = ({ rows = '', columns = '', rest = '' }) =>
  `NAME t\nROWS\n N obj\n G c\n${rows}COLUMNS\n x obj 1 c 1\n y obj 2 c 1\n${columns}RHS\n r c 6\n${rest}ENDATA\n`;
const square = (entries) => mps({ rest: `QUADOBJ\n x x 4\n${entries} y y 4\n` });

test.each([
  ['lp', lp(MIN, 'c: 2 x 3 y >= 6'), lp(MIN, 'c: 2 x + 3 y >= 6'), /4:9: no sign stands before "3"/],
  ['lp', lp('Minimize\n x\n 2 y'), lp(MIN), /3:2: no sign/],
  ['lp', lp('Min\n x [ 2 x^2 4 y^2 ] / 2'), lp('Min\n x + [ 2 x^2 + 4 y^2 ] / 2'), /no sign/],
  ['lp', lp(`${MAX}\n${MIN}`), lp(MIN), /1:1: the file has two objectives/],
  ['lp', lp(MIN, undefined, `${MAX}\n`), lp(MIN), /5:1: the file has two objectives/],
  ['mps', mps({ rows: ' L c\n' }), mps({}), /5:4: "c" names two rows/],
  ['mps', mps({ rest: 'BOUNDS\n UP b x 4 tons a day\n' }), mps({ rest: 'BOUNDS\n UP b x 4\n' }), /"tons a day"/],
  ['mps', mps({ rest: 'BOUNDS\n UP x 4 tons\n' }), mps({ rest: 'BOUNDS\n UP b x 4\n' }), /"tons" after/],
  ['mps', square(' x y 1\n y x 2\n'), square(' x y 3\n'), /two values are added/],
])('%s file %# reads as its clean form, with a warning', async (format, text, clean, note) => {
  expect(await read(text, format)).toEqual(await read(clean, format));
  expect((await notesOf(text, format))[0]).toMatch(note);
});

test.each(['flow(a', 'b)', 'x/2'])('%s is a name, with a warning', async (name) => {
  const text = lp(`Minimize\n x + 3 ${name}`, `c: x + 2 ${name} >= 6`);
  expect(await read(text, 'lp')).toMatchObject({ names: ['x', name], c: [1, 3] });
  expect(await notesOf(text, 'lp')).toEqual([expect.stringContaining("one variable's name")]);
});

test.each([
  ['lp', lp(MIN, 'c: 2(x + y) >= 6'), /"\(x" for one variable/],
  ['lp', lp(MIN, 'c: x/2 + y >= 6'), /"x\/2" for one variable/],
  ['lp', lp(MIN, 'c: 1 000 x >= 6'), /^4:7: expected <=/],
  ['lp', lp(MIN, undefined, 'Bonds\n x <= 4\n'), /expected <=/],
  ['lp', lp(MIN, 'c: x + y 6\n d: x >= 1'), /^4:11: expected <=/],
  ['lp', lp(`${MIN}\n${MIN}`), /^3:1: a second objective/],
  ['mps', mps({ rows: ' L c\n', columns: ' y c 5\n' }), /"c" names two rows/],
  ['mps', mps({ rest: 'BOUNDS\n UP b x 4 y 5\n' }), /end of the bound/],
  ['mps', mps({ rest: 'BOUNDS\n UP b x 4 000\n' }), /end of the bound/],
  ['mps', square(' x y 1\n y x 1\n'), /name the section QMATRIX/],
])('%s file %# is plainly meant otherwise, and is refused', async (format, text, fault) => {
  expect(await faultOf(text, format)).toMatch(fault);
});

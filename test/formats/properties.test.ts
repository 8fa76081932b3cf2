import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TextError } from '../../src/read/document.js';
import { standardFormatOf } from '../../src/read/solver-files/index.js';
import { faultOf, notesOf, read } from './support.js';
import { models, NAMES, styles, WRITERS } from './writers.js';

const PIECES = ['', ' ', '\n', '\t', '-', '*', '$', '\\', '[', ']', '^', ':', '<=', '=', '0', '1e308', '1e999', '-inf']
  .concat([
    'NaN',
    '1,5',
    '\u001b',
    '__proto__',
    "'MARKER' 'INTORG'",
    '\nRANGES\n',
    '\nROWS\n',
    '\nbin\n',
    '\nEnd\n',
    '\n N ',
  ])
  .map((piece) => fc.constant(piece));
const edits = fc.array(fc.tuple(fc.nat(9999), fc.nat(6), fc.oneof(...PIECES)), { minLength: 1, maxLength: 3 });

describe.each(WRITERS)('$kind', ({ kind, format, write }) => {
  const model = models(NAMES[kind]);

  test('a written model reads back the same', () =>
    fc.assert(
      fc.asyncProperty(model, styles, async (written, style) => {
        const text = write(written, style);
        expect(standardFormatOf(text, '')).toBe(format);
        expect(await read(text, format)).toEqual({ ...written });
      }),
      { seed: 1, numRuns: 200 },
    ));

  test('a damaged file gives a valid problem or a located error', () =>
    fc.assert(
      fc.asyncProperty(model, styles, edits, async (written, style, changes) => {
        const text = changes.reduce(
          (old, [at, cut, piece]) => old.slice(0, at % old.length) + piece + old.slice((at % old.length) + cut),
          write(written, style),
        );
        const result = await read(text, format).catch((error) => error);
        if (result instanceof Error) {
          expect(result).toBeInstanceOf(TextError);
          expect(result.offset >= 0 && result.offset <= text.length).toBe(true);
          expect(result.message).not.toMatch(/\p{Cc}|undefined/u);
          return;
        }
        const { constant, c, Q = [], bounds, rows } = result;
        expect([constant, c, Q, rows.map((row) => row[2])].flat(3).every(Number.isFinite)).toBe(true);
        for (const [low, high] of [...bounds, ...rows.map((row) => [row[1], row[3]])]) {
          expect(low <= high && low < Infinity && high > -Infinity).toBe(true);
        }
      }),
      { seed: 2, numRuns: 500 },
    ));

  test('a file cut short anywhere is an error, or says that it may be', async () => {
    const text = write(...fc.sample(fc.tuple(model, styles), { seed: 3, numRuns: 1 })[0]);
    for (let length = 0; length < text.length; length++) {
      const said = await notesOf(text.slice(0, length), format).catch((error) => error);
      if (format === 'mps' || said instanceof Error) expect(said).toBeInstanceOf(TextError);
      else expect(said.join()).toContain('may have been cut short');
    }
  });
});

test.each([' ', '\n', '1', '-', 'x', '[', 'x[', '\t', '* ', ' MARKER', '/*', '; x', '1:', 'st '])(
  'a long run of %j is no hang',
  async (piece) => {
    const run = piece.repeat(100_000);
    await faultOf(`ROWS\n N c\nCOLUMNS\n x c ${run}!`, 'mps');
    await faultOf(`min\n x\nst\n${run}!`, 'lp');
  },
);

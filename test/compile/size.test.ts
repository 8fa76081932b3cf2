import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compile } from '../../src/api/pipeline.js';
import { reportFailure } from '../../src/cli/exit.js';
import { spiceNumber, statement } from '../../src/export/spice-text.js';
import { loadModel, withSettings } from '../support/on-node.js';

function planToCompile(variables, dynamics) {
  const problem = { variables, objective: [{ type: 'squares', b: 1 }], dynamics };
  return withSettings({}, async (settings) => (await compile(await loadModel(problem), settings, 'compile')).plan);
}

test('a large circuit without an end time gets an estimate, and a note that says so', async () => {
  const { tEnd, reference, context } = await planToCompile(10_000, { alpha: 4 });
  expect({ tEnd, reference }).toEqual({ tEnd: 401, reference: undefined });
  expect(context.warnings).toEqual([{ code: 'end-estimated', t: 401 }]);
});

test('a stated end is kept, and a small problem is still run until it settles', async () => {
  expect(await planToCompile(10_000, { tEnd: 7 })).toMatchObject({ tEnd: 7, context: { warnings: [] } });
  const { tEnd, reference, context } = await planToCompile(3, {});
  expect(reference.times.at(-1)).toBe(tEnd);
  expect(context.warnings).toEqual([]);
});

test('every number is rounded to twelve digits, and written without spare zeros', () => {
  const digits = fc
    .tuple(fc.integer(), fc.integer({ min: -16, max: 4 }))
    .map(([whole, power]) => Number(`${whole}e${power}`));
  const edges = fc
    .constantFrom(1e-3, 1e6, 999_999, 100)
    .chain((edge) => fc.double({ min: edge * (1 - 1e-11), max: edge * (1 + 1e-11), noNaN: true }));
  const numbers = fc.oneof(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), digits, edges);
  fc.assert(
    fc.property(numbers, (value) => {
      const text = spiceNumber(value);
      expect(Number(text)).toBe(Number(value.toPrecision(12)) + 0);
      expect(text).toMatch(/^-?\d{1,6}(\.\d*[1-9])?(e-?\d+)?$/);
    }),
    { numRuns: 3000, seed: 1 },
  );
});

test('a statement of 300,000 words keeps them all, on lines that fit', () => {
  const words = Array.from({ length: 300_000 }, (_, i) => `v(n${i})`);
  const text = statement(words);
  expect(text.replaceAll('\n+', '') === words.join(' ')).toBe(true);
  expect(text.split('\n').filter((line) => line.length > 110)).toEqual([]);
});

test('a text that is too long for Node is reported as too large a problem', async () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const error = await (async () => 'x'.repeat(2 ** 29))().catch((thrown) => thrown);
  expect(reportFailure(error)).toBe(2);
  expect(write).toHaveBeenCalledWith(expect.stringMatching(/over the 512 MiB.*Make the problem smaller/));
});

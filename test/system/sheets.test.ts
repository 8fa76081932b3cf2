import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { drawSheets } from '../../src/draw/sheets/index.js';
import { drawnDesign } from '../draw/boards.js';
import { NO_FAULTS, sheetFaults } from '../draw/sheet-faults.js';
import { circuitFor, frozen } from '../draw/support.js';

const EXAMPLES = readdirSync(new URL('../../examples', import.meta.url)).map((file) => file.replace(/\.\w+$/, ''));

describe.each(EXAMPLES)('the sheets of %s', (example) => {
  it.each([['rising'], ['frozen', frozen]])('match the netlists and are clear, with %s gains', async (_, tune) => {
    const design = await drawnDesign(example, tune, 3);
    for (const view of ['blocks', 'parts']) expect(await sheetFaults(view, design)).toEqual(NO_FAULTS);
  });
});

it('draws every block of the largest example in under 10 s', async () => {
  const circuit = await circuitFor('consensus-basis-pursuit');
  const start = performance.now();
  expect(drawSheets('blocks', { ideal: circuit }).length).toBeGreaterThan(10);
  expect(performance.now() - start).toBeLessThan(10_000);
});

import { describe, expect, it } from 'vitest';
import { compile } from '../../src/api/pipeline.js';
import { drawSheets } from '../../src/draw/sheets/index.js';
import { drawnDesign } from '../draw/boards.js';
import { NO_FAULTS, sheetFaults } from '../draw/sheet-faults.js';
import { circuitFor, frozen } from '../draw/support.js';
import { choosePartSet, loadModel, quickExampleFiles, withSettings } from '../support/on-node.js';
import { designFor } from '../support/pipeline.js';

const EXAMPLES = quickExampleFiles().map(([name]) => name);

describe.each(EXAMPLES)('the sheets of %s', (example) => {
  // These frozen gains ignore a problem's units. On a logarithm of milliwatts they are too stiff to choose a time constant.
  const gains = example === 'water-filling' ? [['rising']] : [['rising'], ['frozen', frozen]];
  it.each(gains)('match the netlists and are clear, with %s gains', async (_, tune) => {
    const design = await drawnDesign(example, tune, 3);
    for (const view of ['blocks', 'parts']) expect(await sheetFaults(view, design)).toEqual(NO_FAULTS);
  });
});

it('draws a cone, a logarithm and live coefficients as their netlists have them', async () => {
  const problem = {
    inputs: [{ name: 'a', min: 1, max: 2, value: [1.5, 1.2] }],
    variables: { x: 2, t: 1 },
    minimize: 'sum_squares(a .* x - 1) + a[1]*a[2]*t - log(x[1]) - entr(x[2])',
    constraints: ['norm(x) <= t', 'sum(exp(x)) <= 4'],
  };
  const { plan } = await withSettings({ level: 'parts' }, async (settings) =>
    compile(await loadModel(problem), settings),
  );
  const design = await designFor(plan, await choosePartSet());
  expect(design.ideal.graph.blocks.map(({ curve }) => curve?.shape)).toContain('log');
  for (const view of ['blocks', 'parts']) expect(await sheetFaults(view, design)).toEqual(NO_FAULTS);
});

it('draws every block of the largest example in under 10 s', async () => {
  const circuit = await circuitFor('consensus-basis-pursuit');
  const start = performance.now();
  expect(drawSheets('blocks', { ideal: circuit }).length).toBeGreaterThan(10);
  expect(performance.now() - start).toBeLessThan(10_000);
});

import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { coreScript, expectDispatchSolved, packagedFiles, storedNetlist } from '../browser/bundle.js';

const DECIMAL = /\d+\.\d+/g;

test('the core solves an example in Chromium', async () => {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: await coreScript() });
  const netlist = expectDispatchSolved(await page.evaluate((files) => globalThis.runCore(files), packagedFiles()));

  // JavaScript leaves the last bit of Math.pow and Math.exp to each engine, which can reach a tuned gain's twelfth digit.
  expect(netlist.replace(DECIMAL, '#')).toBe(storedNetlist().replace(DECIMAL, '#'));
  const stored = storedNetlist().match(DECIMAL);
  netlist.match(DECIMAL).forEach((digits, k) => expect(digits / stored[k]).toBeCloseTo(1, 10));
});

import { chromium } from 'playwright-core';
import { onTestFinished, test } from 'vitest';
import { coreScript, expectDispatchSolved, packagedFiles } from '../browser/bundle.js';

test('the core solves an example in Chromium', async () => {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: await coreScript() });
  expectDispatchSolved(await page.evaluate((packaged) => globalThis.runCore(packaged), packagedFiles()));
});

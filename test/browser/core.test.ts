import { createContext, runInContext } from 'node:vm';
import { expect, test } from 'vitest';
import { coreScript, expectDispatchSolved, packagedFiles, storedNetlist } from './bundle.js';

// test/system/browser.test.ts runs the same script in Chromium.
test('the core, bundled for a browser, solves an example with only the globals of the web', async () => {
  const web = { AbortController, AbortSignal, TextDecoder, TextEncoder, clearTimeout, performance, setTimeout };
  const context = createContext(web);
  runInContext(await coreScript(), context);
  expect(expectDispatchSolved(await context.runCore(packagedFiles()))).toBe(storedNetlist());
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../src/host/node/write.js';
import { scratchFolder } from '../support/cli.js';

test.each(['\n', ''])('a long text is written whole, with its lines ending in %j', (end) => {
  const path = join(scratchFolder(), 'long.txt');
  const text = Array.from({ length: 200_000 }, (_, i) => `𝛌${i}`).join(end);
  writeFiles([{ path, text }]);
  expect(readFileSync(path, 'utf8') === text).toBe(true);
});

// The linter's rules on layers and on Node must be able to fail.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/host/node/package.js';
import { scratchFolder } from '../support/cli.js';

const TARGETS = ['src/api/a.ts', 'src/base/a.ts', 'src/index.ts', 'sim/node/a.ts'];

function cruise(path, text) {
  const cwd = scratchFolder();
  for (const [file, content] of [...TARGETS.map((target) => [target, 'export type A = 1;']), [path, text]]) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), content);
  }
  const args = ['src', 'sim', '--config', packagePath('.dependency-cruiser.cjs')];
  return spawnSync(packagePath('node_modules/.bin/depcruise'), args, { cwd, encoding: 'utf8' });
}

test.each([
  ['src/tune/b.ts', "import '../api/a.js';", 'upward-from-tune'],
  ['src/tune/b.ts', "import type { A } from '../api/a.js';", 'upward-from-tune'],
  ['src/tune/b.ts', "await import('../api/a.js');", 'upward-from-tune'],
  ['src/tune/b.ts', "type B = typeof import('../api/a.js');", 'upward-from-tune'],
  ['src/tune/b.ts', "export * from '../index.js';", 'upward-from-tune'],
  ['src/tune/b.ts', "import 'node:fs';", 'node-module-in-core'],
  ['src/tune/b.ts', "import '../../sim/node/a.js';", 'node-host-in-core'],
  ['src/other/b.ts', "import '../base/a.js';", 'folder-is-no-layer'],
  ['sim/b.ts', "import '../src/base/a.js';", 'sim-imports-src'],
])('%s may not say %s', (path, text, rule) => {
  const { status, stdout } = cruise(path, text);
  expect(stdout).toContain(rule);
  expect(status).not.toBe(0);
});

test('an import that runs downward passes', () => {
  expect(cruise('src/tune/b.ts', "import '../base/a.js';").status).toBe(0);
});

test("Node's globals are refused in the core, and allowed in its host", async () => {
  const eslint = new ESLint({ cwd: packagePath() });
  const text = 'export const a = [Buffer, process, setImmediate, globalThis.process, import.meta.dirname];\n';
  const faultsIn = async (file) => (await eslint.lintText(text, { filePath: packagePath(file) }))[0].errorCount;
  expect(await faultsIn('src/base/errors.ts')).toBe(5);
  expect(await faultsIn('src/host/node/index.ts')).toBe(0);
});

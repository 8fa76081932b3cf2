import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/host/node/package.js';
import { scratchFolder } from '../support/cli.js';

const QUIET = ['--no-audit', '--no-fund', '--prefer-offline'];
const root = mkdtempSync(join(tmpdir(), 'apdmd-package-'));
const [origin, clone] = [join(root, 'origin'), join(root, 'clone')];

function run(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

function expectBuild(cwd: string, command: string, ...args: string[]) {
  expect(run(cwd, command, ...args, 'build', 'box-qp', '-o', 'out')).toContain('agree: yes');
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual([
    '.apdmd-files.json',
    'circuit.cir',
    'report.html',
    'report.json',
    'schematic.svg',
    'sheets',
  ]);
  expect(JSON.parse(readFileSync(join(cwd, 'out/report.json'), 'utf8')).engines.spice.objective).toBeCloseTo(-1.36, 2);
}

function projectWith(dependency: string) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run(folder, 'npm', 'install', ...QUIET, dependency);
  return folder;
}

// A repository of the working tree, so that changes are tested before they are committed.
beforeAll(() => {
  const listing = run(packagePath(), 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listing.split('\0').filter((file) => file && existsSync(packagePath(file)))) {
    cpSync(packagePath(file), join(origin, file));
  }
  run(origin, 'git', 'init');
  run(origin, 'git', 'add', '.');
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  run(origin, 'git', ...settings.flatMap((change) => ['-c', change]), 'commit', '-m', 'Snapshot');
  run(root, 'git', 'clone', origin, clone);
  run(clone, 'npm', 'ci', ...QUIET);
}, 900_000);

afterAll(() => rmSync(root, { recursive: true, force: true }));

test('the main job runs in a fresh clone', () => {
  const command = join(clone, 'dist/src/cli/main.js');
  const compiledAt = statSync(command).mtimeMs;
  expect(run(clone, command, 'examples')).toContain('box-qp');
  expectBuild(clone, 'npx', '--offline', 'apdmd');
  expect(statSync(command).mtimeMs, 'npx must not compile again').toBe(compiledAt);
});

const CONSUMER = `
import { check, examples, InputError, solve, type CheckResult, type Options } from 'apdmd';

const options: Options = { tEnd: 5 };
const result: CheckResult = await check('box-qp', options);
// @ts-expect-error The types refuse an unknown engine, as the library does.
const refusal: unknown = await solve('box-qp', { engine: 'euler' }).catch((error: unknown) => error);
// @ts-expect-error Internals cannot be imported.
const hidden: boolean = await import('apdmd/dist/src/read/load.js').then(() => false, () => true);
console.log(result.agree, refusal instanceof InputError, hidden, examples().length > 0);
`;

test('a packed tarball gives the command, and the library with its types', () => {
  const [{ filename }] = Object.values<{ filename: string }>(JSON.parse(run(clone, 'npm', 'pack', '--json')));
  const project = projectWith(join(clone, filename));
  expectBuild(project, join(project, 'node_modules/.bin/apdmd'));

  writeFileSync(join(project, 'main.ts'), CONSUMER);
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--listFiles'];
  const read = run(project, packagePath('node_modules/.bin/tsc'), ...flags, 'main.ts');
  expect(read).toContain('apdmd/dist/src/api/options.d.ts');
  expect(read).not.toMatch(/apdmd\/dist\/src\/(problem|dynamics|compile|check)\//);
  expect(run(project, process.execPath, 'main.js')).toBe('true true true true\n');
});

test('a git URL gives the command', () => {
  const project = projectWith(`git+${pathToFileURL(origin)}`);
  expectBuild(project, join(project, 'node_modules/.bin/apdmd'));
});

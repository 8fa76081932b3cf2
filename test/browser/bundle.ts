import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { rolldown } from 'rolldown';
import { expect } from 'vitest';
import { packagePath } from '../../src/host/node/package.js';
import { expectOptimum, optimumOf } from '../tuning/support.js';

const noNode = {
  name: 'no-node',
  resolveId(id, importer) {
    if (isBuiltin(id)) throw new Error(`${importer} needs Node's ${id}`);
  },
};

/** The whole core as one script, with nothing of Node's filled in. It defines `runCore`. */
export async function coreScript() {
  const input = packagePath('test/browser/entry.js');
  const bundle = await rolldown({ input, platform: 'browser', plugins: [noNode] });
  return (await bundle.generate({ format: 'iife', codeSplitting: false })).output[0].code;
}

export function packagedFiles() {
  const paths = ['examples', 'templates'].flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true }).map((path) => `${folder}/${path}`),
  );
  const files = paths.filter((path) => path.includes('.'));
  return Object.fromEntries(files.map((path) => [path, readFileSync(packagePath(path), 'utf8')]));
}

export const storedNetlist = () => readFileSync(packagePath('netlists/dispatch.cir'), 'utf8');

/** Returns the netlist. */
export function expectDispatchSolved(json) {
  const { rk45, blocks, netlist, sheet, tried } = JSON.parse(json);
  for (const solution of [rk45, blocks]) expectOptimum(solution, optimumOf('dispatch'));
  expect(sheet).toContain('OPA4197');
  expect(tried).toMatchObject({ runs: 2, passed: 2 });
  return netlist;
}

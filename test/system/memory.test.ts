import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { leastMemory } from '../../src/api/memory.js';
import { packagePath } from '../../src/host/node/package.js';
import { InputError, netlist } from '../../src/index.js';
import { apdmd, expectFailure, scratchFolder, smallProblem } from '../support/cli.js';
import { loadModel } from '../support/on-node.js';

const withHeap = (mebibytes: number) => ({ NODE_OPTIONS: `--max-old-space-size=${mebibytes} --max-semi-space-size=1` });

/** The machine seems to have this much memory. */
function withMachine(mebibytes: number) {
  const preload = join(scratchFolder(), 'machine.cjs');
  const script = `require('node:os').totalmem = () => ${mebibytes} * 2 ** 20; require('node:module').syncBuiltinESMExports();`;
  writeFileSync(preload, script);
  return { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
}

test('a problem over the heap limit is refused, with the limit and the fix', async () => {
  const run = await apdmd(['netlist', '-'], { input: smallProblem(200_000), env: withHeap(100) });
  expectFailure(
    run,
    2,
    /needs at least [\d,]+ MiB, which is over Node's heap limit of 103 MiB.*--max-old-space-size=\d+/,
  );
});

test('the need depends on the command and the level', async () => {
  const run = (...args) => apdmd([...args, '-'], { input: smallProblem(30_000), env: withHeap(40) });
  expect(await run('solve', '--level', 'parts')).toMatchObject({ code: 0 });
  const needs = [await run('netlist'), await run('netlist', '--level', 'parts')].map(({ stderr }) =>
    Number(/at least (\d+) MiB/.exec(stderr)[1]),
  );
  expect(needs[1]).toBeGreaterThan(needs[0]);
});

test("a problem over the machine's memory is refused, whatever the heap limit", async () => {
  const run = await apdmd(['netlist', '-'], { input: smallProblem(200_000), env: withMachine(250) });
  expectFailure(run, 2, /needs at least [\d,]+ MiB, which is over this machine's limit of 250 MiB.*more memory/);
});

test.runIf(process.platform === 'linux')("a run that outgrows the machine's memory is ended", async () => {
  const run = await apdmd(['solve', '-', '--t-end', '1e9'], { input: smallProblem(100_000), env: withMachine(150) });
  expectFailure(run, 2, /filled all that there is, and this machine's limit is 150 MiB/);
});

test('the library refuses five million variables with real parts', async () => {
  const path = packagePath('test/fixtures/faults/timeout-ignored.yaml');
  const error = await netlist(path, { level: 'parts' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/too large for the memory: it needs at least/);
});

test('rows that are bounds, or multiples of one another, add nothing to the estimate', async () => {
  const needWith = async (A) =>
    leastMemory(await loadModel({ ...smallProblem(3), inequalities: { A, b: 1 } }), 'parts').heap;
  const row = [1, 2, 3];
  expect(await needWith([row, [2, 4, 6], [0, 5, 0]])).toBe(await needWith([row]));
  expect(await needWith([row, [3, 2, 1]])).toBeGreaterThan(await needWith([row]));
});

const lean = (variables: number) => ({ variables, objective: [{ type: 'linear', c: 1 }], dynamics: { tEnd: 1.01 } });

// If one of these succeeds, the compiler has become leaner than the estimate, which then refuses problems that fit.
test.each([
  ['equations', 1_000_000, ['solve']],
  ['blocks', 40_000, ['solve', '--engine', 'blocks']],
  ['parts', 10_000, ['netlist', '--level', 'parts']],
] as const)('a heap as small as the estimate for %s runs out, which is no crash', async (stage, variables, args) => {
  const input = lean(variables);
  const { heap } = leastMemory(await loadModel(input), stage);
  const run = await apdmd([...args, '-'], { input, env: withHeap(Math.ceil(heap / 2 ** 20)) });
  expectFailure(run, 2, /needs more than Node's heap limit of \d+ MiB/);
});

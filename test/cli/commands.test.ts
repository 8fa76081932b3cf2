import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import reference from '../fixtures/reference.json';
import { apdmd, scratchFolder, smallProblem, start } from '../support/cli.js';
import { bundled } from '../support/on-node.js';

test('--version and --help', async () => {
  expect(await apdmd(['--version'])).toEqual({ code: 0, stdout: `${bundled.version}\n`, stderr: '' });
  expect(await apdmd(['build', '--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/--t-end.*Examples:/s),
  });
});

test('a listed example can be printed, and solved from standard input', async () => {
  const listed = JSON.parse((await apdmd(['examples', '--json'])).stdout);
  expect(listed).toContainEqual({ name: 'box-qp', description: expect.stringContaining('box') });
  const { stdout: input } = await apdmd(['examples', 'box-qp']);
  const { code, stdout } = await apdmd(['solve', '-', '--t-end', '5', '--engine', 'blocks', '--json'], { input });
  const x = reference['box-qp'].trajectory[5].map((value) => expect.closeTo(value, 5));
  expect(JSON.parse(stdout)).toMatchObject({ status: 'not-settled', engine: 'blocks', t: 5, x });
  expect(code).toBe(0);
});

test('solve prints the answer', async () => {
  const { code, stdout, stderr } = await apdmd(['solve', 'box-qp', '--tol', '0.01']);
  for (const line of [
    /^status: optimal/m,
    /alpha = 3/,
    /^x1 +0\.3999/m,
    /^equality 1 +-0\.[12]/m,
    /^settling time +\d/m,
  ]) {
    expect(stdout).toMatch(line);
  }
  expect([code, stderr]).toEqual([0, '']);
});

test('a run that was to settle and does not exits 1', async () => {
  const objective = [{ type: 'l1' }, { type: 'linear', c: 0.5 }];
  const input = { variables: 1, objective, dynamics: { muMin: 0.5, tHold: 3 } };
  const { code, stdout, stderr } = await apdmd(['solve', '-'], { input });
  expect(stdout).toContain('status: not-settled');
  expect(stderr).toMatch(/^apdmd: warning: .*muMin/);
  expect(code).toBe(1);
});

test('build writes its files, and report.json is what --json prints', async () => {
  const folder = join(scratchFolder(), 'new', 'out');
  const { code, stdout } = await apdmd(['build', 'box-qp', '-o', folder, '--t-end', '5', '--json']);
  const { files, ...report } = JSON.parse(stdout);
  expect(report).toMatchObject({ agree: true, settled: false });
  expect(readdirSync(folder).sort()).toEqual([
    '.apdmd-files.json',
    'circuit.cir',
    'report.html',
    'report.json',
    'schematic.svg',
    'sheets',
  ]);
  expect(files).toContain(join(folder, 'circuit.cir'));
  expect(JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))).toEqual(report);
  expect(code).toBe(0);
});

test('check exits 1 when the engines disagree', async () => {
  const { code, stdout } = await apdmd(['check', 'box-qp', '--t-end', '20', '--rtol', '0.1']);
  expect(stdout).toMatch(/^agree: NO.*spice leaves rk45 at t = .*^settled: no/ms);
  expect(code).toBe(1);
});

test('netlist gives the same text in a file, in JSON and on standard output', async () => {
  const cwd = scratchFolder();
  const json = JSON.parse((await apdmd(['netlist', 'box-qp', '-o', 'a.cir', '--json'], { cwd })).stdout);
  expect(json.netlist).toMatch(/^\.tran /m);
  expect(readFileSync(join(cwd, 'a.cir'), 'utf8')).toBe(json.netlist);
  expect((await apdmd(['netlist', 'box-qp', '-o', '-'], { cwd })).stdout).toBe(json.netlist);
  expect(readdirSync(cwd)).toEqual(['a.cir']);
});

test('long output survives a slow pipe, and a closed pipe is no error', async () => {
  const input = smallProblem(Array.from({ length: 500 }, (_, i) => `${i}`.padEnd(1000, 'x')));
  const slow = start(['solve', '-', '--json'], { input });
  slow.child.stdout.once('data', () => setTimeout(() => slow.child.stdout.resume(), 200) && slow.child.stdout.pause());
  expect(JSON.parse((await slow.ended).stdout).variables).toEqual(input.variables);
  const closed = start(['solve', '-', '--json'], { input });
  closed.child.stdout.destroy();
  expect(await closed.ended).toMatchObject({ code: 0, stderr: '' });
});

test('hostile names stay text in every output', async () => {
  const name = 'a\n.control\n{{b}}</script><script>c()\x1b[2J\u009b\u202e';
  const input = { ...smallProblem([name, 'y']), name };
  const cwd = scratchFolder();
  const runs = [['build', '-o', '.'], ['solve'], ['solve', '--json'], ['schematic']];
  const [built, solved, json, drawn] = await Promise.all(runs.map((args) => apdmd([...args, '-'], { input, cwd })));
  const read = (file: string) => readFileSync(join(cwd, file), 'utf8');
  for (const { code, stdout, stderr } of [built, solved, json, drawn]) {
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u202e|^\.control/mu);
    expect(code).toBe(0);
  }
  expect(built.stdout).toContain('a\\u{a}.control\\u{a}{{b}}');
  for (const text of [json.stdout, read('report.json')]) expect(JSON.parse(text).variables).toEqual([name, 'y']);
  const mentions = read('circuit.cir').match(/^.*(\.control|c\(\)).*$/gm) ?? [];
  expect(new Set(mentions.map((line) => line[0]))).toEqual(new Set('*'));
  expect(drawn.stdout).toBe(read('schematic.svg'));
  for (const markup of [drawn.stdout, read('report.html')]) {
    expect(markup).toContain('{{b}}');
    expect(markup).not.toContain('<script>c()');
    expect(markup).not.toContain('\x1b');
  }
});

test('schematic draws the sheet asked for, and says that there are more', async () => {
  const args = ['schematic', '-', '--view', 'blocks', '--sheet', '2', '--json'];
  const { code, stdout, stderr } = await apdmd(args, { input: smallProblem(40) });
  const { svg, view, sheet, sheets } = JSON.parse(stdout);
  expect({ code, view, sheet }).toEqual({ code: 0, view: 'blocks', sheet: 2 });
  expect(svg).toContain('data-net');
  expect(stderr).toBe(`apdmd: this is sheet 2 of ${sheets} in the blocks view. --sheet N draws another.\n`);
});

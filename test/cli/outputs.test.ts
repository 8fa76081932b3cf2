import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { waveformCsv } from '../../src/export/csv.js';
import { build, check, netlist, schematic, solve } from '../../src/index.js';
import { scratchFolder, smallProblem } from '../support/cli.js';

const rowsOf = (path: string) =>
  readFileSync(path, 'utf8')
    .trimEnd()
    .split('\r\n')
    .map((row) => row.split(','));
const ENDLESS = { tEnd: 1e7, timeout: 20 };

test('csv has t, seconds where there is a circuit, and each engine’s x', async () => {
  const csv = join(scratchFolder(), 'new', 'x.csv');
  const { engines } = await check(smallProblem(['a', 'b']), { csv });
  const rows = rowsOf(csv);
  expect(rows[0].join(' ')).toBe('t seconds rk45:a rk45:b blocks:a blocks:b spice:a spice:b');
  expect(rows[1].slice(0, 2)).toEqual(['1', '0']);
  expect(rows.at(-1).map(Number)).toEqual([2, 1e-3, ...engines.rk45.x, ...engines.blocks.x, ...engines.spice.x]);
  const { x } = await solve(smallProblem(['a']), { csv });
  expect([rowsOf(csv)[0], rowsOf(csv).at(-1)]).toEqual([
    ['t', 'rk45:a'],
    ['2', `${x[0]}`],
  ]);
});

test('csv keeps names from becoming formulas, cells or rows', () => {
  const rk45 = { times: [0], samples: [Float64Array.of(-1, NaN, 2)] };
  const plan = { standard: { offset: Float64Array.of(0, 0, 10) }, context: { variables: ['=1', 'a,"b"\n', 'c;=d'] } };
  expect(waveformCsv(plan, { rk45 })).toBe('t,rk45:=1,"rk45:a,""b""\\u{a}","rk45:c;\'=d"\r\n0,-1,,12\r\n');
});

test('csv is refused before the run if it would replace an input or another output', async () => {
  const folder = scratchFolder();
  const [problem, matrix, parts] = ['p.json', 'A.csv', 'parts.json'].map((name) => join(folder, name));
  writeFileSync(matrix, '1,1\n');
  writeFileSync(parts, '{}');
  writeFileSync(problem, JSON.stringify({ ...smallProblem(2), equalities: { A: 'A.csv', b: [1] } }));
  await expect(solve(problem, { ...ENDLESS, csv: problem })).rejects.toThrow('the problem file itself');
  await expect(check(problem, { ...ENDLESS, csv: matrix })).rejects.toThrow('reads a matrix from it');
  await expect(solve(problem, { ...ENDLESS, level: 'parts', partsFile: parts, csv: parts })).rejects.toThrow(
    'the parts file itself',
  );
  await expect(build(problem, folder, { ...ENDLESS, csv: `${folder}/./report.json` })).rejects.toThrow(
    'another output',
  );
  await expect(netlist(problem, { csv: join(folder, 'x.csv') })).rejects.toThrow('for another command');
  expect(readdirSync(folder).sort()).toEqual(['A.csv', 'p.json', 'parts.json']);
});

test('schematic refuses a view or a sheet that does not exist', async () => {
  const problem = smallProblem(1);
  await expect(schematic(problem, { view: 'network' })).rejects.toThrow('only one agent');
  await expect(schematic(problem, { view: 'parts' })).rejects.toThrow('Add --level parts');
  await expect(schematic(problem, { sheet: 2 })).rejects.toThrow('the overview view has 1 sheet');
  await expect(schematic(problem, { sheet: 0.5 })).rejects.toThrow('a whole number');
  await expect(build(problem, scratchFolder(), { sheet: [99] })).rejects.toThrow('there is no sheet 99');
});

test('a build removes what an earlier one left, and nothing that it cannot vouch for', async () => {
  const folder = scratchFolder();
  const at = (name: string) => join(folder, name);
  mkdirSync(at('sheets'));
  const theirs = ['sheets/blocks-77.svg', 'sheets/mine.svg', 'notes.txt'];
  for (const name of theirs) writeFileSync(at(name), 'mine');
  const first = await build(smallProblem(1), folder, { level: 'parts' });
  expect(first.files).toEqual(expect.arrayContaining([at('bom.csv'), expect.stringMatching(/parts-\d+\.svg$/)]));
  writeFileSync(at('bring-up.md'), 'my measurements');

  const { files, notes } = await build(smallProblem(1), folder);
  const kept = ['.apdmd-files.json', 'sheets', 'bring-up.md', ...theirs].map(at);
  expect(readdirSync(folder, { recursive: true }).map(at).sort()).toEqual([...files, ...kept].sort());
  expect(existsSync(at('bom.csv'))).toBe(false);
  expect(notes.at(-1)).toMatch(/: bring-up\.md, sheets\/blocks-77\.svg\.$/);
});

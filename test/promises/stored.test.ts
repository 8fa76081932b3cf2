// What a user stored with the release opens whole. Nothing here depends on which circuit the compiler builds.
import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { build, mergeYield, solve } from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';
import { expectOutputs, expectResult } from './expect-call.js';
import { argumentsIn, filesIn, fixture, furnish, modelOf, numbersIn, readJson, recorded } from './observe.js';

describe('a problem file gives the released answer', () => {
  const answers = recorded('answers');
  // The numbers are near 1, and the default tolerance for settling is 1e-4.
  const near = (value) => expect.toSatisfy((found) => Math.abs(found - value) < 1e-3, `within 0.001 of ${value}`);

  async function expectAnswer(path, { values, x, lambda, objective }) {
    const numbers = { x: x.map(near), lambda: lambda.map(near), objective: near(objective) };
    expect(await solve(path)).toMatchObject({ ...values, ...numbers });
  }

  test.each(answers)('$file', (answer) => expectAnswer(fixture('problems', answer.file), answer));

  test.each([
    ['gzipped', 'free.mps', '.gz', (text) => gzipSync(text)],
    ['in UTF-16', 'maximize.yaml', '', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['with a byte order mark and CRLF', 'names.json', '', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ])('%s', async (_, file, suffix, encode) => {
    const path = join(scratchFolder(), file + suffix);
    writeFileSync(path, encode(readFileSync(fixture('problems', file), 'utf8')));
    const answer = answers.find((one) => one.file === file);
    await expectAnswer(path, answer);
  });
});

test('each part of a parts file reaches the netlist, the bill of materials and KiCad', async () => {
  const [folder, partsFile] = [scratchFolder(), fixture('workspace', 'parts.yaml')];
  await build(fixture('workspace', 'every-part.yaml'), folder, { level: 'parts', partsFile });
  const [netlist, bom, kicad] = ['circuit.cir', 'bom.csv', 'circuit.net'].map((name) =>
    readFileSync(join(folder, name), 'utf8'),
  );
  const { parts } = parse(readFileSync(partsFile, 'utf8'));
  for (const { name, shown } of recorded('parts')) {
    const { figures, manufacturer, partNumber, footprint, symbol, units, supplies } = parts.find(
      (p) => p.name === name,
    );
    expect(numbersIn(modelOf(netlist, name)), name).toEqual(expect.arrayContaining(shown.map((key) => figures[key])));
    expect(bom).toContain([manufacturer, partNumber, footprint].join(','));
    const [library, item] = symbol.split(':');
    expect(kicad).toContain(`(lib "${library}") (part "${item}")`);
    for (const [terminal, pin] of [...units, supplies ?? {}].flatMap(Object.entries)) {
      expect(kicad).toContain(`(pin "${pin}") (pinfunction "${terminal}")`);
    }
  }
});

test("a build into a release's folder removes what the release wrote, unless the user changed it", async () => {
  const folder = furnish(scratchFolder());
  const out = join(folder, 'out');
  cpSync(fixture('recorded', 'folder'), out, { recursive: true });
  expect(filesIn(out)).toContain('bom.csv');
  appendFileSync(join(out, 'bring-up.md'), 'My own step.\n');
  const call = recorded('functions').find(({ name }) => name === 'build');
  expectResult(await build(...argumentsIn(folder, call.args)), folder, call);
  expectOutputs(folder, call.outputs);
  expect(filesIn(out)).not.toContain('bom.csv');
  expect(readFileSync(join(out, 'bring-up.md'), 'utf8')).toContain('My own step.');
});

describe('shards merge to the released result', () => {
  const shardsIn = (folder) => [1, 2].map((index) => join(folder, `shard-${index}-of-2.json`));

  async function expectMerged(shards, released) {
    const merged = await mergeYield(shards);
    // The warnings that a shard holds stay. Those that merging adds may be worded anew.
    const { notes } = typeof shards[0] === 'string' ? readJson(shards[0]) : shards[0];
    expect(merged).toMatchObject({ ...released, notes: expect.arrayContaining(notes) });
  }

  test('with measured effects, from files and from objects', async () => {
    const folder = fixture('..', 'shards-1');
    await expectMerged(shardsIn(folder), readJson(join(folder, 'yield.json')));
    await expectMerged(shardsIn(folder).map(readJson), readJson(join(folder, 'yield.json')));
  });

  // The fit draws every board again from the seed, so this also holds the draws.
  test.each(['resistance', 'offset'])("with the fitted effect of a part's %s", async (quantity) => {
    const shard = fixture('recorded', `fitted-${quantity}`, 'shard-1-of-1.json');
    await expectMerged([shard], { ...recorded(`fitted-${quantity}/merged`), boards: readJson(shard).boards });
  });
});

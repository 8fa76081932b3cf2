import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { writeFiles } from '../../src/host/node/write.js';
import { examples, exampleText } from '../../src/index.js';
import { loadModel } from '../support/on-node.js';

let folder;
beforeEach(() => void (folder = fs.mkdtempSync(join(tmpdir(), 'apdmd-'))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

const at = (name) => join(folder, name);
const contents = (name) => fs.readFileSync(at(name), 'utf8');
function load(name, text) {
  fs.writeFileSync(at(name), text);
  return loadModel(at(name));
}

describe('loading', () => {
  test('every example loads and is described', async () => {
    expect(examples().length).toBeGreaterThanOrEqual(7);
    for (const { name, description } of examples()) expect(await loadModel(name)).toMatchObject({ name, description });
  });

  test.each([
    ['p.JSON', '\ufeff{\r\n"variables": ["é:\\"{"]\r\n}'],
    ['p.YML', '\ufeffvariables:\r\n  - é:"{\r\n---\r\n'],
    ['p', ' {"variables": ["é:\\"{"]}'],
    ['p.txt', `{variables: ['é:"{']}`],
    ['p.yaml', Buffer.from('\ufeffvariables:\n- é:"{', 'utf16le')],
    ['p.yaml', Buffer.from('variables:\n- é:"{', 'latin1')],
  ])('reads %s as people save it', async (name, text) => {
    expect(await load(name, text)).toMatchObject({ name: 'p', agents: [{ names: ['é:"{'] }] });
  });

  test('hundreds of agents may share an anchor, and merge it', async () => {
    const agents = `- &a {variables: 2, start: 1}\n${'- *a\n'.repeat(300)}- {start: 5, <<: *a}`;
    const problem = await load('p.yaml', `coupling: consensus\ngraph: ring\nagents:\n${agents}`);
    expect(problem.agents.slice(300).map(({ start }) => [...start].join())).toEqual(['1,1', '5,5']);
  });

  const levels = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`);
  test.each([
    ['p.json', '{"variables": 2,\r\n "start": [1,\r\n  null]}', '3:3: start[1]: found nothing'],
    [
      'p.json',
      '{"variables": 1,\n "objective": [{"type": "l1"},\n  {"type": "linear"}]}',
      '3:3: objective[1].c: is missing',
    ],
    ['p.json', '{"variables": 1,\n "set": {"type": "box", "uper": 1}}', '2:25: set.uper: unknown key'],
    ['p.json', '{"variables": 1,\n "set": {"a": 1, "\\u0061": 2}}', '2:18: set.a: this key appears twice'],
    ['p.json', '{"variables": 1,\n,}', '2:1: "," is not valid JSON here'],
    ['p.json', '{"start": -Infinity}', '1:2: start: found -Infinity. Write a finite number'],
    ['p.json', '{"start": NaN}', '1:11: "NaN" is not valid JSON here. Write a finite number'],
    ['p.json', '// a "note\n{"Variables": 1,\n "SET ": {"Type": "Box", "uper": 1},}', '3:26: set.uper: unknown key'],
    ['p.yaml', 'Variables: 2\nSet:\n  Type: box\n  Lower: [0, x]', '4:14: set.lower[1]: found "x"'],
    ['p.yaml', 'constraints:\n  - a >= 2\n    - b <= 5', '3:5: constraints[0]: YAML joins this line'],
    ['p.yaml', 'constraints:\n  - a >= 2\n    b >= 5', '3:5: constraints[0]: YAML joins this line'],
    ['p.json', '{"variables": 1, "start": 1e999}', '1:18: start: found Infinity'],
    ['p.json', '{"variables": [', '1:16: the JSON ends too soon'],
    ['p.json', '[1]', '1:1: found a list instead of a problem'],
    ['p.json', '['.repeat(1e6), '1:65: the nesting is over the limit'],
    ['p.yaml', 'variables: 2\nset:\n  type: box\n  lower: [0, x]', '4:14: set.lower[1]: found "x"'],
    ['p.yaml', 'variables: 2\nvariables: 3', '2:1: variables: this key appears twice'],
    ['p.yaml', 'variables: 2\nset:\n\ttype: box', '3:1: this is not valid YAML'],
    ['p.yaml', 'variables: 2\n---\nvariables: 3', '2:1: a second YAML document'],
    ['p.yaml', 'variables: &a [*a]', '1:16: no complete value has the anchor "a"'],
    ['p.yaml', `a0: &a0 1\n${levels.join('\n')}`, '15:12: aliases expand to over the limit'],
    ['p.yaml', '['.repeat(1e6), '1:65: the nesting is over the limit'],
    ['p.yaml', ' \n', ' the file is empty'],
    ['p.yaml', 'PK\0\0', ' this is not a text file'],
  ])('locates fault %#, in %s', async (name, text, message) => {
    await expect(load(name, text)).rejects.toThrow(`${at(name)}:${message}`);
  });

  test.each(['p.json', 'p.yaml'])('a damaged %s gives a problem or a located error', async (name) => {
    const text = exampleText('box-qp');
    const insert = fc.string({ unit: fc.constantFrom(...'{}[]",:-&*!?|#\\\n\t\x1b e1.<'), maxLength: 4 });
    const check = async (position, cut, inserted) => {
      const outcome = await load(name, text.slice(0, position) + inserted + text.slice(position + cut)).catch((e) => e);
      if (outcome instanceof Error) expect(outcome.message).toMatch(/^\S+p\.\w+:\d+:\d+: \P{Cc}+$/u);
      else expect(outcome.agents).toHaveLength(1);
    };
    await fc.assert(fc.asyncProperty(fc.nat(text.length), fc.nat(8), insert, check), { seed: 6, numRuns: 400 });
  });

  test('says what is wrong with a source', async () => {
    fs.writeFileSync(at('plant.yaml'), '');
    fs.truncateSync(at('plant.yaml'), 2 ** 28 + 1);
    await expect(loadModel(at('plant.yaml'))).rejects.toThrow('over the limit of 256 MiB');
    await expect(loadModel(at('plant.yml'))).rejects.toThrow(/Did you mean ".*plant\.yaml"/);
    await expect(loadModel('boxqp')).rejects.toThrow('Did you mean "box-qp"?');
    await expect(loadModel(folder)).rejects.toThrow('this is a folder');
    expect(() => exampleText('../package')).toThrow('There is no example');
  });
});

describe('writing', () => {
  test('makes folders, follows links and keeps permissions', () => {
    fs.writeFileSync(at('real'), 'old', { mode: 0o600 });
    fs.symlinkSync('real', at('link'));
    fs.symlinkSync('later', at('dangling'));
    writeFiles(['a/b/c', 'link', 'dangling'].map((name) => ({ path: at(name), text: name })));
    expect(['a/b/c', 'real', 'later'].map(contents)).toEqual(['a/b/c', 'link', 'dangling']);
    expect(fs.statSync(at('real')).mode & 0o777).toBe(0o600);
    expect(fs.readdirSync(folder).sort()).toEqual(['a', 'dangling', 'later', 'link', 'real']);
  });

  test.each(['taken', 'kept/below', `other/${'x'.repeat(300)}`])('changes nothing when bad path %# fails', (bad) => {
    fs.writeFileSync(at('kept'), 'old');
    fs.mkdirSync(at('taken'));
    const files = ['kept', 'new/deep/file', bad].map((name) => ({ path: at(name), text: 'new' }));
    expect(() => writeFiles(files)).toThrow(InputError);
    expect(contents('kept')).toBe('old');
    expect(fs.readdirSync(folder).sort()).toEqual(['kept', 'taken']);
  });

  test('writes /dev/stdout as a stream', () => {
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    writeFiles([{ path: '/dev/stdout', text: 'netlist' }]);
    expect(write).toHaveBeenCalledWith('netlist');
    write.mockRestore();
  });
});

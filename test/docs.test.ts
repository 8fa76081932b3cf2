import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { SECTIONS, updatedPage } from '../bench/page.js';
import { createProgram } from '../src/cli/program.js';
import { exampleText, solve } from '../src/index.js';
import { scratchFolder } from './support/cli.js';

const FENCED = /^```(\w*)\n(.*?)^```$/gms;
const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []))];
const read = (page) => readFileSync(page, 'utf8');
const prose = (page) => read(page).replace(FENCED, '');

/** As GitHub names them. */
function anchorsOf(page) {
  return Array.from(prose(page).matchAll(/^#+ (.*)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page) {
  const links = prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g);
  return Array.from(links, ([, path, anchor]) => ({ file: path ? join(dirname(page), path) : page, anchor }));
}

test('every link in the manual leads to a file and a heading', () => {
  const links = pages.flatMap((page) => linksOf(page).map((link) => ({ page, ...link })));
  expect(links.filter(({ anchor }) => anchor)).not.toEqual([]);
  const isBroken = ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  expect(links.filter(isBroken)).toEqual([]);
});

test('the README lists every page', () => {
  const listed = linksOf('README.md').map(({ file }) => file);
  expect(pages.slice(1).filter((page) => !listed.includes(join(page)))).toEqual([]);
});

test('the reference names every command and flag', () => {
  const program = createProgram();
  const reference = read('docs/commands.md');
  for (const command of program.commands) expect(reference).toContain(`\`apdmd ${command.name()} `);
  const flags = [program, ...program.commands].flatMap(({ options }) => options.map(({ long }) => long));
  expect(flags).toContain('--level');
  const documented = Array.from(reference.matchAll(/`(--[a-z-]+)/g), ([, flag]) => flag);
  expect(flags.filter((flag) => !documented.includes(flag))).toEqual([]);
});

// The parts file has a test of its own.
const blocks = pages
  .filter((page) => page !== 'docs/architecture.md')
  .flatMap((page) => Array.from(read(page).matchAll(FENCED), ([, format, text]) => ({ page, format, text })))
  .filter(({ format, text }) => ['yaml', 'json', 'mps', 'lp'].includes(format) && !/^parts:/m.test(text));

const EXCERPT = /^# From (\S+)\n/;
const problems = blocks.filter(({ text }) => !EXCERPT.test(text));

test('an excerpt has only lines of the example that it names', () => {
  const excerpts = blocks.filter(({ text }) => EXCERPT.test(text));
  expect(excerpts).not.toEqual([]);
  for (const { text } of excerpts) {
    const lines = exampleText(EXCERPT.exec(text)[1]).split('\n');
    expect(text.split('\n').filter((line, i) => i > 0 && !lines.includes(line))).toEqual([]);
  }
});

test('the manual shows a problem in each text format', () => {
  expect(problems.map(({ format }) => format)).toEqual(expect.arrayContaining(['yaml', 'mps', 'lp']));
});

test.each(problems)('a $format problem in $page loads and settles', async ({ format, text }) => {
  const path = join(scratchFolder(), `problem.${format}`);
  writeFileSync(path, text);
  expect((await solve(path, { tol: 1e-2 })).status).toBe('optimal');
});

test('a benchmark rewrites its own section, and no figure outlives its machine', () => {
  const both = updatedPage(updatedPage('', 'Machine A', { parts: 'old board' }), 'Machine A', { yield: 'old yield' });
  const again = updatedPage(both, 'Machine A', { parts: 'new board' });
  expect(again).toBe(both.replace('old board', 'new board'));
  expect(again).toMatch(/## Boards[^#]*new board[^]*## Yield[^#]*old yield/);
  const moved = updatedPage(again, 'Machine B', { parts: 'other board' });
  expect(moved).toMatch(/Machine B.*other board/s);
  expect(moved).not.toMatch(/Machine A|old yield/);
});

test("each section's command is an npm script", () => {
  const { scripts } = JSON.parse(read('package.json'));
  for (const { command } of Object.values(SECTIONS)) expect(scripts).toHaveProperty([command.split(' ')[2]]);
});

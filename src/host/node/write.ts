import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { InputError } from '../../base/errors.js';
import type { OutputFile } from '../../base/host.js';
import { printable } from '../../base/text.js';
import { failureReason } from './failure.js';

/** What is left to do once every file has been prepared. */
interface Pending {
  readonly path: string;
  readonly isStream: boolean;
  /** Where the path leads. */
  readonly destination: string;
  finish(): void;
}

/** Names of files that are already open. Replacing the file behind one would lose what the shell has put there. */
export const DESCRIPTOR = /^\/dev\/(stdout|stderr)$|^\/(?:dev|proc\/[^/]+)\/fd\/(\d+)$/;

const SLICE_CHARACTERS = 2 ** 18;

/** Writes every file in full beside its target, and only then moves them all into place. */
export function writeFiles(files: readonly OutputFile[]): void {
  const undo: (() => void)[] = [];
  const pending = files.map((file) => attempt(file.path, undo, () => prepare(file, undo)));
  // A stream can still fail, so it goes before any file is replaced.
  pending.sort((a, b) => Number(b.isStream) - Number(a.isStream));
  for (const { path, finish } of pending) attempt(path, undo, finish);
}

/** Leaves nothing behind, so that a bad path is refused before a long run. */
export function rehearseWriting(paths: readonly string[]): void {
  const undo: (() => void)[] = [];
  const targets = new Set<string>();
  for (const path of paths) {
    attempt(path, undo, () => {
      const { isStream, destination } = prepare({ path, text: '' }, undo);
      if (!isStream && targets.has(destination)) throw new Error('another output goes there. Write to another path');
      targets.add(destination);
    });
  }
  // One output's folder may have taken the place of another.
  for (const path of paths) attempt(path, undo, () => refuseFolder(path));
  undo.reverse().forEach(ignoringFailure);
}

function attempt<Result>(path: string, undo: (() => void)[], step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    undo.reverse().forEach(ignoringFailure);
    throw new InputError(`${printable(path) || '""'}: cannot be written: ${failureReason(error)}`);
  }
}

/** Returns what is at the path now. */
function refuseFolder(path: string): fs.Stats | undefined {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (path === '' || path.endsWith('/') || path.endsWith(sep) || existing?.isDirectory()) {
    throw Object.assign(new Error(), { code: 'EISDIR' });
  }
  return existing;
}

function prepare({ path, text }: OutputFile, undo: (() => void)[]): Pending {
  const existing = refuseFolder(path);
  const target = followLinks(path);
  if (DESCRIPTOR.test(target) || (existing && !existing.isFile())) {
    return { path, isStream: true, destination: target, finish: () => writeStream(target, text) };
  }
  // Renaming would get round a read-only file's protection.
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  const folder = makeFolder(dirname(target), undo);
  const temporary = join(folder, `.apdmd-${crypto.randomUUID()}.tmp`);
  undo.push(() => fs.unlinkSync(temporary));
  writeNewFile(temporary, text);
  if (existing) fs.chmodSync(temporary, existing.mode);
  const destination = join(folder, basename(target));
  // A name that the disk refuses shows only once its folder exists.
  fs.statSync(destination, { throwIfNoEntry: false });
  return { path, isStream: false, destination, finish: () => fs.renameSync(temporary, destination) };
}

/** In slices, so that a netlist of hundreds of megabytes is not held a second time as bytes. */
function writeNewFile(path: string, text: string): void {
  const file = fs.openSync(path, 'wx');
  try {
    for (let from = 0, to: number; from < text.length; from = to) {
      // A line's end never parts the halves of a character.
      to = text.indexOf('\n', from + SLICE_CHARACTERS) + 1 || text.length;
      fs.writeFileSync(file, text.slice(from, to));
    }
  } finally {
    fs.closeSync(file);
  }
}

/** Where a path leads, even if nothing is there yet. A loop has already failed in `statSync`. */
function followLinks(path: string): string {
  if (DESCRIPTOR.test(path) || !fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const link = fs.readlinkSync(path);
  return followLinks(isAbsolute(link) ? link : join(fs.realpathSync.native(dirname(path)), link));
}

/** Returns the folder's real path. Each new level is undone by itself, so that only empty folders are ever removed. */
function makeFolder(folder: string, undo: (() => void)[]): string {
  if (!fs.existsSync(folder) && dirname(folder) !== folder) makeFolder(dirname(folder), undo);
  if (!fs.existsSync(folder)) {
    fs.mkdirSync(folder);
    undo.push(() => fs.rmdirSync(folder));
  }
  return fs.realpathSync.native(folder);
}

function writeStream(target: string, text: string): void {
  const [, name, number] = DESCRIPTOR.exec(target) ?? [];
  if (name === 'stdout' || number === '1') process.stdout.write(text);
  else if (name === 'stderr' || number === '2') process.stderr.write(text);
  else fs.appendFileSync(target, text);
}

function ignoringFailure(step: () => void): void {
  try {
    step();
  } catch {
    // The failure that led here is the one to report.
  }
}

import fs from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../../base/errors.js';
import { STDIN, type FileInfo, type Files } from '../../base/host.js';
import { failureReason } from './failure.js';
import { rehearseWriting, writeFiles } from './write.js';

function isRemovable(path: string): boolean {
  try {
    fs.accessSync(dirname(path), fs.constants.W_OK);
    return fs.lstatSync(path).isFile();
  } catch {
    return false;
  }
}

function info(path: string): FileInfo | undefined {
  try {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    const stats = path === STDIN ? fs.fstatSync(0, options) : fs.statSync(path, options);
    if (!stats) return undefined;
    const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'other';
    return { kind, identity: `${stats.dev}:${stats.ino}`, bytes: Number(stats.size), isRemovable: isRemovable(path) };
  } catch (error) {
    throw new InputError(failureReason(error));
  }
}

function list(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

async function* read(path: string): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of path === STDIN ? process.stdin : fs.createReadStream(path)) {
      yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    }
  } catch (error) {
    throw new InputError(failureReason(error));
  }
}

export const nodeFiles: Files = {
  join: (folder, name, absoluteWins) => (absoluteWins && isAbsolute(name) ? name : join(folder, name)),
  split: (path) => [dirname(path), basename(path)],
  info,
  list,
  read,
  rehearse: rehearseWriting,
  write: writeFiles,
  remove: (path) => fs.rmSync(path, { force: true }),
};

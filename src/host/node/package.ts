import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Bundled } from '../../base/host.js';

const require = createRequire(import.meta.url);

/** A path inside the installed package, whether this code runs from src/ or from dist/. */
export function packagePath(...parts: string[]): string {
  return join(dirname(require.resolve('#package')), ...parts);
}

export const packageFiles: Bundled = {
  get version() {
    return (require('#package') as { version: string }).version;
  },
  list: (folder) => readdirSync(packagePath(folder)),
  read: (path) => readFileSync(packagePath(path), 'utf8'),
  locate: packagePath,
};

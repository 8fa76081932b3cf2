// What a build wrote into its folder, so that the next one can remove what it does not replace, and nothing else.
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import type { Files } from '../base/host.js';
import { joined } from '../read/text.js';

export const MANIFEST = '.apdmd-files.json';

export interface Leftovers {
  /** Written by an earlier build, and unchanged since. */
  readonly ours: string[];
  readonly others: string[];
}

const digest = (content: string | Uint8Array): string => bytesToHex(sha256(content));

/** Links, pipes and devices are never ours. */
async function contentOf(files: Files, path: string): Promise<Uint8Array | undefined> {
  try {
    return files.info(path)?.isRemovable ? await joined(files.read(path)) : undefined;
  } catch {
    return undefined;
  }
}

async function recordedDigests(files: Files, folder: string): Promise<Record<string, unknown>> {
  try {
    return JSON.parse(new TextDecoder().decode(await contentOf(files, files.join(folder, MANIFEST)))).sha256 ?? {};
  } catch {
    return {};
  }
}

export function manifestText(texts: Readonly<Record<string, string>>): string {
  const digests = Object.entries(texts).map(([name, text]) => [name, digest(text)]);
  return `${JSON.stringify({ sha256: Object.fromEntries(digests) }, null, 2)}\n`;
}

/** The files in a folder and its `subfolder` whose names are stale. The manifest only vouches for them: it names none. */
export async function findLeftovers(
  files: Files,
  folder: string,
  subfolder: string,
  isStale: (name: string) => boolean,
): Promise<Leftovers> {
  const names = [
    ...files.list(folder),
    ...files.list(files.join(folder, subfolder)).map((name) => `${subfolder}/${name}`),
  ];
  const recorded = await recordedDigests(files, folder);
  const found: Leftovers = { ours: [], others: [] };
  for (const name of names.filter(isStale)) {
    const content = await contentOf(files, files.join(folder, name));
    (content && recorded[name] === digest(content) ? found.ours : found.others).push(name);
  }
  return found;
}

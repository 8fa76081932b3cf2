// From a file's bytes to its text, whatever its compression, encoding and line ends.
import { InputError } from '../base/errors.js';
import { LIMITS } from './limits.js';

/** How much of a file without a byte-order mark is searched for the zero bytes of UTF-16. */
const SAMPLE_BYTES = 4096;

/** `label` stands for the file in messages. */
export async function textOf(stored: Uint8Array<ArrayBuffer>, label: string): Promise<string> {
  const text = decode(startsWith(stored, 0x1f, 0x8b) ? await gunzip(stored, label) : stored);
  if (text.includes('\0')) {
    throw new InputError(`${label}: this is not a text file. Save a problem as JSON or YAML, and a table as CSV.`);
  }
  // Joined files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
  const plain = (text.endsWith('\x1a') ? text.slice(0, -1) : text)
    .replace(/\r\r\n|\r\n?/g, '\n')
    .replace(/^\ufeff+/gm, '');
  return withoutFence(plain);
}

/** Text copied from a Markdown page may bring its fence along. The lines keep their numbers. */
function withoutFence(text: string): string {
  const opening = /^\s*```\w*[ \t]*\n/.exec(text)?.[0];
  const rest = text.trimEnd();
  return opening && rest.endsWith('\n```') ? opening.replace(/[^\n]/g, '') + rest.slice(opening.length, -3) : text;
}

export function tooLarge(label: string, what: string): InputError {
  const fix = 'Write sparse matrices as { shape, entries } or as Matrix Market files.';
  return new InputError(`${label}: ${what} is over the limit of ${LIMITS.fileBytes / 2 ** 20} MiB. ${fix}`);
}

/** Undefined once they pass the limit on a file: a pipe has no size to ask for, and may never end. */
export async function joined(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const kept: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > LIMITS.fileBytes) return undefined;
    kept.push(chunk);
  }
  const bytes = new Uint8Array(size);
  kept.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

function startsWith(bytes: Uint8Array, ...mark: number[]): boolean {
  return mark.every((byte, i) => bytes[i] === byte);
}

async function* unpacked(bytes: Uint8Array<ArrayBuffer>): AsyncGenerator<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

async function gunzip(packed: Uint8Array<ArrayBuffer>, label: string): Promise<Uint8Array> {
  const bytes = await joined(unpacked(packed)).catch(() => {
    throw new InputError(`${label}: the gzip data is damaged or cut short. Copy or compress the file again.`);
  });
  if (!bytes) throw tooLarge(label, 'the unpacked file');
  return bytes;
}

function decode(bytes: Uint8Array): string {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0)) return fromUtf32(bytes, true);
  if (startsWith(bytes, 0, 0, 0xfe, 0xff)) return fromUtf32(bytes, false);
  const wide = utf16Of(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes.subarray(0, bytes.length & ~1));
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // A code page, then. Digits and signs are the same in all of Windows' alphabetic ones.
    const unmarked = startsWith(bytes, 0xef, 0xbb, 0xbf) ? bytes.subarray(3) : bytes;
    // Without `stream`, Node 20 takes a short cut that loses the dashes and quotes of Windows-1252.
    return new TextDecoder('windows-1252').decode(unmarked, { stream: true });
  }
}

function utf16Of(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= sample.length / 8 + 4 * Math.min(...zeros)) return undefined;
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
}

/** `TextDecoder` has no UTF-32. */
function fromUtf32({ buffer, byteOffset, length }: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(buffer, byteOffset, length);
  let text = '';
  for (let at = 4; at + 4 <= length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }
  return text;
}

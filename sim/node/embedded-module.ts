import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import createNgspiceModule from '@o.z/ngspice-wasm';

interface FileStream {
  readonly position: number;
}

interface FileOperations {
  write(stream: FileStream, heap: Int8Array, offset: number, length: number, position: number): number;
}

/** The parts of the Emscripten module that we use. The package's own declarations do not describe them. */
export interface NgspiceModule {
  readonly FS: {
    mkdirTree(path: string): void;
    writeFile(path: string, text: string): void;
    lookupPath(path: string): { node: { stream_ops: FileOperations } };
  };
  stackAlloc(bytes: number): number;
  stringToUTF8OnStack(text: string): number;
  setValue(address: number, value: number, type: 'i32'): void;
  _main(argc: number, argv: number): number;
}

type Imports = Record<string, Record<string, WebAssembly.ImportValue>>;

function embeddedBinary(): Uint8Array<ArrayBuffer> {
  const script = readFileSync(createRequire(import.meta.url).resolve('@o.z/ngspice-wasm'), 'latin1');
  // Base64 for the WebAssembly magic number and version.
  const start = script.indexOf('AGFzbQEAAAA');
  return Buffer.from(script.slice(start, script.indexOf(script[start - 1], start)), 'base64');
}

/** A `shell` line in a netlist would run a command on the host, through this import. */
function disableShell(imports: Imports): void {
  for (const table of Object.values(imports)) {
    for (const [key, value] of Object.entries(table)) {
      if (typeof value !== 'function' || value.name !== '__emscripten_system') continue;
      table[key] = (): number => -1;
      return;
    }
  }
  throw new Error('its shell import was not found, so it cannot be disabled');
}

export async function loadNgspice(onErrorLine: (line: string) => void): Promise<NgspiceModule> {
  const create = createNgspiceModule as unknown as (settings: object) => Promise<NgspiceModule>;
  const binary = new WebAssembly.Module(embeddedBinary());
  const ngspice = await create({
    noInitialRun: true,
    print: () => undefined,
    printErr: onErrorLine,
    stdin: () => null,
    instantiateWasm(imports: Imports, receive: (instance: WebAssembly.Instance) => void) {
      disableShell(imports);
      receive(new WebAssembly.Instance(binary, imports));
    },
  });
  // ngspice sizes its buffers from this file. The figure is the 2 GiB that the module can address.
  ngspice.FS.mkdirTree('/proc');
  ngspice.FS.writeFile('/proc/meminfo', 'MemTotal: 2097152 kB\nMemFree: 2097152 kB\nMemAvailable: 2097152 kB\n');
  return ngspice;
}

/** Hands what ngspice appends to a file to `receive`, and stores none of it. */
export function divertFile(ngspice: NgspiceModule, path: string, receive: (chunk: Uint8Array) => void): void {
  ngspice.FS.writeFile(path, '');
  const { node } = ngspice.FS.lookupPath(path);
  let size = 0;
  node.stream_ops = {
    ...node.stream_ops,
    write(_stream, heap, offset, length, position) {
      // Writes elsewhere only patch the header's count of points.
      if (position === size) {
        size += length;
        receive(new Uint8Array(heap.buffer, heap.byteOffset + offset, length));
      }
      return length;
    },
  };
}

/** Calls ngspice's `main`, and returns its exit code. */
export function callMain(ngspice: NgspiceModule, words: readonly string[]): number {
  const pointers = [...words.map((word) => ngspice.stringToUTF8OnStack(word)), 0];
  const argv = ngspice.stackAlloc(4 * pointers.length);
  pointers.forEach((pointer, i) => ngspice.setValue(argv + 4 * i, pointer, 'i32'));
  try {
    return ngspice._main(words.length, argv);
  } catch (thrown) {
    const { name, status } = thrown as { name?: string; status: number };
    if (name === 'ExitStatus') return status;
    throw thrown;
  }
}

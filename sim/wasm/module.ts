import { END, IMPORTS, leb, TYPE, variable, type Code, type Declare, type ValueType, type Variable } from './code.js';

/** A function that returns nothing: its results go to memory. */
export interface Routine {
  readonly parameters: readonly ValueType[];
  readonly body: Code;
}

/** `write` gets the parameters, and a way to declare more variables. */
export function routine(
  parameters: readonly ValueType[],
  write: (parameters: Variable[], declare: Declare) => Code,
): Routine {
  const locals: Code[] = [];
  const code = write(
    parameters.map((_, index) => variable(index)),
    (type) => variable(parameters.length + locals.push([1, TYPE[type]]) - 1),
  );
  return { parameters, body: [list(locals), code, END] };
}

function bytesOf(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (let i = 0; i < code.length; i++) bytesOf(code[i], bytes);
  return bytes;
}

function list(items: readonly Code[]): Code {
  return [leb(items.length), items];
}

function sized(code: Code): Code {
  return list(bytesOf(code));
}

function name(text: string): Code {
  return list([...new TextEncoder().encode(text)]);
}

function signature(parameters: readonly ValueType[], results: readonly ValueType[] = []): Code {
  return [0x60, [parameters, results].map((types) => list(types.map((type) => TYPE[type])))];
}

const PREAMBLE = [0, ...new TextEncoder().encode('asm'), 1, 0, 0, 0];
const SECTION = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const KIND = { function: 0, memory: 2 };

/** Compiles routines into a module that exports each under its index. */
export function moduleOf(routines: readonly Routine[]): WebAssembly.Module {
  const indexOf = (i: number): Code => leb(IMPORTS.length + i);
  const sections: Record<keyof typeof SECTION, Code[]> = {
    types: [
      ...IMPORTS.map((key) => signature(new Array<ValueType>(Math[key].length).fill('double'), ['double'])),
      ...routines.map(({ parameters }) => signature(parameters)),
    ],
    imports: [
      ...IMPORTS.map((key, i) => [name('Math'), name(key), KIND.function, i]),
      [name('host'), name('memory'), KIND.memory, 0, 0],
    ],
    functions: routines.map((_, i) => indexOf(i)),
    exports: routines.map((_, i) => [name(String(i)), KIND.function, indexOf(i)]),
    code: routines.map(({ body }) => sized(body)),
  };
  const body = Object.entries(sections).map(([key, items]) => [
    SECTION[key as keyof typeof SECTION],
    sized(list(items)),
  ]);
  return new WebAssembly.Module(new Uint8Array(bytesOf([PREAMBLE, body])));
}

export type Compiled = (...operands: number[]) => void;

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Compiled[] {
  const imports = { Math: Math as unknown as WebAssembly.ModuleImports, host: { memory } };
  return Object.values(new WebAssembly.Instance(module, imports).exports) as Compiled[];
}

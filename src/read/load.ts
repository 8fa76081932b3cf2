import { InputError } from '../base/errors.js';
import { STDIN, type Bundled } from '../base/host.js';
import { nearest, printable, quoted } from '../base/text.js';
import { examplePaths } from './examples.js';
import type { InputFiles } from './input-files.js';
import type { OpenMatrixFile } from './matrix-file.js';
import { modelFromData } from './problem/index.js';
import type { ReadModel } from './remarks.js';
import { readDocument, syntaxOf, withLines } from './syntax.js';
import { textOf } from './text.js';

/** Reads a problem from a plain object, a file, `-` for standard input, or the name of a bundled example. */
export async function loadModel(source: string | object, inputs: InputFiles, bundled: Bundled): Promise<ReadModel> {
  if (typeof source !== 'string') return modelFromData(source, undefined, openerIn('.', inputs));
  const label = source === STDIN ? '<stdin>' : printable(source);
  const { path, text } = await problemText(source, label, inputs, bundled);
  if (text.trim() === '')
    throw new InputError(`${label}: the file is empty. "apdmd examples box-qp" prints a problem.`);

  const [folder, file] = inputs.files.split(path.replace(/\.gz$/i, ''));
  const [name, extension] = nameAndExtension(file);
  const syntax = syntaxOf(text, extension);
  if (!syntax) {
    const { readStandardFile, standardFormatOf } = await import('./solver-files/index.js');
    const format = standardFormatOf(text, extension);
    if (format) return withLines(text, label, () => readStandardFile(text, format, name, label));
  }
  return readDocument(text, label, syntax ?? 'yaml', (data, origin) =>
    modelFromData(data, name, openerIn(folder, inputs), origin),
  );
}

function nameAndExtension(file: string): [string, string] {
  const dot = file.lastIndexOf('.');
  return dot > 0 ? [file.slice(0, dot), file.slice(dot).toLowerCase()] : [file, ''];
}

/** The readers of matrix files are loaded only for a problem that names one. */
function openerIn(folder: string, inputs: InputFiles): OpenMatrixFile {
  let open: OpenMatrixFile | undefined;
  return async (name) => (open ??= (await import('./tables/index.js')).matrixFilesIn(folder, inputs))(name);
}

/** A file wins over an example of the same name. A folder does not: it may be the output of an earlier build. */
async function problemText(
  source: string,
  label: string,
  inputs: InputFiles,
  bundled: Bundled,
): Promise<{ path: string; text: string }> {
  if (source === STDIN) return { path: 'problem', text: await inputs.text(STDIN, label, 'problem') };
  const info = inputs.info(source, label);
  if (info && info.kind !== 'folder') return { path: source, text: await inputs.text(source, label, 'problem') };

  const examples = examplePaths(bundled);
  const example = examples.get(source);
  if (example) {
    const path = bundled.locate?.(example) ?? example;
    inputs.protect(path, 'problem');
    return { path, text: await textOf(new TextEncoder().encode(bundled.read(example)), label) };
  }
  if (info) throw new InputError(`${label}: this is a folder. Name a problem file in it.`);
  const [folder, file] = inputs.files.split(source);
  const nearby = inputs.nearbyName(source);
  const near = nearby ? inputs.files.join(folder, nearby) : nearest(nameAndExtension(file)[0], [...examples.keys()]);
  const fix = near ? `Did you mean ${quoted(near)}?` : 'Check the path; "apdmd examples" lists the examples.';
  throw new InputError(`${label || '""'}: there is no such file or example. ${fix}`);
}

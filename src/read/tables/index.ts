import { InputError } from '../../base/errors.js';
import { printable, quoted } from '../../base/text.js';
import { InputFiles } from '../input-files.js';
import { LIMITS } from '../limits.js';
import type { Contents, MatrixFile, OpenMatrixFile } from '../matrix-file.js';
import { placed, warningsIn } from '../syntax.js';
import { parseCsv } from './csv.js';
import { BANNER, parseMarket } from './market.js';

/** Opens the matrix files of one problem, each once however many agents name it. */
export function matrixFilesIn(folder: string, inputs: InputFiles): OpenMatrixFile {
  const opened = new Map<string, MatrixFile>();
  let characters = 0;
  return async (name) => {
    // A problem written on Windows must work everywhere.
    const path = inputs.files.join(folder, name.replaceAll('\\', '/'), true);
    const label = printable(path.slice(-300));
    const identity = regularFile(path, label, inputs);
    const known = opened.get(identity);
    if (known) return known;
    const text = await inputs.text(path, label, 'matrix');
    if ((characters += text.length) > LIMITS.fileBytes) {
      const fault = `the matrix files together are over the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`;
      throw new InputError(`${label}: ${fault}. Make the problem smaller.`);
    }
    const file = parseMatrixFile(text, label);
    opened.set(identity, file);
    return file;
  };
}

/** A fault is placed by its line and column in the file that `label` names. */
export function parseMatrixFile(text: string, label: string): MatrixFile {
  const located = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch (error) {
      throw placed(error, text, label);
    }
  };
  const file = located(() => (BANNER.test(text) || /\.(mtx|mm)(\.gz)?$/i.test(label) ? parseMarket : parseCsv)(text));
  const results = new Map<string, Contents>();
  return {
    shape: file.shape,
    read(wanted) {
      const key = JSON.stringify(wanted);
      const known = results.get(key);
      if (known) return known;
      const { remarks, ...found } = located(() => file.read(wanted));
      const contents = { ...found, warnings: warningsIn(text, label, remarks) };
      results.set(key, contents);
      return contents;
    },
  };
}

/** The file's identity. A pipe or a device could keep the reader waiting for ever. */
function regularFile(path: string, label: string, inputs: InputFiles): string {
  const info = inputs.info(path, label);
  if (info?.kind === 'file') return info.identity;
  if (info) throw new InputError(`${label}: this is not a regular file. Name a CSV or Matrix Market file.`);
  const near = inputs.nearbyName(path);
  const fix = near ? `Did you mean ${quoted(near)}?` : 'Give its path from the folder of the problem.';
  throw new InputError(`${label}: there is no such file. ${fix}`);
}

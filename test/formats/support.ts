import { expect } from 'vitest';
import { toRows } from '../../src/base/linalg/sparse.js';
import { lineAndColumn, TextError } from '../../src/read/document.js';
import { readStandardFile } from '../../src/read/solver-files/index.js';
import { wording } from '../../src/report/warnings.js';

/** The problem as plain data, with the objective in the file's own sense. */
export async function read(text, format) {
  const { sense, constant, agents } = await readStandardFile(text, format, 'test');
  const [{ names, terms, sets, constraints }] = agents;
  const own = (value) => (sense === 'maximize' ? -value : value) + 0;
  const P = terms.find(({ kind }) => kind === 'quadratic')?.P;
  const A = toRows(constraints.A);
  return {
    sense,
    constant: own(constant),
    names,
    c: Array.from(terms.find(({ kind }) => kind === 'linear').c, own),
    Q: P && toRows(P).map((row) => row.map(own)),
    bounds: names.map((_, j) => [sets[0].bounds.lower[j], sets[0].bounds.upper[j]]),
    rows: constraints.names.map((name, i) => [name, constraints.lower[i], A[i], constraints.upper[i]]),
  };
}

/** "line:column: message" */
export async function faultOf(text, format) {
  const error = await read(text, format).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TextError);
  return `${lineAndColumn(text, error.offset)}: ${error.message}`;
}

export async function notesOf(text, format) {
  return (await readStandardFile(text, format, 'test')).warnings.map(wording);
}

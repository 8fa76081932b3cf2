import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { departures, outputsOf, readJson, stableValues } from './observe.js';

/** Later releases may add files, and columns after the released ones. */
export function expectOutputs(folder, released) {
  const outputs = outputsOf(folder);
  for (const [name, { columns, format }] of Object.entries(released)) {
    expect(Object.keys(outputs)).toContain(name);
    if (columns) expect(outputs[name].columns.slice(0, columns.length), name).toEqual(columns);
    else expect(outputs[name].format, name).toBe(format);
  }
}

export function expectResult(result, folder, { values, shape, outputs }) {
  expect(departures(result, shape)).toEqual([]);
  expect(stableValues(result)).toMatchObject(values);
  for (const path of result.files ?? []) expect(existsSync(resolve(folder, path)), path).toBe(true);
  // A result on disk has the same keys, but does not list the files.
  const stored = Object.fromEntries(Object.entries(shape).filter(([key]) => key !== 'files'));
  for (const name of Object.keys(outputs).filter((name) => /^[^.].*\.json$/.test(name))) {
    expect(departures(readJson(join(folder, 'out', name)), stored, name)).toEqual([]);
  }
}

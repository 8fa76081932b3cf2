// The problems in test/fixtures/applications, with their optima from another solver.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const fixture = (file) => fileURLToPath(new URL(`../test/fixtures/applications/${file}`, import.meta.url));
const references = JSON.parse(readFileSync(fixture('reference.json'), 'utf8'));

export const APPLICATIONS = Object.keys(references);

export const pathOf = (name) => fixture(`${name}.yaml`);

/** The declared inputs first, then the stored points. Each has the `inputs` to set, and the optimum's `values`. */
export function casesOf(name) {
  const { values, size, points = [] } = references[name];
  return [{ inputs: {}, values }, ...points].map((point) => ({ ...point, size }));
}

/** The entry that a flat name such as `X[1,3]` picks from arrays by name. */
export function entryOf(arrays, name) {
  const [stem, ...indices] = name.split(/[[,\]]/).filter(Boolean);
  return [indices.reduce((part, index) => part?.[index - 1], arrays[stem])].flat()[0];
}

/** The largest error in any variable, over its size. It is NaN if a variable is missing or unknown. */
export function worstError({ values, size }, names, x) {
  if (names.length !== Object.values(values).flat(2).length) return NaN;
  return Math.max(...names.map((name, j) => Math.abs(x[j] - entryOf(values, name)) / size[name.split('[')[0]]));
}

import { InputError } from '../base/errors.js';
import type { Bundled } from '../base/host.js';
import { nearest, quoted } from '../base/text.js';

export interface Example {
  readonly name: string;
  readonly description: string;
}

const EXTENSION = /\.(json|yaml)$/;

/** The path of each example in the package, by name. */
export function examplePaths(bundled: Bundled): Map<string, string> {
  const files = bundled.list('examples').filter((file) => EXTENSION.test(file));
  return new Map(files.sort().map((file) => [file.replace(EXTENSION, ''), `examples/${file}`]));
}

export function listExamples(bundled: Bundled): Example[] {
  return [...examplePaths(bundled)].map(([name, path]) => ({
    name,
    description: descriptionOf(bundled.read(path), path),
  }));
}

export function readExample(bundled: Bundled, name: string): string {
  const paths = examplePaths(bundled);
  const path = paths.get(name);
  if (path) return bundled.read(path);
  const near = nearest(name, [...paths.keys()]);
  const fix = near ? `Did you mean "${near}"?` : `The examples are ${[...paths.keys()].join(', ')}.`;
  throw new InputError(`There is no example named ${quoted(name)}. ${fix}`);
}

/** A YAML example keeps its description unquoted on one line, so that listing needs no YAML parser. */
function descriptionOf(text: string, path: string): string {
  if (path.endsWith('.json')) return (JSON.parse(text) as { description?: string }).description ?? '';
  return /^description: (.*)$/m.exec(text)?.[1] ?? '';
}

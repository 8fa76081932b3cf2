import type { ReadModel } from '../remarks.js';
import { warningsIn } from '../syntax.js';

export type StandardFormat = 'mps' | 'lp';

const BY_EXTENSION = new Map<string, StandardFormat | undefined>([
  ['.mps', 'mps'],
  ['.qps', 'mps'],
  ['.sif', 'mps'],
  ['.lp', 'lp'],
  ['.json', undefined],
  ['.yaml', undefined],
  ['.yml', undefined],
]);

/** The format that a lower-case extension names or, failing that, that the text starts like. */
export function standardFormatOf(text: string, extension: string): StandardFormat | undefined {
  if (BY_EXTENSION.has(extension)) return BY_EXTENSION.get(extension);
  for (const [line] of text.matchAll(/[^\s].*/g)) {
    if (/^[*#]/.test(line)) continue;
    // With a colon, the same words start a YAML file.
    if (/^(name|rows|objsense?|objname)(\s+[^\s:]|\s*$)/i.test(line)) return 'mps';
    return /^(\\|\/\*|((min|max)(imi[sz]e|imum)?|subject to)(\s+[^\s:]|\s*$))/i.test(line) ? 'lp' : undefined;
  }
  return undefined;
}

/** Reads an MPS, QPS or CPLEX LP file. A fault is thrown as a `TextError`. */
export async function readStandardFile(
  text: string,
  format: StandardFormat,
  defaultName = 'problem',
  label = defaultName,
): Promise<ReadModel> {
  const read = format === 'mps' ? (await import('./mps/index.js')).readMps : (await import('./lp/index.js')).readLp;
  const { modelFromDraft } = await import('./model.js');
  const draft = read(text);
  const model = await modelFromDraft(draft, defaultName);
  return { ...model, warnings: warningsIn(text, label, draft.remarks) };
}

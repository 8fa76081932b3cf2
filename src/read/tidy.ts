// Brings data as people and other programs write it to the form that its schema asks for.
import * as v from 'valibot';
import { isRecord } from './explain.js';
import { sameWord } from './location.js';
import { typedInfinity, typedNumber } from './tables/numbers.js';

/** The parts of the library's schemas that hold other schemas or keywords. */
interface Schema extends v.GenericSchema {
  readonly wrapped?: Schema;
  readonly options?: readonly (Schema | string)[];
  readonly entries?: Readonly<Record<string, Schema>>;
  readonly item?: Schema;
  readonly items?: readonly Schema[];
  readonly literal?: unknown;
}

/**
 * Keys and keywords lose their case and stray spaces, and numbers their quotes. What does not fit is left for the
 * schema to refuse. `isName` tells a declared name, such as an input called "inf", from a number.
 */
export function tidied(
  schema: v.GenericSchema,
  data: unknown,
  isName: (text: string) => boolean = () => false,
): unknown {
  function tidy(forms: readonly Schema[], value: unknown): unknown {
    if (typeof value === 'string') return tidyText(forms, value);
    if (Array.isArray(value)) return tidyList(forms, value);
    return isRecord(value) ? tidyObject(forms, value) : value;
  }

  function tidyText(forms: readonly Schema[], text: string): unknown {
    if (forms.some((form) => form.type === 'string' && !('pipe' in form))) return text;
    const bare = text.trim();
    const number = isName(bare) ? undefined : [typedNumber(bare), typedInfinity(bare)].find((x) => !Number.isNaN(x));
    if (number !== undefined && forms.some(takesNumbers)) return number;
    const keyword = forms.flatMap(keywordsOf).find((word) => sameWord(word, text));
    return keyword ?? (bare !== text && forms.some((form) => v.is(form, bare)) ? bare : text);
  }

  function tidyList(forms: readonly Schema[], list: unknown[]): unknown {
    const form = forms.find(({ item, items }) => item ?? items);
    if (!form || list.every((entry) => typeof entry === 'number')) return list;
    const ofEach = formsOf(form.item);
    const entries = list.map((entry, i) => tidy(form.items ? formsOf(form.items[i]) : ofEach, entry));
    return entries.every((entry, i) => Object.is(entry, list[i])) ? list : entries;
  }

  function tidyObject(forms: readonly Schema[], object: Record<string, unknown>): unknown {
    const type = Object.entries(object).find(([key]) => sameWord(key, 'type'))?.[1];
    const hasType = ({ entries }: Schema): boolean =>
      typeof type === 'string' && keywordsOf(entries?.type).some((word) => sameWord(word, type));
    const entries = (forms.find(hasType) ?? forms.find((form) => form.entries))?.entries;
    if (!entries) return object;
    const taken = new Set(Object.keys(object));
    const tidyEntry = ([written, value]: [string, unknown]): [string, unknown] => {
      const key = Object.keys(entries).find((known) => sameWord(known, written) && !taken.has(known)) ?? written;
      taken.add(key);
      return [key, tidy(formsOf(entries[key]), value)];
    };
    const tidyEntries = Object.entries(object).map(tidyEntry);
    // A program's own object may inherit keys, which a copy would lose.
    const isSame = tidyEntries.every(([key, value]) => key in object && Object.is(object[key], value));
    return isSame ? object : Object.fromEntries(tidyEntries);
  }

  return tidy(formsOf(schema), data);
}

/** What a schema allows, with its unions and optionals opened up. */
function formsOf(schema: Schema | undefined): Schema[] {
  if (!schema) return [];
  if (schema.wrapped) return formsOf(schema.wrapped);
  if (schema.type !== 'union' && schema.type !== 'variant') return [schema];
  return (schema.options as readonly Schema[]).flatMap(formsOf);
}

function takesNumbers({ type, literal }: Schema): boolean {
  return type === 'number' || typeof literal === 'number';
}

function keywordsOf(schema: Schema | undefined): string[] {
  return [schema?.literal, ...(schema?.options ?? [])].filter((word) => typeof word === 'string');
}

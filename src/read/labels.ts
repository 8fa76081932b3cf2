// Matches a table's labels with the names of variables, or with the labels of another table.
import type { Reading } from '../base/reading.js';
import { quoted, someOf } from '../base/text.js';

export interface Match {
  readonly labels: readonly string[];
  readonly names: readonly string[];
  /** For each name, the index of its label, or -1. */
  readonly found: readonly number[];
  /** The names that are only like their label: a part of it, or its plural. */
  readonly guessed: ReadonlySet<number>;
  readonly count: number;
}

/** The forms of a text under which it may match, the most telling first. */
type Keys = (text: string) => string[];

const MOST_WORDS = 12;
const UNIT = /\s*[([{][^()[\]{}]*[^()[\]{}\d, ][\d, ]*[)\]}]$/;
const LONGEST_LABEL = 200;
/** Guessing is slow, and nobody could check more guesses than this. */
const MOST_GUESSED = 10_000;

function wordsOf(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const unaccented = text.normalize('NFKD').replace(/\p{M}/gu, '');
  return unaccented.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

const withoutUnit = (text: string): string => (text.length > LONGEST_LABEL ? text : text.replace(UNIT, ''));

/** Every run of neighbouring words that has a letter, the longest first. */
function runsOf(text: string): string[] {
  const words = wordsOf(text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).slice(0, MOST_WORDS);
  const runs = words.flatMap((_, from) => words.slice(from).map((_, k) => words.slice(from, from + k + 1).join('')));
  return runs.filter((run) => /\p{L}/u.test(run)).sort((a, b) => b.length - a.length);
}

const asWritten: Keys = (text) => [text];
const anyCase: Keys = (text) => [text.trim().toLowerCase()];
const letters: Keys = (text) => [wordsOf(text).join('')];
const lettersOfName: Keys = (text) => letters(withoutUnit(text));
const singular: Keys = (text) => lettersOfName(text).map((key) => key.replace(/(?<=...)(?:ies|e?s|[ey])$/, ''));
const partsOfName: Keys = (text) => runsOf(withoutUnit(text));

/** From the surest likeness to the loosest. Each is tried on what the earlier ones left. */
const LIKENESSES: readonly { label: Keys; name: Keys; isGuess?: true }[] = [
  { label: asWritten, name: asWritten },
  { label: anyCase, name: anyCase },
  { label: letters, name: letters },
  { label: lettersOfName, name: letters },
  { label: lettersOfName, name: lettersOfName },
  { label: singular, name: singular, isGuess: true },
  { label: partsOfName, name: lettersOfName, isGuess: true },
  { label: lettersOfName, name: partsOfName, isGuess: true },
  { label: runsOf, name: letters, isGuess: true },
];

export function matchLabels(labels: readonly string[], names: readonly string[]): Match {
  const guessed = new Set<number>();
  if (labels.length === names.length && labels.every((label, i) => label === names[i])) {
    return { labels, names, found: [...names.keys()], guessed, count: names.length };
  }
  const found = names.map(() => -1);
  let [openLabels, openNames] = mayBeAlike(labels, names);
  let count = 0;
  for (const likeness of LIKENESSES) {
    if (count === labels.length || count === names.length) break;
    if (likeness.isGuess) {
      if (labels.length + names.length - 2 * count > MOST_GUESSED) break;
      const used = new Set(found);
      [openLabels, openNames] = [where(labels, (i) => !used.has(i)), where(names, (i) => found[i] < 0)];
    }
    const [ofLabels, ofNames] = [keysOf(openLabels, likeness.label), keysOf(openNames, likeness.name)];
    const nameWith = soleOwners(ofNames, ofLabels);
    for (const [key, label] of soleOwners(ofLabels, ofNames)) {
      const name = nameWith.get(key);
      if (name === undefined || label < 0 || name < 0) continue;
      found[name] = label;
      if (likeness.isGuess) guessed.add(name);
      openLabels.delete(label);
      openNames.delete(name);
      count++;
    }
  }
  return { labels, names, found, guessed, count };
}

function where(texts: readonly string[], isKept: (index: number) => boolean): Map<number, string> {
  const kept = new Map<number, string>();
  texts.forEach((text, i) => isKept(i) && kept.set(i, text));
  return kept;
}

/** A hash of a text's `letters`, which for ASCII makes no strings. */
function hashOfLetters(text: string, isPlain = false): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 0x7e && !isPlain) return hashOfLetters(letters(text)[0], true);
    const lower = code | 0x20;
    const counts = code > 0x7e || (code >= 0x30 && code <= 0x39) || (lower >= 0x61 && lower <= 0x7a);
    if (counts) hash = Math.imul(hash + lower, 0x9e3779b1);
  }
  return hash;
}

/** Short of a guess, two texts match only if their letters do, with or without a unit. This drops most that cannot. */
function mayBeAlike(...sides: (readonly string[])[]): Map<number, string>[] {
  const bits = Math.min(Math.ceil(Math.log2(sides[0].length + sides[1].length + 1)) + 4, 25);
  const sidesWith = new Uint8Array(2 ** bits);
  const slots = sides.map((texts, side) => {
    const own = new Uint32Array(2 * texts.length);
    texts.forEach((text, i) => {
      const bare = ')]}'.includes(text[text.length - 1]) ? withoutUnit(text) : text;
      own[2 * i] = hashOfLetters(text) >>> (32 - bits);
      own[2 * i + 1] = bare === text ? own[2 * i] : hashOfLetters(bare) >>> (32 - bits);
    });
    own.forEach((slot) => (sidesWith[slot] |= 1 << side));
    return own;
  });
  const isOnBoth = (slot: number): boolean => sidesWith[slot] === 0b11;
  return slots.map((own, side) => where(sides[side], (i) => isOnBoth(own[2 * i]) || isOnBoth(own[2 * i + 1])));
}

function keysOf(texts: ReadonlyMap<number, string>, keys: Keys): [number, string[]][] {
  return Array.from(texts, ([index, text]) => [index, keys(text)]);
}

/** Each text claims its first key that the other side has too. A key that two claim gets -1. */
function soleOwners(side: [number, string[]][], other: [number, string[]][]): Map<string, number> {
  const offered = new Set(other.flatMap(([, keys]) => keys));
  const owners = new Map<string, number>();
  for (const [index, keys] of side) {
    const key = keys.find((one) => one !== '' && offered.has(one));
    if (key !== undefined) owners.set(key, owners.has(key) ? -1 : index);
  }
  return owners;
}

export function isComplete(match: Match | undefined): boolean {
  return match !== undefined && match.count === match.names.length;
}

export function isMoved({ found }: Match): boolean {
  return found.some((label, name) => label >= 0 && label !== name);
}

function areNumbers(labels: readonly string[]): boolean {
  return labels.every((label) => /^\d+$/.test(label));
}

/** The pair of lists with the most matches, if any has one. Words say more than row numbers. */
export function bestMatch(
  labelLists: readonly (readonly string[])[],
  nameLists: readonly (readonly string[])[],
): Match | undefined {
  const matches = labelLists.flatMap((labels) => nameLists.map((names) => matchLabels(labels, names)));
  const score = (match: Match): number =>
    (areNumbers(match.labels) ? match.count / (match.names.length + 1) : match.count + 1) -
    match.guessed.size / (2 * match.names.length);
  return matches.filter(({ count }) => count > 0).sort((a, b) => score(b) - score(a))[0];
}

/** Names such as x1, x2, x3, which say no more than their position. */
function isSeries(names: readonly string[]): boolean {
  const [, stem, start] = /^(\D*)(\d+)$/.exec(names[0]) ?? [];
  return start !== undefined && names.every((name, i) => name === `${stem}${Number(start) + i}`);
}

/**
 * For each name, the index of its label, where there are as many labels as names. `fail` is for labels that contradict
 * the order of the names without settling another.
 */
export function orderOf(
  match: Match,
  warn: (reading: Reading) => void,
  fail: (fault: string, fix: string) => Error,
): number[] {
  const { labels, names, found, guessed } = match;
  const used = new Set(found);
  const spareLabels = [...labels.keys()].filter((label) => !used.has(label));
  const spareNames = [...names.keys()].filter((name) => found[name] < 0);
  const keepsOrder = found.filter((label) => label >= 0).every((label, k, all) => k === 0 || label > all[k - 1]);
  // x0, x1, x2 above x1, x2, x3 count from another start.
  const isReordered = isMoved(match) && !(keepsOrder && isSeries(names));

  if (isReordered && spareNames.length <= 1) {
    const order = found.map((label) => (label < 0 ? spareLabels[0] : label));
    const pairs = [...guessed, ...spareNames].map((name) => [labels[order[name]], names[name]] as const);
    if (pairs.length > 0) warn({ code: 'labels-guessed', pairs });
    else if (areNumbers(labels) && isSeries(names) !== isSeries(labels)) warn({ code: 'row-numbers-matched' });
    return order;
  }
  const moved = found.findIndex((label, name) => label >= 0 && label !== name && !guessed.has(name));
  if (isReordered && moved >= 0) {
    const listed = (texts: readonly string[], indices: number[]): string =>
      someOf(indices.map((i) => quoted(texts[i])));
    throw fail(
      `the label ${quoted(labels[found[moved]])} is not in the position of ${quoted(names[moved])}, and ` +
        `${listed(labels, spareLabels)} match no name, so their order is unknown`,
      `Rename them to ${listed(names, spareNames)}.`,
    );
  }
  const unsure = [...names.keys()].filter((i) => found[i] !== i);
  if (unsure.length > 0) {
    warn({ code: 'labels-partly-match', labels: unsure.map((i) => labels[i]), names: unsure.map((i) => names[i]) });
  }
  return [...names.keys()];
}

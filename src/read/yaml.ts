import {
  Composer,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  Parser,
  type CST,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { counted, printable, quoted } from '../base/text.js';
import { duplicateKey, TextError, tooDeep, type Document, type JoinedEntry } from './document.js';
import { isRecord } from './explain.js';
import { LIMITS } from './limits.js';
import { sameWord, type Path } from './location.js';
import { typedNumber } from './tables/numbers.js';

type Pair = YAMLMap.Parsed['items'][number];

export function parseYaml(written: string): Document {
  // Text pasted from a page is often indented with non-breaking spaces.
  const text = written.replace(/[\u00a0\u2007\u202f]/g, ' ');
  checkTokenCount(text);
  const root = treeOf(text);
  const converter = new Converter(text);
  // A place may be wanted long after reading, and the tree is too large to keep for that.
  const tree = root && new WeakRef(root);
  return {
    data: converter.convert(root, []),
    offsetOf: (path) => offsetOf(tree?.deref() ?? treeOf(text), path),
    joined: converter.joined,
  };
}

function treeOf(text: string): ParsedNode | null {
  // The library's own check for duplicate keys takes quadratic time.
  const composer = new Composer({ schema: 'core', uniqueKeys: false, resolveKnownTags: false });
  const [document, second] = composer.compose(tokens(text), true, text.length);
  const fault = document.errors[0] ?? document.warnings[0];
  if (fault?.code === 'TAB_AS_INDENT') {
    throw new TextError(fault.pos[0], 'this is not valid YAML: a tab indents this line. Indent with spaces.');
  }
  if (fault) {
    const reason = printable(fault.message.slice(0, 200));
    throw new TextError(
      fault.pos[0],
      `this is not valid YAML (${reason}). Check the indentation, brackets and quotes.`,
    );
  }
  if (second?.contents && !(isScalar(second.contents) && second.contents.value === null)) {
    throw new TextError(second.range[0], 'a second YAML document starts here. Keep one problem in each file.');
  }
  return document.contents;
}

/** Counting is far cheaper than parsing, so it comes first. */
function checkTokenCount(text: string): void {
  let count = 0;
  const lexemes = new Lexer().lex(text);
  while (!lexemes.next().done) {
    if (++count <= LIMITS.yamlTokens) continue;
    const fault = `the file is over the limit of ${counted(LIMITS.yamlTokens, 'YAML token')}`;
    throw new TextError(
      0,
      `${fault}. Save a problem this large as JSON, or its matrices as CSV or Matrix Market files.`,
    );
  }
}

function* tokens(text: string): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > LIMITS.nesting) throw tooDeep(parser.offset);
  }
  yield* parser.end();
}

/**
 * Turns nodes into plain data. The library's own conversion limits the number of aliases, which refuses a hundred
 * agents that share a set; this one limits what they expand to.
 */
class Converter {
  readonly joined: JoinedEntry[] = [];
  private readonly anchors = new Map<string, { value: unknown; size: number }>();
  private values = 0;
  private aliased = 0;

  constructor(private readonly text: string) {}

  convert(node: ParsedNode | null, path: Path): unknown {
    if (!node) return null;
    if (isAlias(node)) return this.expand(node.source, node.range[0]);
    const before = this.values++;
    let value: unknown;
    if (isMap(node)) value = this.convertMap(node, path);
    else if (isSeq(node)) value = node.items.map((item, i) => this.convert(item, [...path, i]));
    else value = scalarValue(node);
    if (isScalar(node) && node.type === 'PLAIN' && typeof value === 'string') this.noteJoin(node, value, path);
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.values - before });
    return value;
  }

  private noteJoin({ range: [start, end] }: Scalar.Parsed, value: string, path: Path): void {
    if (typeof path.at(-1) !== 'number') return;
    const at = secondEntryIn(this.text.slice(start, end), sameWord('constraints', path.at(-2)));
    if (at !== undefined) this.joined.push({ path, offset: start + at, text: value });
  }

  private expand(name: string, offset: number): unknown {
    const anchor = this.anchors.get(name);
    if (!anchor) throw new TextError(offset, `no complete value has the anchor ${quoted(name)}. Define it above this.`);
    this.values += anchor.size;
    this.aliased += anchor.size;
    if (this.aliased <= LIMITS.aliasedValues) return anchor.value;
    const fault = `aliases expand to over the limit of ${counted(LIMITS.aliasedValues, 'value')}`;
    throw new TextError(offset, `${fault}. Use fewer aliases within aliases.`);
  }

  private convertMap(map: YAMLMap.Parsed, path: Path): Record<string, unknown> {
    const entries = new Map<string, unknown>();
    for (const pair of map.items) {
      const offset = (pair.key ?? map).range[0];
      if (!isScalar(pair.key)) throw new TextError(offset, 'this key is not a plain word. Write "key: value".');
      const key = String(scalarValue(pair.key));
      if (entries.has(key)) throw duplicateKey(offset, [...path, key]);
      entries.set(key, this.convert(pair.value, [...path, key]));
    }
    const merged = [entries.get('<<') ?? []].flat();
    if (!merged.every(isRecord))
      throw new TextError(map.range[0], '"<<" merges only objects. Give it an alias of one.');
    entries.delete('<<');
    // The map's own keys win, then those of the earlier merged objects.
    return Object.fromEntries([...merged.reverse().flatMap((source) => Object.entries(source)), ...entries]);
  }
}

/** Where a later line of a list's entry looks like an entry itself. A constraint may go on with a minus sign. */
function secondEntryIn(written: string, isConstraint: boolean): number | undefined {
  const relation = /[<>=≤≥⩽⩾]/;
  const from = isConstraint ? written.search(relation) : 0;
  for (const { 1: line, index, 0: whole } of written.matchAll(/\n\s*(.*)/g)) {
    if (from < 0 || index < from) continue;
    const standsAlone = isConstraint
      ? line.search(relation) > 0 && !/^[+*/]/.test(line) && !/[-+*/(,<>=≤≥⩽⩾]/.test(written[index - 1])
      : line.startsWith('- ');
    if (standsAlone) return index + whole.length - line.length;
  }
  return undefined;
}

/** YAML takes a Unicode minus, 1D+3 and a word processor's quotes for plain text. */
function scalarValue({ value, type, tag, range }: Scalar.Parsed): unknown {
  if (typeof value !== 'string' || type !== 'PLAIN' || tag) return value;
  if (/^[“„‘][^“”‘’]*$/.test(value)) {
    throw new TextError(range[0], 'this curly quote does not hold its text together. Use straight quotes.');
  }
  const number = typedNumber(value);
  if (!Number.isNaN(number)) return number;
  return /^[“„][^“”]*[”“]$|^‘[^‘’]*’$/.test(value) ? value.slice(1, -1) : value;
}

function offsetOf(root: ParsedNode | null, path: Path): number {
  let node = root;
  let offset = root?.range[0] ?? 0;
  for (const key of path) {
    const pairs = isMap(node) ? node.items : [];
    const keys = pairs.map((item) => (isScalar(item.key) ? String(scalarValue(item.key)) : ''));
    const exact = keys.findIndex((written) => written === key);
    const pair = pairs[exact >= 0 ? exact : keys.findIndex((written) => sameWord(written, key))] as Pair | undefined;
    const item = isSeq(node) ? (node.items[key as number] as ParsedNode | undefined) : undefined;
    const marker = pair?.key ?? item;
    if (!marker) break;
    offset = marker.range[0];
    node = pair ? pair.value : marker;
  }
  return offset;
}

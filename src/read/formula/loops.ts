import { counted } from '../../base/text.js';
import { LIMITS } from '../limits.js';
import { isScalar, isVector, numberIn, shapeText, sizeOf, type Value } from './arrays/value.js';
import { refusal, siteAt, spend, type Site } from './site.js';
import type { Counter, Node, NodeOf } from './syntax.js';

type Loop = NodeOf<'loop'>;
type Evaluate = (node: Node, around: Site) => Value;

/** The pass by which a loop's cost is foreseen. The first may do work that the others share. */
const TYPICAL_PASS = 2;
/** How much dearer than the average that pass may be, as in a triangle of loops. */
const UNEVENNESS = 4;
const MOST_SAMPLES = 32;

/** The site of the loop's body in each pass. A loop past the limits is refused before its first. */
export function* passesOf(loop: Loop, site: Site, evaluate: Evaluate): Generator<Site> {
  const { work } = site.scope;
  // The outermost loop counts the passes of those in it too.
  if (!site.pass) checkPasses(work.passes + passCount(loop, 0, site, evaluate, true), site);
  let done = 0;
  for (const pass of passesFrom(loop, 0, site, evaluate)) {
    const before = work.terms;
    spend(site, 1);
    if (loop.inner.length === 0) checkPasses(++work.passes, site);
    yield pass;
    if (++done !== TYPICAL_PASS || site.pass) continue;
    const foreseen = ((work.terms - before) * passCount(loop, 0, site, evaluate, false)) / UNEVENNESS;
    if (foreseen > LIMITS.formulaTerms) spend(site, foreseen);
  }
}

function checkPasses(count: number, site: Site): void {
  if (count <= LIMITS.loopPasses) return;
  const fault = `takes the loops over the limit of ${counted(LIMITS.loopPasses, '', 'passes')}`;
  throw refusal(site, fault, 'Make the ranges shorter.');
}

function* passesFrom(loop: Loop, first: number, site: Site, evaluate: Evaluate): Generator<Site> {
  const counter = loop.counters[first];
  const values = valuesOf(counter, site, evaluate);
  for (let k = 0; k < sizeOf(values); k++) {
    const pass = inPass(counter, values, k, site);
    if (first + 1 < loop.counters.length) yield* passesFrom(loop, first + 1, pass, evaluate);
    else yield pass;
  }
}

function valuesOf({ values: node }: Counter, site: Site, evaluate: Evaluate): Value {
  const values = evaluate(node, site);
  // "for k in N" is far likelier to be a slip than a loop of one pass.
  const isOneNumber = isScalar(values) && !values.isList && !values.sparse && node.kind !== 'index';
  if (isVector(values) && !isOneNumber) return values;
  throw refusal(
    siteAt(site, node),
    `is ${shapeText(values)}, where a loop needs its values`,
    'Write a range, as in 1..N.',
  );
}

function inPass({ name, values: node }: Counter, values: Value, index: number, site: Site): Site {
  const value = numberIn(values.entry(index), siteAt(site, node), 'a value');
  return { ...site, pass: { name, value, outer: site.pass } };
}

/**
 * Over the counters from `first` on. Where later ranges depend on a long one, it rests on samples, and takes the lesser
 * of two neighbours for the passes between them. It stops counting once the limit is passed.
 */
function passCount(loop: Loop, first: number, site: Site, evaluate: Evaluate, withInner: boolean): number {
  if (first === loop.counters.length) {
    const inner = withInner ? loop.inner.map((own) => passCount(own, 0, site, evaluate, true)) : [];
    return Math.max(
      1,
      inner.reduce((sum, count) => sum + count, 0),
    );
  }
  const counter = loop.counters[first];
  const values = valuesOf(counter, site, evaluate);
  const countAt = (k: number): number =>
    Math.max(1, passCount(loop, first + 1, inPass(counter, values, k, site), evaluate, withInner));
  if (!isUsed(counter.name, loop, first + 1)) return sizeOf(values) && sizeOf(values) * countAt(0);
  const step = Math.ceil(sizeOf(values) / MOST_SAMPLES);
  let [count, previous] = [0, 0];
  for (let k = 0; k < sizeOf(values) && count <= LIMITS.loopPasses; k += step) {
    const own = countAt(k);
    count += own + (step - 1) * Math.min(own, previous);
    previous = own;
  }
  return count;
}

/** Whether the range of a later or inner loop holds this name. */
function isUsed(name: string, { counters, inner }: Loop, first: number): boolean {
  return counters.slice(first).some(({ uses }) => uses.has(name)) || inner.some((own) => isUsed(name, own, 0));
}

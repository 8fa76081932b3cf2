import { nearest } from '../../base/text.js';
import { indexed, rangeValue, stackedAcross, stackedDown } from './arrays/layout.js';
import { arrayPower, arrayProduct, arraySum } from './arrays/products.js';
import { entrywise, isScalar, numberValue, scalar, transposed, wholeOf, type Value } from './arrays/value.js';
import { arityOf, FUNCTIONS } from './catalogue.js';
import { passesOf } from './loops.js';
import { negated } from './scalars/form.js';
import { overflow, refusal, siteAt, type Site } from './site.js';
import type { Node, NodeOf } from './syntax.js';

/** Multiplies a formula out. Names are met from left to right. `around` is the site of what the node stands in. */
export function evaluate(node: Node, around: Site): Value {
  const site = siteAt(around, node);
  const value = combine(node, site);
  if ((node.kind !== 'product' && node.kind !== 'negative') || !isScalar(value)) return value;
  // A lone piece is quoted with its sign and factors, which may be what is wrong with it.
  const form = value.entry(0);
  return form.pieces.length === 1 ? scalar({ ...form, pieces: [{ ...form.pieces[0], site }] }) : value;
}

function combine(node: Node, site: Site): Value {
  const valueOf = (operand: Node): Value => evaluate(operand, site);
  switch (node.kind) {
    case 'number':
      if (!Number.isFinite(node.value)) throw overflow(site);
      return numberValue(node.value);
    case 'name':
      return site.scope.lookUp(node.name, site);
    case 'word':
      throw refusal(site, 'is text where a value is needed', 'Remove the quotes.');
    case 'index':
      return entriesNamed(node, site);
    case 'negative': {
      const operand = valueOf(node.operand);
      if (operand.sparse) return arrayProduct([numberValue(-1), operand], ['*'], site);
      return entrywise([operand], site, ([entry]) => negated(entry));
    }
    case 'transpose':
      return transposed(valueOf(node.operand));
    case 'sum':
      return arraySum(node.operands.map(valueOf), site);
    case 'product':
      return arrayProduct(node.operands.map(valueOf), node.operators, site);
    case 'power':
      return arrayPower(valueOf(node.base), valueOf(node.exponent), node.isEntrywise, site);
    case 'range':
      return rangeValue(wholeOf(valueOf(node.from), site, 'a start'), wholeOf(valueOf(node.to), site, 'an end'), site);
    case 'stack':
      return stack(node, site);
    case 'call':
      return call(node, site);
    case 'loop':
      throw refusal(site, 'has a loop that nothing adds up', 'Write it as in sum(x[k] for k in 1..N), or in [ ].');
    case 'comparison':
      throw refusal(site, 'is a comparison where a value is needed', 'List it by itself under "constraints".');
  }
}

function entriesNamed({ name, indices, whole }: NodeOf<'index'>, site: Site): Value {
  const array = site.scope.arrayNamed(name, whole, site);
  if (!array) return site.scope.lookUp(whole!, site);
  return indexed(
    array,
    indices.map((index) => index && evaluate(index, site)),
    site,
  );
}

function valuesOfPasses(loop: NodeOf<'loop'>, site: Site): Value[] {
  return Array.from(passesOf(loop, site, evaluate), (pass) => evaluate(loop.body, pass));
}

function stack({ rows }: NodeOf<'stack'>, site: Site): Value {
  const valueOf = (node: Node): Value =>
    node.kind === 'loop' ? stackedDown(valuesOfPasses(node, site), site) : evaluate(node, site);
  const values = rows.map((row) => row.map(valueOf));
  if (rows.length > 1)
    return stackedDown(
      values.map((row) => stackedAcross(row, site)),
      site,
    );
  // A list of lists is a list of rows, as it is under "data".
  if (rows[0].every(({ kind }) => kind === 'stack') && values[0].every((row) => row.rows === 1))
    return stackedDown(values[0], site);
  const row = stackedAcross(values[0], site);
  return values[0].every(isScalar) ? { ...row, sparse: undefined, isList: true } : row;
}

function call({ name, operands }: NodeOf<'call'>, site: Site): Value {
  const definition = FUNCTIONS.get(name);
  if (!definition) throw unknownFunction(name, site);
  const [fewest, most] = arityOf(definition);
  if (operands.length < fewest || operands.length > most) {
    throw refusal(site, 'has the wrong number of arguments', `Write it as in ${name}(${definition.usage}).`);
  }
  const last = operands[operands.length - 1];
  if (last.kind === 'loop' && operands.length === 1) {
    const values = valuesOfPasses(last, site);
    return definition.overPasses?.(values, site) ?? definition.apply([stackedDown(values, site)], site);
  }
  const text = last.kind === 'word' || (last.kind === 'name' && !site.scope.isData(last.name)) ? last.name : '';
  const word = operands.length > 1 ? definition.words?.find((known) => known === text.toLowerCase()) : undefined;
  const values = (word ? operands.slice(0, -1) : operands).map((operand) => evaluate(operand, site));
  return definition.apply(values, site, word);
}

function unknownFunction(name: string, site: Site): Error {
  const known = [...FUNCTIONS.keys()];
  const near = nearest(name, known);
  let fix = near ? `Did you mean "${near}"?` : `The functions are ${known.join(', ')}.`;
  if (site.scope.has(name)) fix = `For a product, write "*" before the bracket. For an entry, write ${name}[...].`;
  return refusal(site, 'calls an unknown function', fix);
}

import { nearest } from '../../base/text.js';
import { add, constantForm, isConstant, isFiniteAffine, onlyInputs, pieceForm, times, type Form } from './form.js';
import { FUNCTIONS, lossOf, misusedInput, overflow, unprovable, type Definition, type Site } from './functions.js';
import type { Scope } from './scope.js';
import type { Node, Source } from './syntax.js';

/** Multiplies a formula out. Names are met from left to right, and every number in the result is finite. */
export function evaluate(node: Node, scope: Scope, source: Source): Form {
  const site = { source, span: { start: node.start, end: node.end } };
  const form = combine(node, scope, site);
  if (Number.isNaN(form.constant) && isConstant(form)) {
    throw source.error(node, 'is not a real number', 'Check the signs in it.');
  }
  if (!isFiniteAffine(form) || form.pieces.some(({ weight }) => !Number.isFinite(weight))) throw overflow(site);
  // A lone piece is quoted with its sign and factors, which may be what is wrong with it.
  if (form.pieces.length === 1 && (node.kind === 'product' || node.kind === 'negative'))
    form.pieces[0].span = site.span;
  return form;
}

function combine(node: Node, scope: Scope, site: Site): Form {
  const { source } = site;
  const value = (operand: Node): Form => evaluate(operand, scope, source);
  switch (node.kind) {
    case 'number':
      return constantForm(node.value);
    case 'name':
      return scope.lookUp(node.name, node, source);
    case 'negative':
      return times(value(node.operand), -1);
    case 'sum':
      return node.operands.reduce((sum, operand) => add(sum, value(operand)), constantForm(0));
    case 'product':
      return product(node.operands.map(value), node.operators, site);
    case 'power':
      return power(value(node.base), value(node.exponent), site);
    case 'call':
      return definitionOf(node, scope, source).apply(node.operands.map(value), site);
    case 'comparison':
      throw source.error(node, 'is a comparison where a value is needed', 'List it by itself under "constraints".');
  }
}

function product(operands: readonly Form[], operators: readonly string[], site: Site): Form {
  const varying: Form[] = [];
  let factor = 1;
  operands.forEach((form, i) => {
    if (operators[i - 1] !== '/') {
      if (isConstant(form)) factor *= form.constant;
      else varying.push(form);
    } else if (onlyInputs(form)) throw misusedInput(site);
    else if (!isConstant(form)) throw unprovable(site, 'it divides by a variable', 'Divide only by numbers.');
    else if (form.constant === 0) throw site.source.error(site.span, 'divides by zero', 'Correct the divisor.');
    else factor /= form.constant;
  });
  if (!Number.isFinite(factor)) throw overflow(site);
  if (varying.length < 2) return times(varying[0] ?? constantForm(1), factor);
  if (varying.length > 2 || varying.some(({ pieces }) => pieces.length > 0)) {
    if (varying.some(onlyInputs)) throw misusedInput(site);
    throw unprovable(site, 'only two affine expressions can be multiplied', 'Make the other factors numbers.');
  }
  return times(pieceForm({ type: 'product', left: varying[0], right: varying[1], weight: 1, span: site.span }), factor);
}

function power(base: Form, exponent: Form, site: Site): Form {
  if (!isConstant(exponent)) {
    if (isConstant(base) && base.constant > 0) return lossOf('exp', times(exponent, Math.log(base.constant)), site);
    if (onlyInputs(exponent)) throw misusedInput(site);
    throw unprovable(site, 'only a number above 0 can have a variable exponent', 'Write exp(x) for e^x.');
  }
  if (isConstant(base)) return constantForm(base.constant ** exponent.constant);
  if (exponent.constant === 0) return constantForm(1);
  if (exponent.constant === 1) return base;
  if (onlyInputs(base) && (exponent.constant !== 2 || base.pieces.length > 0)) throw misusedInput(site);
  if (exponent.constant !== 2) throw unprovable(site, 'variables can only be squared', 'Use the power 2, abs or exp.');
  if (base.pieces.length > 0) {
    throw unprovable(site, 'what is squared is not affine', 'Square only a sum such as 2*x - y + 1.');
  }
  return pieceForm({ type: 'product', left: base, right: base, weight: 1, span: site.span });
}

function definitionOf(call: Extract<Node, { kind: 'call' }>, scope: Scope, source: Source): Definition {
  const { name, operands } = call;
  const definition = FUNCTIONS.get(name);
  if (!definition) {
    const known = [...FUNCTIONS.keys()];
    const near = nearest(name, known);
    let fix = `${near ? `Did you mean "${near}"? ` : ''}The functions are ${known.join(', ')}.`;
    if (scope.has(name)) fix = 'For a product, write "*" before the bracket.';
    throw source.error(call, 'calls an unknown function', fix);
  }
  if (operands.length >= definition.arity[0] && operands.length <= definition.arity[1]) return definition;
  throw source.error(call, 'has the wrong number of arguments', `Write it as in ${definition.usage}.`);
}

// Products and sums of arrays.
import { forEachEntry, forEachInRow, identity, SparseBuilder, type Sparse } from '../../../base/linalg/sparse.js';
import { add, constantForm, emptyForm, isConstant, sumOf, termCount, type Form } from '../scalars/form.js';
import { raised } from '../scalars/functions.js';
import { product } from '../scalars/product.js';
import { overflow, refusal, spend, type Site } from '../site.js';
import { bilinear } from './bilinear.js';
import {
  checked,
  computed,
  entrywise,
  holdsVariables,
  isScalar,
  isVector,
  sameShape,
  scalar,
  shapeText,
  sizeOf,
  sparseValue,
  transposed,
  wholeOf,
  type Shape,
  type Value,
} from './value.js';

function builtValue(builder: SparseBuilder, { rows, columns }: Shape, site: Site): Value {
  const sparse = builder.build(rows, columns);
  spend(site, rows + sparse.value.length);
  const isAllowed = (value: number): boolean =>
    site.scope.hasInfiniteData ? !Number.isNaN(value) : Number.isFinite(value);
  if (sparse.value.every(isAllowed)) return sparseValue(sparse);
  throw overflow(site);
}

export function arraySum(operands: readonly Value[], site: Site): Value {
  if (isScalar(operands[0]) || !operands.every((operand) => operand.sparse && sameShape(operand, operands[0]))) {
    return entrywise(operands, site, sumOf, 'adds');
  }
  const sum = new SparseBuilder();
  for (const { sparse } of operands) sum.addBlock(0, 0, sparse!);
  return builtValue(sum, operands[0], site);
}

/** Scalars are set aside, and a run of matrix products is worked out as a whole. */
export function arrayProduct(operands: readonly Value[], operators: readonly string[], site: Site): Value {
  const scalars: Form[] = [];
  const scalarOperators: string[] = [];
  let chain: Value[] = [];
  function setAside(value: Value, operator: string): void {
    scalars.push(value.entry(0));
    scalarOperators.push(operator);
  }
  operands.forEach((operand, i) => {
    const operator = operators[i - 1] ?? '*';
    if (isScalar(operand)) return setAside(operand, operator);
    if (chain.length === 0 && !operator.endsWith('/')) return void chain.push(operand);
    if (operator === '*') chain = extended(chain, operand, site);
    else if (operator === '/' && (chain.length > 0 || !isVector(operand))) {
      throw refusal(site, `divides by ${shapeText(operand)}`, 'Write "./" to divide entry by entry.');
    } else {
      const left = chain.length > 0 ? chainProduct(chain, site) : scalar(constantForm(1));
      const verb = operator.endsWith('/') ? 'divides' : 'multiplies';
      chain = [entrywise([left, operand], site, (entries, own) => product(entries, own, [operator]), verb)];
    }
    if (chain[0].rows === 1 && chain[chain.length - 1].columns === 1)
      setAside(chainProduct(chain.splice(0), site), '*');
  });
  if (chain.length === 0) return scalar(checked(product([constantForm(1), ...scalars], site, scalarOperators), site));
  const array = chainProduct(chain, site);
  if (scalars.length === 0) return array;
  if (array.sparse && scalars.every(isConstant)) {
    const scaled = new SparseBuilder();
    forEachEntry(array.sparse, (i, j, value) =>
      scaled.add(i, j, product([constantForm(value), ...scalars], site, scalarOperators).constant),
    );
    if (scalars.every(({ constant }) => constant !== 0)) return builtValue(scaled, array, site);
  }
  return entrywise([array, ...scalars.map(scalar)], site, (entries, own) => product(entries, own, scalarOperators));
}

function extended(chain: Value[], right: Value, site: Site): Value[] {
  const left = { rows: chain[0].rows, columns: chain[chain.length - 1].columns };
  if (left.columns === right.rows) return [...chain, right];
  if (right.isList && left.columns === right.columns) return [...chain, transposed(right)];
  if (chain.length === 1 && chain[0].isList && left.rows === right.rows) return [transposed(chain[0]), right];
  let fix = 'Give the first as many columns as the second has rows.';
  if (left.rows === right.rows || left.columns === right.columns) fix = "Transpose one of them with '.";
  if (sameShape(left, right)) fix = `Write ".*" to multiply entry by entry, or transpose one of them with '.`;
  throw refusal(site, `multiplies ${shapeText(left)} by ${shapeText(right)}`, fix);
}

function chainProduct(chain: readonly Value[], site: Site): Value {
  const [first, last, middle] = [chain[0], chain[chain.length - 1], chain.slice(1, -1)];
  if (last.columns > 1) return chain.reduce((left, right) => matrixProduct(left, right, site));
  if (first.rows === 1 && middle.length > 0 && !middle.some(holdsVariables) && [first, last].every(holdsVariables)) {
    return scalar(checked(bilinear(first, chainProduct(middle, site), last, site), site));
  }
  return chain.reduceRight((right, left) => matrixProduct(left, right, site));
}

export function matrixProduct(left: Value, right: Value, site: Site): Value {
  const shape = { rows: left.rows, columns: right.columns };
  const [A, B] = [left.sparse, right.sparse];
  if (A && B) return sparseProduct(A, B, site);
  if (B) return transposed(matrixProduct(transposed(right), transposed(left), site));
  spend(site, (A ? A.value.length : sizeOf(left)) * right.columns);
  return computed(shape, site, (index, own) => {
    const [i, j] = [Math.floor(index / shape.columns), index % shape.columns];
    const sum = emptyForm();
    function addTerm(k: number, a: number | Form): void {
      const b = right.entry(k * right.columns + j);
      if (b.linear.size + b.pieces.length > 1) spend(own, termCount(b));
      add(sum, typeof a === 'number' ? b : product([a, b], own), typeof a === 'number' ? a : 1);
    }
    if (A) forEachInRow(A, i, addTerm);
    else for (let k = 0; k < left.columns; k++) addTerm(k, left.entry(i * left.columns + k));
    return sum;
  });
}

function sparseProduct(A: Sparse, B: Sparse, site: Site): Value {
  spend(
    site,
    A.column.reduce((sum, k) => sum + B.rowStart[k + 1] - B.rowStart[k], 0),
  );
  const builder = new SparseBuilder();
  for (let i = 0; i < A.rows; i++) {
    const row = new Map<number, number>();
    forEachInRow(A, i, (k, a) => forEachInRow(B, k, (j, b) => row.set(j, (row.get(j) ?? 0) + a * b)));
    row.forEach((value, j) => builder.add(i, j, value));
  }
  return builtValue(builder, { rows: A.rows, columns: B.columns }, site);
}

export function arrayPower(base: Value, exponent: Value, isEntrywise: boolean, site: Site): Value {
  if (isEntrywise || isScalar(base)) return entrywise([base, exponent], site, ([x, p], own) => raised(x, p, own));
  const fix = 'Write ".^" to raise each entry, or sum_squares(x) for the sum of the squares.';
  if (base.rows !== base.columns || holdsVariables(base))
    throw refusal(site, `raises ${shapeText(base)} to a power`, fix);
  let count = wholeOf(exponent, site, 'an exponent');
  if (count < 0) throw refusal(site, 'raises a matrix to a negative power', 'Give its inverse under "data".');
  let result = sparseValue(identity(base.rows));
  for (let factor = base; count > 0; count = Math.floor(count / 2)) {
    if (count % 2 === 1) result = matrixProduct(result, factor, site);
    if (count > 1) factor = matrixProduct(factor, factor, site);
  }
  return result;
}

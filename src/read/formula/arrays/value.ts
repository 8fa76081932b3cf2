// What a formula stands for: a matrix of forms. A vector is a column or a row, and a scalar is 1 by 1.
import { SparseBuilder, transpose, type Sparse } from '../../../base/linalg/sparse.js';
import { counted } from '../../../base/text.js';
import { LIMITS } from '../../limits.js';
import { hasFiniteCoefficients } from '../scalars/affine.js';
import { constantForm, hasVariables, isConstant, termCount, type Form } from '../scalars/form.js';
import { overflow, refusal, siteAt, spend, type Site } from '../site.js';

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

export interface Value extends Shape {
  /** Counted from 0, row by row. */
  entry(index: number): Form;
  /** Present for numbers that are stored without their zeros. */
  readonly sparse?: Sparse;
  /** Written as [a, b, c], which serves as a row or as a column. */
  readonly isList?: boolean;
}

/** Rounding may leave this much in what is meant to be whole. */
const NEARLY_WHOLE = 1e-9;

export const sizeOf = ({ rows, columns }: Shape): number => rows * columns;
export const isScalar = ({ rows, columns }: Shape): boolean => rows === 1 && columns === 1;
export const isVector = ({ rows, columns }: Shape): boolean => rows === 1 || columns === 1;
export const sameShape = (a: Shape, b: Shape): boolean => a.rows === b.rows && a.columns === b.columns;

export function shapeText({ rows, columns }: Shape): string {
  if (rows === 1 && columns === 1) return 'a scalar';
  return `a ${rows} by ${columns} ${columns === 1 ? 'column' : rows === 1 ? 'row' : 'matrix'}`;
}

export function scalar(form: Form): Value {
  return { rows: 1, columns: 1, entry: () => form };
}

export function numberValue(number: number): Value {
  return scalar(constantForm(number));
}

export function sparseValue(sparse: Sparse): Value {
  const { rows, columns, rowStart, column, value } = sparse;
  function entry(index: number): Form {
    const [i, j] = [Math.floor(index / columns), index % columns];
    let [low, high] = [rowStart[i], rowStart[i + 1]];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (column[middle] < j) low = middle + 1;
      else high = middle;
    }
    return constantForm(low < rowStart[i + 1] && column[low] === j ? value[low] : 0);
  }
  return { rows, columns, entry, sparse };
}

/** Of a value that holds only numbers; else undefined. */
export function sparseOf(value: Value, site: Site): Sparse | undefined {
  if (value.sparse) return value.sparse;
  const entries = entriesOf(value, site);
  if (!entries.every(isConstant)) return undefined;
  const builder = new SparseBuilder();
  entries.forEach(({ constant }, k) => builder.add(Math.floor(k / value.columns), k % value.columns, constant));
  return builder.build(value.rows, value.columns);
}

export function checkSize(shape: Shape, site: Site): void {
  if (Math.max(sizeOf(shape), shape.rows, shape.columns) <= LIMITS.arrayEntries) return;
  const fault = `makes ${shapeText(shape)}, which is over the limit of ${counted(LIMITS.arrayEntries, '', 'entries')}`;
  throw refusal(site, fault, 'Make it smaller.');
}

/** Every number in a form is finite, except that a bound from the data may be infinite. */
export function checked(form: Form, site: Site): Form {
  spend(site, termCount(form));
  if (Number.isNaN(form.constant) && isConstant(form))
    throw refusal(site, 'is not a real number', 'Check the signs in it.');
  const isAllowed = Number.isFinite(form.constant) || (site.scope.hasInfiniteData && !Number.isNaN(form.constant));
  if (isAllowed && hasFiniteCoefficients(form) && form.pieces.every(({ weight }) => Number.isFinite(weight)))
    return form;
  throw overflow(site);
}

export function entrySite(site: Site, shape: Shape, index: number): Site {
  return isScalar(shape) ? site : siteAt(site, site.span, { index, columns: isVector(shape) ? 1 : shape.columns });
}

/** Works out every entry now. */
export function computed(shape: Shape, site: Site, make: (index: number, site: Site) => Form): Value {
  if (isScalar(shape)) return scalar(checked(make(0, site), site));
  checkSize(shape, site);
  const entries: Form[] = [];
  for (let index = 0; index < sizeOf(shape); index++) {
    const own = entrySite(site, shape, index);
    entries.push(checked(make(index, own), own));
  }
  return { rows: shape.rows, columns: shape.columns, entry: (index) => entries[index] };
}

/** Takes each entry from elsewhere when it is wanted, which copies nothing. */
export function view({ rows, columns }: Shape, entry: (row: number, column: number) => Form): Value {
  return { rows, columns, entry: (index) => entry(Math.floor(index / columns), index % columns) };
}

export function entriesOf(value: Value, site: Site): Form[] {
  checkSize(value, site);
  spend(site, sizeOf(value));
  const entries: Form[] = [];
  for (let index = 0; index < sizeOf(value); index++) entries.push(value.entry(index));
  return entries;
}

export function holdsVariables(value: Value): boolean {
  if (value.sparse) return false;
  for (let index = 0; index < sizeOf(value); index++) if (hasVariables(value.entry(index))) return true;
  return false;
}

/** A loop may transpose the same matrix in every pass. */
const transposes = new WeakMap<Sparse, Sparse>();

export function transposed(value: Value): Value {
  const { rows, columns, sparse, isList } = value;
  if (!sparse) return { ...view({ rows: columns, columns: rows }, (i, j) => value.entry(j * columns + i)), isList };
  if (!transposes.has(sparse)) transposes.set(sparse, transpose(sparse));
  return sparseValue(transposes.get(sparse)!);
}

/** The shape that operands share, where a scalar stands for every entry. */
export function commonShape(operands: readonly Value[], site: Site, verb: string): Shape {
  const arrays = operands.filter((operand) => !isScalar(operand));
  const shape = arrays.find(({ isList }) => !isList) ?? arrays[0] ?? operands[0];
  const isTurned = ({ rows, columns }: Shape): boolean => rows === shape.columns && columns === shape.rows;
  const odd = arrays.find((operand) => !sameShape(operand, shape) && !(operand.isList && isTurned(operand)));
  if (!odd) return shape;
  const [first, second] = arrays.indexOf(odd) < arrays.indexOf(shape) ? [odd, shape] : [shape, odd];
  const fix = isTurned(odd)
    ? "Transpose one of them with '."
    : 'Give them one shape: only a scalar stands for every entry.';
  throw refusal(site, `${verb} ${shapeText(first)} and ${shapeText(second)}`, fix);
}

export function entriesAt(operands: readonly Value[], index: number): Form[] {
  return operands.map((operand) => operand.entry(isScalar(operand) ? 0 : index));
}

export function entrywise(
  operands: readonly Value[],
  site: Site,
  apply: (entries: Form[], site: Site) => Form,
  verb = 'combines',
): Value {
  const shape = commonShape(operands, site, verb);
  if (isScalar(shape)) return scalar(checked(apply(entriesAt(operands, 0), site), site));
  checkSize(shape, site);
  // A long scalar is copied into every entry, which is known before it is done.
  const copies = sizeOf(shape) * operands.reduce((sum, own) => sum + (isScalar(own) ? termCount(own.entry(0)) : 1), 0);
  spend(site, copies);
  site.scope.work.terms -= copies;
  const result = computed(shape, site, (index, own) => apply(entriesAt(operands, index), own));
  return operands.every((operand) => operand.isList || isScalar(operand)) ? { ...result, isList: true } : result;
}

/** `role` says what the number is for, as in "an index". */
export function numberIn(form: Form, site: Site, role: string): number {
  if (isConstant(form)) return form.constant;
  const fault = `has ${role} that depends on ${hasVariables(form) ? 'a variable' : 'an input'}`;
  throw refusal(site, fault, 'Use only numbers, data and the variables of loops there.');
}

export function wholeIn(form: Form, site: Site, role: string): number {
  const number = numberIn(form, site, role);
  if (Math.abs(number - Math.round(number)) <= NEARLY_WHOLE) return Math.round(number) + 0;
  throw refusal(site, `has ${role} of ${number}`, 'Make it a whole number.');
}

export function scalarIn(value: Value, site: Site, role: string): Form {
  if (isScalar(value)) return value.entry(0);
  throw refusal(site, `has ${shapeText(value)} as ${role}`, 'Make that a scalar.');
}

export function wholeOf(value: Value, site: Site, role: string): number {
  return wholeIn(scalarIn(value, site, role), site, role);
}

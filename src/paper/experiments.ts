import { InputError } from '../base/errors.js';
import { nearest, quoted } from '../base/text.js';

export type PlotKind = 'x' | 'lambda' | 'signal' | 'objective' | 'residual';

export interface Experiment {
  /** Its place in the paper. */
  readonly number: number;
  /** The bundled example that states the problem. */
  readonly name: string;
  readonly title: string;
  readonly alphas: readonly number[];
  /** The paper's three plots, from left to right. */
  readonly plots: readonly PlotKind[];
}

const SWEEP = [2, 4, 6];

const IN_ORDER: readonly Omit<Experiment, 'number'>[] = [
  { name: 'simplex-logistic', title: 'Logistic regression', alphas: SWEEP, plots: ['x', 'objective', 'residual'] },
  {
    name: 'consensus-logistic',
    title: 'Distributed logistic regression',
    alphas: [3],
    plots: ['x', 'objective', 'residual'],
  },
  {
    name: 'resource-qp',
    title: 'Distributed quadratic programming',
    alphas: [3],
    plots: ['lambda', 'objective', 'residual'],
  },
  {
    name: 'nonnegative-basis-pursuit',
    title: 'Nonnegative basis pursuit',
    alphas: SWEEP,
    plots: ['signal', 'objective', 'residual'],
  },
  {
    name: 'consensus-basis-pursuit',
    title: 'Basis pursuit, split by rows',
    alphas: [3],
    plots: ['x', 'signal', 'objective'],
  },
  {
    name: 'resource-basis-pursuit',
    title: 'Basis pursuit, split by columns',
    alphas: [3],
    plots: ['lambda', 'signal', 'objective'],
  },
];

export const EXPERIMENTS: readonly Experiment[] = IN_ORDER.map((entry, k) => ({ number: k + 1, ...entry }));

/** By name or number, in the paper's order. No words mean all six. */
export function chooseExperiments(words: readonly string[]): Experiment[] {
  const matches = (word: string, { name, number }: Experiment): boolean => word === name || word === String(number);
  const unknown = words.find((word) => !EXPERIMENTS.some((experiment) => matches(word, experiment)));
  if (unknown !== undefined) {
    const names = EXPERIMENTS.map(({ name }) => name);
    const near = nearest(unknown, names);
    const fix = near
      ? `Did you mean "${near}"?`
      : `Give a number from 1 to ${names.length}, or one of ${names.join(', ')}.`;
    throw new InputError(`The paper has no experiment ${quoted(unknown)}. ${fix}`);
  }
  return EXPERIMENTS.filter((experiment) => words.length === 0 || words.some((word) => matches(word, experiment)));
}

// Mathematics as plain HTML, which wraps on a phone and needs no maths font.
import { digitsFor } from '../base/text.js';
import { element } from '../draw/svg.js';
import { numberText, shortName } from '../draw/text.js';
import type { Agent, Model } from '../model/model.js';

/** Escaped text and our own tags. */
export type Html = string;

export type Summand = readonly [coefficient: number, factor: Html];

/** Picks some of an agent's constraints. */
export type RowFilter = (agent: Agent, row: number) => boolean;

/** One line of the problem. */
export interface Line {
  readonly lead: string;
  readonly math: Html;
  readonly remark: string;
}

export const line = (math: Html, remark = '', lead = ''): Line => ({ lead, math, remark });
export const figure = (value: number): string => numberText(value, digitsFor(6, value, 1000));
export const sub = (index: Html | number): Html => `<sub>${index}</sub>`;
export const squared = (base: Html): Html => `${base}<sup>2</sup>`;

export const negated = (summands: readonly Summand[]): Summand[] => summands.map(([value, factor]) => [-value, factor]);
export const transposed = (name: Html): Html => `${name}<sup>T</sup>`;
export const goalOf = ({ sense }: Model): string => (sense === 'maximize' ? 'maximise' : 'minimise');
export const agentMark = ({ coupling }: Model, agent: number): Html =>
  coupling === 'single' ? '' : sub(`[${agent + 1}]`);

/** A user's name. The digits of one like x12 or X[1,2] are lowered. */
export function variable(name: string): Html {
  const [, array, indices] = /^([^[]+)\[(\d{1,9}(?:,\d{1,9})?)\]$/.exec(name) ?? [];
  if (array) return plainName(array) + sub(indices);
  const [, letter, digits] = /^([a-z])(\d{1,9})$/i.exec(name) ?? [];
  return letter ? plainName(letter) + sub(digits) : plainName(name);
}

export function plainName(name: string): Html {
  return element('var', {}, shortName(name, 40) || ' ').xml.trimEnd();
}

/** A factor that is empty stands for 1. Lines break only between summands. */
export function sumOf(summands: readonly Summand[]): Html {
  const written = summands
    .filter(([coefficient]) => coefficient !== 0)
    .map(([coefficient, factor], k) => {
      const size = figure(Math.abs(coefficient));
      const sign = k > 0 ? (coefficient < 0 ? ' −\u00A0' : ' +\u00A0') : coefficient < 0 ? '−' : '';
      return sign + (factor === '' ? size : size === '1' ? factor : `${size}\u202F${factor}`);
    });
  return written.join('') || '0';
}

/** Gives the first line its lead, such as "subject to". */
export function led(lead: string, lines: readonly Line[]): Line[] {
  return lines.map((one, k) => (k === 0 ? { ...one, lead } : one));
}

export function spaceOf(name: string, shape: readonly number[], mark: Html = ''): Html {
  return `${variable(name)}${mark} ∈ ℝ${shape.length > 0 ? `<sup>${shape.join('×')}</sup>` : ''}`;
}

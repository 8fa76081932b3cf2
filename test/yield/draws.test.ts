import { deviation, mean, range } from 'd3';
import { expect, test } from 'vitest';
import { drawShares } from '../../src/verify/yield/draws.js';
import { fitEffects } from '../../src/verify/yield/fit.js';
import { statisticsOf } from '../../src/verify/yield/summary.js';

const SPREADS = [{ figure: 'value' }, { figure: 'offset' }];

test('values are even over their range, other figures have a deviation of a third, and none are linked', () => {
  const draws = range(1, 20001).map((board) => drawShares(5, board, SPREADS));
  expect(deviation(draws, ([value]) => value)).toBeCloseTo(1 / Math.sqrt(3), 2);
  expect(deviation(draws, ([, offset]) => offset)).toBeCloseTo(1 / 3, 2);
  expect(Math.abs(mean(draws, ([value]) => value))).toBeLessThan(0.015);
  expect(Math.abs(mean(draws, ([value, offset]) => value * offset))).toBeLessThan(0.005);
  expect(Math.abs(mean(draws, ([value], k) => value * draws.at(k - 1)[0]))).toBeLessThan(0.01);
  expect(draws.every((shares) => shares.every((share) => Math.abs(share) < 1))).toBe(true);
});

test('the draws stay as stored shards expect them', () => {
  expect([...drawShares(1, 1, SPREADS)]).toEqual([0.9858856201171875, -0.16546122233072916]);
});

const MANY = range(2000).map((k) => SPREADS[k % 2]);
function boardsWith(effects, count) {
  return range(1, count + 1).map((board) => {
    const shares = drawShares(3, board, MANY);
    const background = shares.reduce((sum, share) => sum + 0.01 * share, 0);
    const planted = Object.entries(effects).reduce((sum, [k, effect]) => sum + effect * shares[k], 0);
    return { board, settled: true, x: [5 + background + planted, 1e-3 * shares[99]] };
  });
}

test('fitting finds the parts that stand out, and none that an unseen part could outrank', () => {
  const effects = fitEffects(3, MANY, boardsWith({ 10: 1, 501: -0.8, 1200: 0.3 }, 600));
  expect([...effects.keys()].filter((k) => effects[k] > 0)).toEqual([10, 501, 1200]);
  for (const [k, effect] of Object.entries({ 10: 1, 501: 0.8, 1200: 0.3 })) {
    expect(Math.abs(effects[k] - effect)).toBeLessThan(0.1);
  }
});

test('fitting names no part when all matter alike', () => {
  expect(Math.max(...fitEffects(3, MANY, boardsWith({}, 100)))).toBe(0);
});

test('percentiles are those of real boards, and a board that has not settled misses any spec', () => {
  const boards = range(20, 0, -1).map((k) => ({ error: k / 100, settled: k !== 1, onRail: k > 18 }));
  expect(statisticsOf(boards, 0.05)).toEqual({
    runs: 20,
    error: { median: 0.1, p95: 0.19, worst: 0.2 },
    passed: 4,
    unsettled: 1,
    onRail: 2,
  });
});

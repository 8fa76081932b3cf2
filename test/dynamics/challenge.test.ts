import { expect, test } from 'vitest';
import { prepare } from '../support/pipeline.js';

const dynamics = { tEnd: 60 };

/** Each has a point with tiny residuals, far from the optimum. Points are x, with its slacks, and lambda. */
test.each([
  [
    'a nearly level valley',
    { minimize: '(x - y - 1)^2 - 1e-5*x', constraints: ['x <= 1e6'] },
    [[0.5, -0.5]],
    [[1e6, 1e6 - 1]],
  ],
  [
    'a nearly level edge',
    { minimize: 'x - 1.00001*y', constraints: ['x - y = 1', '0 <= y <= 1e6'] },
    [[2, 1], [-1]],
    [[1e6 + 1, 1e6], [-1]],
  ],
  [
    'nearly parallel rows',
    { minimize: 'x^2 + y^2', constraints: ['x + y = 1', 'x + 1.0001*y = 1'] },
    [
      [0.5, 0.499975],
      [-0.5, -0.49995],
    ],
    [
      [1, 0],
      [-20002, 20000],
    ],
  ],
])('small residuals do not pass for the optimum with %s', async (_, problem, decoy, optimum) => {
  const { judge, sample, times } = await prepare({ ...problem, dynamics });
  const resting = (point) => judge(times.map(() => sample(...point)));
  expect(resting(decoy).kktError).toBeLessThan(1e-4);
  expect(resting(decoy).status).toBe('not-settled');
  expect(resting(optimum).status).toBe('optimal');
});

test("a row's far side does not excuse a miss on its near side", async () => {
  const { certify, sample, standard } = await prepare({
    minimize: 'x^2 + y^2',
    constraints: ['1 <= x + y <= 1e9'],
    dynamics,
  });
  expect(certify(sample([0, 0, standard.b[0] - 1], [0])).error).toBeGreaterThan(1e-2);
});

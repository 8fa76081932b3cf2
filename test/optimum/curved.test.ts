import { expect, test } from 'vitest';
import { largest } from '../../src/base/linalg/vector.js';
import { ExactSolver } from '../../src/optimum/solver.js';
import { standardise } from '../../src/reduce/standardise.js';
import { FAMILIES, planted } from './planted.js';

const SCALES = [{}, { decades: 4 }, { decades: 2, distance: 30 }, { decades: 2, distance: 1000 }];

test.each(Object.keys(FAMILIES))('finds the planted optima of %s, in any units and from afar', (family) => {
  for (let seed = 1; seed <= 24; seed++) {
    const { model, x, size } = planted(FAMILIES[family], seed, SCALES[seed % SCALES.length]);
    const found = new ExactSolver(standardise(model)).optimumAt([]);
    expect(largest(x.map((own, j) => (own - found?.x[j]) / size[j])), `seed ${seed}`).toBeLessThan(1e-7);
  }
});

import { describe, expect, test } from 'vitest';
import { blockProgram } from '../../sim/blocks/program.js';
import { lossRow, LOWERINGS, tangentOf } from '../../src/blocks/atoms.js';
import { GraphBuilder, Sum } from '../../src/blocks/builder.js';
import { sharedSite } from '../../src/blocks/sites.js';
import { ATOMS } from '../../src/model/atoms/index.js';
import { negentropy } from '../../src/model/atoms/negentropy.js';
import { neglog } from '../../src/model/atoms/neglog.js';
import { power } from '../../src/model/atoms/power.js';

const POWERS = [-2, -1, -0.5, 0.3, 0.5, 1.5, 2, 2.5, 3, 4, 5, 6].map((exponent) => power(exponent, exponent < 1));
const ALL = [...Object.values(ATOMS), ATOMS.exp.capped(1), neglog, negentropy, ...POWERS].map(
  (atom) => atom.floored?.(0.25) ?? atom,
);
const RESIDUALS = [-3, -0.6, 0.1, 0.4, 0.9, 2.7];
const [MU, AHEAD] = [0.5, 1.3];

/** What the blocks that `build` adds give at a residual. */
function output(atom, r, build) {
  const [graph, site] = [new GraphBuilder(false), sharedSite(2, 0)];
  const constant = (value) => graph.add(site, 'r', { kind: 'constant', value });
  const row = lossRow(graph, site, atom, constant(r));
  const signal = build(
    row,
    LOWERINGS[atom.type].slope(row, () => constant(r / MU)),
  );
  const program = blockProgram(graph.finish([signal]), () => 1);
  program.evaluate(0, program.initial);
  return program.signals[program.slot[signal]];
}

test('every kind of atom is tried', () => {
  expect([...new Set(ALL.map(({ type }) => type))].sort()).toEqual(Object.keys(LOWERINGS).sort());
});

describe.each(ALL.map((atom) => [atom.notation('r'), atom]))('the blocks of %s', (_, atom) => {
  test('give its slope', () => {
    for (const r of RESIDUALS) expect(output(atom, r, (_, slope) => slope)).toBeCloseTo(atom.slope(r, MU), 9);
  });

  test('give its value, within its floor and its ceiling', () => {
    for (const r of RESIDUALS.filter((r) => !(r < atom.floor || r > atom.ceiling))) {
      expect(output(atom, r, LOWERINGS[atom.type].value)).toBeCloseTo(atom.value(r), 9);
    }
  });

  // A kink is never a summand of a row.
  if (atom.kinked) return;
  test('give its tangent', () => {
    for (const r of RESIDUALS) {
      const found = output(atom, r, (row, slope) => tangentOf(row, slope, new Sum(AHEAD)));
      expect(found).toBeCloseTo(atom.value(r) + atom.slope(r, MU) * (AHEAD - r), 9);
    }
  });
});

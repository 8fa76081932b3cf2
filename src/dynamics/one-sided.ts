import { projectPrices } from '../reduce/one-sided.js';
import type { StandardForm } from '../reduce/standard-form.js';
import type { Dynamics } from './dynamics.js';

/** The vectors of the equations that the one-sided rows work on. */
export interface PriceVectors {
  /** Of the rows after the coupling rows. Those of the one-sided rows hold their linear parts, and get the rest. */
  readonly prices: Float64Array;
  /** For each group of the rows' losses: the residuals at x, which become their slopes times their rows' prices. */
  readonly residuals: readonly Float64Array[];
  /** The residuals at w. */
  readonly ahead: readonly Float64Array[];
}

/** What is not linear in the prices of the one-sided rows. Undefined if there are none. */
export function oneSidedPrices(
  standard: StandardForm,
  { penalty, coneFloor }: Dynamics,
  { prices, residuals, ahead }: PriceVectors,
): (() => void) | undefined {
  const { rowLosses, couplingRows, equalityRows, b } = standard;
  if (equalityRows === b.length) return undefined;
  return () => {
    for (let group = 0; group < rowLosses.length; group++) {
      const { loss, weight, row } = rowLosses[group];
      const [here, there] = [residuals[group], ahead[group]];
      for (let i = 0; i < here.length; i++) {
        const slope = loss.slope(here[i], 0);
        const tangent = loss.value(here[i]) + slope * (there[i] - here[i]);
        prices[row[i] - couplingRows] += penalty[row[i]] * weight[i] * tangent;
        here[i] = slope;
      }
    }
    projectPrices(standard, prices, -couplingRows, coneFloor);
    for (let group = 0; group < rowLosses.length; group++) {
      const [{ row }, slopes] = [rowLosses[group], residuals[group]];
      for (let i = 0; i < slopes.length; i++) slopes[i] *= prices[row[i] - couplingRows];
    }
  };
}

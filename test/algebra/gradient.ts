// The gradient of a model's objective, from its atoms' slopes by the chain rule.
import { multiply, multiplyTransposed } from '../../src/base/linalg/sparse.js';
import { length } from '../../src/base/linalg/vector.js';
import { columnsAt, rowsAt } from '../../src/model/columns.js';
import { changeAt, moved, movedMatrix } from '../../src/model/live.js';
import { columnCount } from '../../src/model/term.js';

export function gradientAt(model, { x, inputs }) {
  const [agent] = model.agents;
  const change = changeAt(model, inputs);
  const columns = columnsAt(agent, x, change);
  const gradient = new Float64Array(columns.length);
  const add = (vector) => vector.forEach((value, j) => (gradient[j] += value));
  const addThrough = ({ A, liveA }, slopes) => add(multiplyTransposed(movedMatrix(A, liveA, change), slopes));
  const valuesOf = (rows) => rowsAt(rows, columns, change);

  for (const term of agent.terms) {
    if (term.kind === 'linear') add(moved(term.c, term.live, change));
    else if (term.kind === 'quadratic') add(multiply(term.P, columns));
    else if (term.kind === 'products') {
      addThrough(
        term.left,
        valuesOf(term.right).map((value, i) => term.weight[i] * value),
      );
      addThrough(
        term.right,
        valuesOf(term.left).map((value, i) => term.weight[i] * value),
      );
    } else {
      const weight = moved(term.weight, term.liveWeight, change);
      addThrough(
        term,
        valuesOf(term).map((r, i) => weight[i] * term.loss.slope(r, 0)),
      );
    }
  }
  let at = columns.length;
  for (const own of (agent.subexpressions ?? []).toReversed()) {
    at -= columnCount(own);
    const rows = valuesOf(own);
    const slopes = {
      atom: (r, i) => gradient[at + i] * own.atom.slope(r, 0),
      norm: (r) => (gradient[at] * r) / (length(rows) || 1),
      max: (_, i) => (i === rows.indexOf(columns[at]) ? gradient[at] : 0),
      logSumExp: (r) => gradient[at] * Math.exp(r - columns[at]),
    };
    addThrough(own, rows.map(slopes[own.kind]));
  }
  return gradient.subarray(0, x.length).map((value) => (model.sense === 'maximize' ? -value : value));
}

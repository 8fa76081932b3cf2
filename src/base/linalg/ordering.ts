import { forEachInRow, type Sparse } from './sparse.js';

/**
 * An order of elimination that keeps the factors of a symmetric pattern sparse: always the node with the fewest
 * neighbours. Undefined if finding it takes more than `mostWork` steps.
 */
export function minimumDegreeOrder(pattern: Sparse, mostWork: number): Int32Array | undefined {
  const neighbours = Array.from({ length: pattern.rows }, (_, i) => {
    const own = new Set<number>();
    forEachInRow(pattern, i, (j) => j !== i && own.add(j));
    return own;
  });
  // A node is listed again whenever its degree changes, and its outdated entries are skipped.
  const byDegree: number[][] = [];
  const list = (node: number): number => (byDegree[neighbours[node].size] ??= []).push(node);
  neighbours.forEach((_, node) => list(node));

  const order = new Int32Array(pattern.rows);
  const isDone = new Uint8Array(pattern.rows);
  let [count, degree, work] = [0, 0, 0];
  while (count < order.length) {
    const node = byDegree[degree]?.pop();
    if (node === undefined) degree++;
    else if (!isDone[node] && neighbours[node].size === degree) {
      if (degree === order.length - count - 1) break;
      if ((work += degree ** 2) > mostWork) return undefined;
      isDone[(order[count++] = node)] = 1;
      for (const other of neighbours[node]) {
        neighbours[other].delete(node);
        for (const third of neighbours[node]) if (third !== other) neighbours[other].add(third);
        list(other);
      }
      degree = Math.max(degree - 1, 0);
    }
  }
  // Those that are left are all each other's neighbours.
  isDone.forEach((done, node) => done || (order[count++] = node));
  return order;
}

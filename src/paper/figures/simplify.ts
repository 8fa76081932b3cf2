export type Point = [number, number];

/** In pixels. */
const TOLERANCE = 0.25;

/** Drops the points that do not show, by Douglas and Peucker's rule. The points run from left to right. */
export function simplified(points: readonly Point[]): Point[] {
  const kept = points.slice(0, 1);
  const ends = points.length > 1 ? [points.length - 1] : [];
  for (let from = 0; ends.length > 0;) {
    const to = ends[ends.length - 1];
    const [[x0, y0], [x1, y1]] = [points[from], points[to]];
    let [furthest, most] = [to, TOLERANCE * Math.hypot(x1 - x0, y1 - y0)];
    for (let k = from + 1; k < to; k++) {
      const area = Math.abs((x1 - x0) * (points[k][1] - y0) - (y1 - y0) * (points[k][0] - x0));
      if (area > most) [furthest, most] = [k, area];
    }
    if (furthest < to) ends.push(furthest);
    else {
      kept.push(points[to]);
      from = to;
      ends.pop();
    }
  }
  return kept;
}

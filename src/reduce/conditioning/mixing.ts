// Finds groups of nearly dependent vectors among many sparse ones, and the combinations that make them independent.
import { connectedParts } from '../../base/linalg/definite.js';
import {
  addRow,
  diagonal,
  forEachEntry,
  forEachInRow,
  rowDot,
  SparseBuilder,
  transpose,
  zeros,
  type Sparse,
} from '../../base/linalg/sparse.js';
import { conditionNumbers, decorrelate, SHORT_REMAINDER, type Decorrelated } from './decorrelate.js';

export interface Vectors {
  /** One vector in each row. */
  readonly rows: Sparse;
  /** Added to their inner products. */
  readonly products?: Sparse;
  /** A base may be added to the rest. One without a role takes no part. */
  roleOf(index: number): 'base' | 'other' | undefined;
  /** A base is added only to bases of a later rank. */
  rankOf(index: number): number;
  /** Only the vectors of one agent are mixed. */
  agentOf(index: number): number;
  /** A vector that is nearer than this squared sine to the span of others counts as lying in it. */
  readonly leastRemainder: number;
  /** Below this condition number, a circuit gains less than the change costs. */
  readonly leastCondition: number;
}

export interface Mixing {
  /** New vector j is the old one, plus row j of this times the old ones. */
  readonly added: Sparse;
  /** How many times further each vector's coefficient can move if the others make up for it, than it can alone. */
  readonly looseness: Float64Array;
  /** The condition numbers: of the worst group before, and of the worst after. */
  readonly before: number;
  readonly after: number;
}

/** A group is linked by cosines above the first of these. If it cannot be mixed as a whole, it is split by the next. */
const LINKS = [0.3, 0.95];
const LARGEST_GROUP = 150;
/** Multiplications, for finding the links and for the dense work on all groups. */
const BUDGET = { links: 5e7, groups: 5e7 };
/** By how many times the condition number must fall. */
const LEAST_GAIN = 10;
/** How many times as many entries a group may have afterwards. */
const MOST_FILL = 2;

function linkedGroups(cosines: Sparse, least: number): number[][] {
  const strong = new SparseBuilder();
  forEachEntry(cosines, (i, j, cosine) => {
    if (cosine <= least) return;
    strong.add(i, j, 1);
    strong.add(j, i, 1);
  });
  const links = strong.build(cosines.rows, cosines.rows);
  return links.value.length > 0 ? connectedParts(links).filter((part) => part.length > 1) : [];
}

class Mixer {
  private readonly products: Sparse;
  private readonly lengths: Float64Array;
  private readonly scratch: Float64Array;
  private readonly looseness: Float64Array;
  private readonly added = new SparseBuilder();
  private worst = { before: 0, after: 0 };
  private work = 0;

  constructor(private readonly vectors: Vectors) {
    const { rows, products = zeros(rows.rows, rows.rows) } = vectors;
    const squares = diagonal(products);
    forEachEntry(rows, (j, _, value) => (squares[j] += value ** 2));
    this.products = products;
    this.lengths = squares.map(Math.sqrt);
    this.looseness = squares.map(() => 1);
    this.scratch = new Float64Array(rows.columns);
  }

  async run(): Promise<Mixing | undefined> {
    const cosines = this.cosines();
    const isMixed = new Uint8Array(cosines.rows);
    for (const least of LINKS) {
      for (const group of linkedGroups(cosines, least))
        if (!isMixed[group[0]] && (await this.mix(group))) for (const j of group) isMixed[j] = 1;
    }
    const added = this.added.build(cosines.rows, cosines.rows);
    return added.value.length > 0 ? { added, looseness: this.looseness, ...this.worst } : undefined;
  }

  /** Those of each base with the vectors that it is not nearly orthogonal to. */
  private cosines(): Sparse {
    const { lengths, vectors } = this;
    const holders = transpose(vectors.rows);
    const [links, inner] = [new SparseBuilder(), new Float64Array(lengths.length)];
    const met: number[] = [];
    const add = (j: number, value: number): void => {
      if (inner[j] === 0) met.push(j);
      inner[j] += value;
    };
    for (let k = 0, work = 0; k < lengths.length && work < BUDGET.links; k++) {
      if (vectors.roleOf(k) !== 'base' || lengths[k] === 0) continue;
      forEachInRow(this.products, k, add);
      forEachInRow(vectors.rows, k, (i, value) => {
        const count = holders.rowStart[i + 1] - holders.rowStart[i];
        if (count > LARGEST_GROUP) return;
        work += count;
        forEachInRow(holders, i, (j, other) => add(j, value * other));
      });
      for (const j of met.splice(0)) {
        const cosine = Math.abs(inner[j]) / (lengths[j] * lengths[k]);
        inner[j] = 0;
        if (j === k || !(cosine > LINKS[0]) || vectors.agentOf(j) !== vectors.agentOf(k)) continue;
        if (vectors.roleOf(j) === 'other' || (vectors.roleOf(j) && j > k)) links.add(k, j, cosine);
      }
    }
    return links.build(lengths.length, lengths.length);
  }

  /** Returns whether it did. */
  private async mix(unordered: readonly number[]): Promise<boolean> {
    const { lengths, vectors } = this;
    if (unordered.length > LARGEST_GROUP || this.work > BUDGET.groups) return false;
    const bases = unordered.filter((j) => vectors.roleOf(j) === 'base');
    bases.sort((a, b) => vectors.rankOf(a) - vectors.rankOf(b) || a - b);
    const group = [...bases, ...unordered.filter((j) => vectors.roleOf(j) === 'other')];
    const gram = this.gramOf(group);
    const found = decorrelate(gram, bases.length, vectors.leastRemainder);
    this.work += group.length ** 3;

    const { remainder, factors } = found;
    if (!remainder.some((left) => left < SHORT_REMAINDER) || this.fill(group, found) > MOST_FILL) return false;
    // Vectors that are no bases may depend on each other, which nothing here can mend. So only the worst one counts.
    const independent = [...group.keys()].filter((k) => !Number.isNaN(remainder[k]));
    const others = independent.filter((k) => k >= bases.length).sort((a, b) => remainder[a] - remainder[b]);
    const members = [...independent.filter((k) => k < bases.length), ...others.slice(0, 1)];
    const { before, after } = await conditionNumbers(gram, found, members);
    if (!(before >= Math.max(vectors.leastCondition, LEAST_GAIN * after))) return false;

    this.worst = { before: Math.max(this.worst.before, before), after: Math.max(this.worst.after, after) };
    group.forEach((j, row) =>
      group.forEach((k, column) => j !== k && this.added.add(j, k, (factors[row][column] * lengths[j]) / lengths[k])),
    );
    for (const k of independent)
      this.looseness[group[k]] = Math.hypot(...independent.map((row) => factors[row][k] / Math.sqrt(remainder[row])));
    return true;
  }

  private gramOf(group: readonly number[]): Float64Array[] {
    const { lengths, scratch } = this;
    const { rows } = this.vectors;
    const position = new Map(group.map((j, k) => [j, k]));
    return group.map((j) => {
      addRow(rows, j, 1, scratch);
      const inner = Float64Array.from(group, (k) => rowDot(rows, k, scratch));
      addRow(rows, j, -1, scratch);
      this.work += group.length * (rows.rowStart[j + 1] - rows.rowStart[j]);
      forEachInRow(this.products, j, (k, value) => position.has(k) && (inner[position.get(k) as number] += value));
      return inner.map((value, k) => value / (lengths[j] * lengths[group[k]]));
    });
  }

  /** How many times as many entries the new vectors have. */
  private fill(group: readonly number[], { factors }: Decorrelated): number {
    const { rows } = this.vectors;
    function entriesOf(used: readonly number[], products: Sparse): number {
      const places = new Set<number>();
      for (const j of used) {
        forEachInRow(rows, j, (i) => places.add(i));
        forEachInRow(products, j, (k) => places.add(rows.columns + k));
      }
      return places.size;
    }
    let [before, after] = [0, 0];
    group.forEach((j, row) => {
      const used = group.filter((_, column) => factors[row][column] !== 0);
      before += entriesOf([j], this.products);
      after += entriesOf(used, this.products);
    });
    return after / before;
  }
}

/** Undefined if no group is badly conditioned, or none can be mended without becoming much denser. */
export function mixingOf(vectors: Vectors): Promise<Mixing | undefined> {
  return new Mixer(vectors).run();
}

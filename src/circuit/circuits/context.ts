import type { Origin } from '../../../sim/blocks/graph.js';
import type { PartSet } from '../../parts/index.js';
import { NET } from '../../parts/terminals.js';
import type { ScaledCells } from '../voltage-scales.js';
import { CellBuilder, Wiring, type Source } from '../wiring.js';

/** Every negative bias rests on the inverter's ratio, so each arm is two of these, whose errors partly cancel. */
const HALF_ARM_OHMS = 10e3;

/** What every cell's circuit is built with. */
export class BoardContext {
  readonly wiring: Wiring;
  /** By softmax: an entry's transistor that waits for another to fill its pair. */
  readonly halfPairs = new Map<number, { builder: CellBuilder; terminals: string[] }>();
  private readonly references = new Map<string, Source>();

  constructor(
    readonly cells: ScaledCells,
    readonly parts: PartSet,
    /** The seconds that one unit of the dynamics' time takes. */
    readonly secondsPerUnit: number,
  ) {
    this.wiring = new Wiring(parts);
  }

  get referenceVolts(): number {
    return this.parts.reference.figures.volts;
  }

  source(index: number): Source {
    const { cells, range, scale } = this.cells;
    return { net: cells[index].name, peak: Math.max(-range[index][0], range[index][1]) / scale[index] };
  }

  /** The positive or the negative reference. Each is built when it is first needed. */
  reference(sign: number): Source {
    const net = sign > 0 ? 'ref_p' : 'ref_n';
    const known = this.references.get(net);
    if (known) return known;
    const origin: Origin = { stage: 0, agent: 0, role: 'reference', variable: '' };
    const builder = new CellBuilder(this.wiring, net, origin);
    if (sign > 0) {
      builder.add('reference', 'source', [net]);
      this.wiring.declare(builder, net, this.parts.reference.figures.ratedLoad);
    } else {
      const positive = this.wiring.tap(this.reference(1).net, this.referenceVolts / (2 * HALF_ARM_OHMS));
      builder.series('in', positive, builder.net('n'), HALF_ARM_OHMS, HALF_ARM_OHMS);
      builder.series('feedback', builder.net('n'), net, HALF_ARM_OHMS, HALF_ARM_OHMS);
      builder.add('opamp', 'amp', [NET.ground, builder.net('n'), net]);
      this.wiring.declare(builder, net);
    }
    const source = { net, peak: this.referenceVolts };
    this.references.set(net, source);
    return source;
  }

  /** Sends a constant current into a net that stays near 0 V. */
  bias(builder: CellBuilder, part: string, to: string, amps: number): void {
    if (amps !== 0) builder.feed(part, this.reference(amps), to, this.referenceVolts / Math.abs(amps));
  }
}

import type { Bundled } from '../base/host.js';
import { templateFolder } from '../base/templates.js';
import type { Element } from '../circuit/board.js';
import { isPartKind, type Part, type PartKind, type PartSet } from '../parts/index.js';
import { NET, SUPPLY_VOLTS, TERMINALS, type ElementKind } from '../parts/terminals.js';
import { commentText, spiceNumber } from './spice-text.js';

const TEMPLATES: Record<PartKind, string> = {
  opamp: 'opamp',
  multiplier: 'multiplier',
  diode: 'diode',
  pair: 'pair',
  runSwitch: 'switch',
  resetSwitch: 'switch',
  reference: 'reference',
};

/** The capacitor on an amplifier's one internal node. */
const POLE_FARADS = 1e-12;
/** How far a fully driven internal node passes its limit. */
const CLAMP_VOLTS = 0.005;
/** Of the loop inside a multiplier, whose error is then negligible. */
const MULTIPLIER_GAIN = 1e6;

/** The `.subckt` of the part for each of these kinds. */
export async function modelText(parts: PartSet, kinds: ReadonlySet<ElementKind>, bundled: Bundled): Promise<string> {
  const template = await templateFolder(bundled, 'parts');
  const used = Object.values(parts).filter((part) => kinds.has(part.kind));
  const models = used.map((part) => {
    const numbers = Object.entries({ ...part.figures, ...derivedFigures(part) }) as [string, number][];
    const data = {
      ...Object.fromEntries(numbers.map(([key, value]) => [key, spiceNumber(value)])),
      name: part.name,
      title: commentText(part.partNumber),
      ports: [...TERMINALS[part.kind], ...rails(part).map((rail) => (rail === 'positive' ? 'vp' : 'vn'))].join(' '),
      closesHigh: part.kind === 'resetSwitch',
    };
    const outputStage = 'slew' in part.figures ? template('output-stage')(data).trimEnd() : '';
    return template(TEMPLATES[part.kind])({ ...data, outputStage });
  });
  return models.join('\n');
}

/** An R, C or X line. A part's supplies follow its terminals. */
export function elementLine(
  { id, kind, nodes, value, figures = {} }: Element,
  designator: string,
  parts: PartSet,
): string {
  if (!isPartKind(kind)) {
    if (value === undefined) throw new RangeError(`the ${kind} ${id} has no value`);
    return `${designator} ${nodes.join(' ')} ${spiceNumber(value)}`;
  }
  const part = parts[kind];
  const own = Object.entries(figures).map(([name, figure]) => `${name}=${spiceNumber(figure)}`);
  return [`X${designator}`, ...nodes, ...rails(part).map((rail) => NET[rail]), part.name, ...own].join(' ');
}

function rails({ supplies }: Part): ('positive' | 'negative')[] {
  return (['positive', 'negative'] as const).filter((rail) => rail in supplies);
}

function derivedFigures(part: Part): Record<string, number> {
  const { figures, supplyCurrent, units } = part;
  const span = SUPPLY_VOLTS * rails(part).length;
  const idle = { span, idleResistance: (span * units.length) / Math.max(supplyCurrent, 1e-12) };
  if (!('slew' in figures)) return idle;
  const transconductance = 2 * Math.PI * figures.bandwidth * POLE_FARADS;
  const slewCurrent = figures.slew * POLE_FARADS;
  return {
    ...idle,
    transconductance,
    slewCurrent,
    poleCapacitance: POLE_FARADS,
    poleResistance: ('gain' in figures ? figures.gain : MULTIPLIER_GAIN) / transconductance,
    clampConductance: slewCurrent / CLAMP_VOLTS,
    outputConductance: 1 / figures.outputResistance,
    limitDrop: figures.currentLimit * figures.outputResistance,
  };
}

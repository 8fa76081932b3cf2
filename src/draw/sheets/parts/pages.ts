import { group, groups } from 'd3';
import { offsetOf } from '../../../blocks/inputs.js';
import type { Circuit } from '../../../circuit/circuit.js';
import { sectionTitle } from '../../../export/netlist.js';
import { SYMBOLS } from '../../symbols/parts.js';
import { scaleRemark } from '../blocks.js';
import { paginate, type Pages } from '../pages.js';
import { Tile } from '../tile.js';
import { amplifierTile } from './amplifier.js';
import { supportSections } from './support.js';
import { transistorTile } from './transistor.js';
import { SPARE, unitsOf, UnplacedUnits, type Unit } from './units.js';

/** Op-amps choose their parts first, then the transistors that are left. Whatever remains stands alone. */
function tilesByUnit(unplaced: UnplacedUnits, units: readonly Unit[]): Map<Unit, Tile> {
  const tiles = new Map<Unit, Tile>();
  function pass(test: (unit: Unit) => boolean, draw: (unit: Unit) => Tile): void {
    for (const unit of units) {
      if (!unplaced.has(unit) || !test(unit)) continue;
      unplaced.startTile();
      tiles.set(unit, draw(unit));
    }
  }
  pass(
    ({ kind }) => kind === 'opamp',
    (unit) => amplifierTile(unplaced, unit),
  );
  pass(
    ({ kind, cell }) => kind === 'npn' && cell !== SPARE,
    (unit) => transistorTile(unplaced, unit),
  );
  pass(
    () => true,
    (unit) => Tile.loose(SYMBOLS[unit.kind], unit),
  );
  return tiles;
}

export function partPages(circuit: Circuit): Pages {
  const { board, packing } = circuit;
  const { cells, outputs, scale, polarity } = circuit.cells;
  const units = unitsOf(board, packing);
  const tiles = tilesByUnit(new UnplacedUnits(units, board), units);
  const tilesOf = (own: readonly Unit[]): Tile[] => own.flatMap((unit) => tiles.get(unit) ?? []);

  const byCell = group(units, ({ cell }) => cell);
  const isRead = new Set(outputs);
  cells.forEach(({ name, origin, purpose }, index) => {
    const offset = purpose ? 0 : offsetOf(circuit.standard, origin);
    const remark = scaleRemark(polarity[index] * scale[index], offset, isRead.has(index) ? origin.variable : '');
    for (const tile of tilesOf(byCell.get(name) ?? [])) tile.remark(name, remark);
  });

  function titleOf({ element = 0 }: Unit): string {
    const { agent, stage, role } = board.elements[element].origin;
    return role === 'reference' ? 'References' : sectionTitle(circuit, agent, stage);
  }
  const working = units.filter(({ cell }) => cell !== SPARE);
  const sections = groups(working, titleOf).map(([title, own]) => ({ title, tiles: tilesOf(own) }));
  const support = supportSections(packing.components, tilesOf(byCell.get(SPARE) ?? []));
  return paginate([...sections, ...support], support[0]);
}

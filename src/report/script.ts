import { hover } from './browser/hover.js';
import { probe } from './browser/probe.js';
import { viewer } from './browser/viewer.js';
import type { NetData } from './nets.js';
import type { Readings } from './readings.js';

export interface PageData {
  /** One for each figure, in the page's order. */
  readonly readings: readonly Readings[];
  readonly nets: NetData;
}

/** Runs in the page, like the functions that it is given. */
function start(read: typeof hover, view: typeof viewer, makeProbe: typeof probe): void {
  const { readings, nets }: PageData = JSON.parse(document.getElementById('data')?.textContent ?? '');
  document.querySelectorAll<HTMLElement>('figure .axes').forEach((axes, k) => read(axes, () => readings[k]));
  const root = document.getElementById('circuit') as HTMLElement;
  const wire = makeProbe(root, nets);
  read(root.querySelector('.axes') as HTMLElement, wire.readings);
  root.classList.add('live');
  view(root, wire.pick);
}

/** The same for every report: all that varies is in the data. */
export const SCRIPT = `(${start})(${[hover, viewer, probe].join(',\n')});`.replaceAll('\r\n', '\n');

/** JSON in which nothing can end the script element, or open a comment in it. */
export function dataText(data: PageData): string {
  return JSON.stringify(data).replace(/[<>&]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
}

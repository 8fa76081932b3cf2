/// <reference lib="dom.iterable" />
// Runs in the page, as its own source text, so it may import nothing but types.

/** Pans and zooms one sheet at a time. A click that is not a drag picks the nearest wire. */
export function viewer(root: HTMLElement, onPick: (sheet: HTMLElement, net?: string) => void): void {
  const [MOST_ZOOM, ZOOM_STEP, PAN_PIXELS, DRAG_PIXELS, REACH_PIXELS] = [24, 1.5, 60, 5, 12];
  const stage = root.querySelector('.stage') as HTMLElement;
  const picker = root.querySelector('.picker') as HTMLSelectElement;
  const sheets = [...root.querySelectorAll<HTMLElement>('.sheet')];
  const sheet = (): HTMLElement => sheets[picker.selectedIndex];
  const pointers = new Map<number, { x: number; y: number }>();
  let [zoom, x, y, dragged] = [1, 0, 0, 0];

  function pan(dx: number, dy: number): void {
    x = Math.min(0, Math.max((1 - zoom) * stage.clientWidth, x + dx));
    y = Math.min(0, Math.max((1 - zoom) * stage.clientHeight, y + dy));
    sheet().style.transform = `translate(${x}px, ${y}px) scale(${zoom})`;
    stage.classList.toggle('zoomed', zoom > 1);
  }

  /** What is at the given point of the window, or else at the stage's centre, stays where it is. */
  function zoomBy(factor: number, at?: { x: number; y: number }): void {
    const { left, top, width, height } = stage.getBoundingClientRect();
    const [px, py] = at ? [at.x - left, at.y - top] : [width / 2, height / 2];
    const ratio = Math.max(1, Math.min(MOST_ZOOM, zoom * factor)) / zoom;
    zoom = Math.max(1, zoom * ratio);
    pan((x - px) * (ratio - 1), (y - py) * (ratio - 1));
  }

  function turn(by: number): void {
    picker.selectedIndex = (picker.selectedIndex + by + sheets.length) % sheets.length;
    for (const one of sheets) one.classList.toggle('current', one === sheet());
    zoom = 1;
    pan(0, 0);
    onPick(sheet());
  }

  /** Wires are thin, so this looks in growing rings around the point. */
  function netNear(px: number, py: number): string | undefined {
    for (let radius = 0; radius <= REACH_PIXELS; radius += 0.5) {
      for (const [dx, dy] of [
        [0, 1],
        [0, -1],
        [1, 0],
        [-1, 0],
      ]) {
        const wire = document
          .elementFromPoint(px + radius * dx, py + radius * dy)
          ?.closest<SVGElement>('.sheet [data-net]');
        if (wire) return wire.dataset.net;
      }
    }
    return undefined;
  }

  const actions: Record<string, () => void> = {
    '+': () => zoomBy(ZOOM_STEP),
    '=': () => zoomBy(ZOOM_STEP),
    '-': () => zoomBy(1 / ZOOM_STEP),
    '0': () => zoomBy(0),
    ArrowLeft: () => pan(PAN_PIXELS, 0),
    ArrowRight: () => pan(-PAN_PIXELS, 0),
    ArrowUp: () => pan(0, PAN_PIXELS),
    ArrowDown: () => pan(0, -PAN_PIXELS),
    PageUp: () => turn(-1),
    PageDown: () => turn(1),
  };
  for (const button of root.querySelectorAll('button')) button.addEventListener('click', actions[button.value]);
  picker.addEventListener('change', () => turn(0));
  addEventListener('resize', () => pan(0, 0));
  stage.addEventListener('keydown', (event) => {
    if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  });
  stage.addEventListener(
    'wheel',
    (event) => {
      // Until the stage is clicked, the wheel goes on scrolling the page.
      if (document.activeElement !== stage && !event.ctrlKey) return;
      event.preventDefault();
      zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / (event.deltaMode === 0 ? 100 : 3))), event);
    },
    { passive: false },
  );
  stage.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    dragged = pointers.size > 0 ? Infinity : 0;
    pointers.set(event.pointerId, { x: event.x, y: event.y });
    stage.setPointerCapture(event.pointerId);
  });
  stage.addEventListener('pointermove', (event) => {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const [to, other] = [{ x: event.x, y: event.y }, [...pointers.values()].find((point) => point !== from)];
    pointers.set(event.pointerId, to);
    dragged += Math.hypot(to.x - from.x, to.y - from.y);
    if (!other) return pan(to.x - from.x, to.y - from.y);
    const [before, after] = [from, to].map((point) => Math.max(1, Math.hypot(point.x - other.x, point.y - other.y)));
    zoomBy(after / before, other);
  });
  stage.addEventListener('pointercancel', (event) => pointers.delete(event.pointerId));
  stage.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && dragged < DRAG_PIXELS) onPick(sheet(), netNear(event.x, event.y));
  });
  turn(0);
}

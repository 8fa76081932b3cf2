// What a page would bundle: the core's commands, on a host made of a browser's own features.
import * as commands from '../../dist/src/api/commands.js';

const clock = {
  now: () => performance.now(),
  nextTurn: () => new Promise((resolve) => setTimeout(resolve)),
  after(milliseconds, action) {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  },
};

/** `packaged` has the package's templates and examples by path. This host has no files of a user's, and no ngspice. */
function hostWith(packaged) {
  const bundled = {
    version: 'test',
    list: (folder) =>
      Object.keys(packaged).flatMap((path) => (path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : [])),
    read: (path) => packaged[path],
  };
  const files = { info() {}, split: (path) => ['.', path], rehearse() {}, write() {} };
  return { bundled, clock, files, workers: { cores: 1 }, ngspice() {} };
}

globalThis.runCore = async (packaged) => {
  const host = hostWith(packaged);
  const board = { level: 'parts' };
  return JSON.stringify({
    rk45: await commands.solve(host, 'dispatch'),
    blocks: await commands.solve(host, 'dispatch', { engine: 'blocks' }),
    netlist: (await commands.netlist(host, 'dispatch')).netlist,
    sheet: (await commands.schematic(host, 'dispatch', { ...board, view: 'parts' })).svg,
    tried: await commands.estimateYield(host, 'dispatch', { runs: 2 }),
  });
};

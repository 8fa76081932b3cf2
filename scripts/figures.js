// Writes the pictures that the README and the manual show.
import { drawClocks, drawExperiment } from '../dist/src/draw/paper/panels.js';
import { schematic } from '../dist/src/index.js';
import { packagePath } from '../dist/src/io/package.js';
import { writeFiles } from '../dist/src/io/write.js';
import { chooseExperiments } from '../dist/src/paper/experiments.js';
import { reproduce } from '../dist/src/paper/reproduce.js';

const experiment = (name) => reproduce(chooseExperiments([name])[0]);
const board = async (view) => (await schematic(packagePath('examples', 'dispatch.yaml'), { level: 'parts', view })).svg;

const figures = {
  'dispatch-parts': await board('parts'),
  'dispatch-overview': await board('overview'),
  'two-clocks': drawClocks(await experiment('resource-qp'), 'objective'),
  'nonnegative-basis-pursuit': drawExperiment(await experiment('nonnegative-basis-pursuit')),
};
const files = Object.entries(figures).map(([name, text]) => ({
  path: packagePath('docs', 'figures', `${name}.svg`),
  text,
}));
writeFiles(files);
console.log(`Wrote ${files.length} figures.`);

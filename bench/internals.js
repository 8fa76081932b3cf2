// The compiler's stages by themselves, for the benchmarks that look between them.
import { compile } from '../dist/src/api/pipeline.js';
import { withSettings } from '../dist/src/api/settings.js';
import { blockGraph } from '../dist/src/blocks/index.js';
import { nodeHost } from '../dist/src/host/node/index.js';
import { scaleToVolts } from '../dist/src/ranges/scaled-graph.js';
import { InputFiles } from '../dist/src/read/input-files.js';
import { loadModel } from '../dist/src/read/load.js';

export const modelOf = (source) => loadModel(source, new InputFiles(nodeHost.files), nodeHost.bundled);

export const withPipeline = (source, options, job) =>
  withSettings(nodeHost, options, async (settings) => job(await compile(await modelOf(source), settings), settings));

export const idealOf = (plan) => scaleToVolts(blockGraph(plan.standard, plan.dynamics), plan);

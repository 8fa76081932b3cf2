// The core's functions that need a host, with Node's filled in.
import { SLOW_TO_COMPILE } from '../../scripts/slow-examples.js';
import * as spice from '../../sim/ngspice/run.js';
import * as settings from '../../src/api/settings.js';
import { nodeHost } from '../../src/host/node/index.js';
import { packagePath } from '../../src/host/node/package.js';
import { chooseParts } from '../../src/parts/index.js';
import { examplePaths } from '../../src/read/examples.js';
import { InputFiles } from '../../src/read/input-files.js';
import * as load from '../../src/read/load.js';

export const { bundled, clock } = nodeHost;

export const loadModel = (source) => load.loadModel(source, new InputFiles(nodeHost.files), bundled);
export const withSettings = (options, job) => settings.withSettings(nodeHost, options, job);
export const choosePartSet = async (options = {}) => (await chooseParts(options, new InputFiles(nodeHost.files))).parts;
export const runSpice = (job, build, control?) => spice.runSpice(job, nodeHost.ngspice(build), control);
export const exampleFiles = () => [...examplePaths(bundled)].map(([name, path]) => [name, packagePath(path)]);
export const quickExampleFiles = () => exampleFiles().filter(([name]) => !SLOW_TO_COMPILE.includes(name));

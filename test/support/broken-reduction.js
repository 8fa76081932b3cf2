// The built command, with a fault put into `standardise`: node broken-reduction.js FAULT ARGUMENTS...
const FAULTS = {
  targets: '({ ...standard, b: standard.b.map((target) => 1.5 * target) })',
  costs: '({ ...standard, c: standard.c.map((cost) => 1.5 * cost) })',
  sets: '({ ...standard, sets: standard.sets.map(({ set, at }) => ({ at, set: widened(set) })) })',
};

const wrapper = (url, fault) => `
  import { standardise as sound } from ${JSON.stringify(`${url}?sound`)};
  import { boxSet } from '../model/sets/box.js';
  const widened = ({ bounds }) => boxSet(bounds.lower, bounds.upper.map((end) => 1.5 * end));
  export const standardise = (model) => ((standard) => ${fault})(sound(model));`;

const [fault, ...words] = process.argv.slice(2);
const target = new URL('../../dist/src/reduce/standardise.js', import.meta.url).href;
const hook = `export const load = (url, context, next) => url === ${JSON.stringify(target)}
  ? { format: 'module', source: ${JSON.stringify(wrapper(target, FAULTS[fault]))}, shortCircuit: true }
  : next(url, context);`;
const moduleOf = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
const preload = moduleOf(`import { register } from 'node:module'; register(${JSON.stringify(moduleOf(hook))});`);
await import(preload);
// For a job that gets a process of its own.
process.env.NODE_OPTIONS = `--import=${preload}`;

// The unbundled program, whose modules the hook can tell apart.
const { createProgram } = await import('../../dist/src/cli/program.js');
await createProgram().parseAsync(words, { from: 'user' });

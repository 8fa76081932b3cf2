// In a fresh process, times what comes before a warm run, and prints the seconds as JSON.
// Usage: node cold.js NAME rk45|blocks RTOL, or node cold.js NAME modules
import { interpreterRoutines } from '../../dist/sim/blocks/interpreter.js';
import { stageRoutines } from '../../dist/sim/ode/stage-routines.js';
import { instantiate, moduleOf } from '../../dist/sim/wasm/module.js';
import { evaluatorRoutines } from '../../dist/src/dynamics/routines.js';
import { idealOf } from '../internals.js';
import { planOf } from './cases.js';
import { blocksEngine, rk45Engine, timed } from './ours.js';

const [name, job, rtol] = process.argv.slice(2);

const JOBS = {
  async rk45() {
    const plan = await planOf(name);
    return { load: performance.now() / 1000, first: (await rk45Engine(plan)(Number(rtol))).seconds };
  },
  async blocks() {
    const plan = await planOf(name);
    const { circuit, seconds } = await timed(async () => ({
      circuit: await idealOf(plan),
    }));
    return { compile: seconds, first: (await blocksEngine(circuit, plan)(Number(rtol))).seconds };
  },
  modules: () =>
    timed(() => {
      for (const write of [stageRoutines, evaluatorRoutines, interpreterRoutines]) {
        instantiate(moduleOf(write()), new WebAssembly.Memory({ initial: 1 }));
      }
    }),
};

console.log(JSON.stringify(await JOBS[job]()));

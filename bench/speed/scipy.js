// Runs scipy_side.py, and hands it a problem's matrices.
import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { equations } from '../../dist/src/dynamics/equations.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const SCRIPT = fileURLToPath(new URL('scipy_side.py', import.meta.url));
// Forcing OpenBLAS to an older processor's kernels would slow NumPy.
const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };

export const SCIPY_ADVICE =
  `${PYTHON} cannot import SciPy. Install it (on Debian: apt-get install python3-scipy), ` +
  'or set PYTHON to an interpreter that has it.';

/** Undefined if there is no SciPy. */
export function scipyVersion() {
  const program = 'import numpy, scipy; print(f"SciPy {scipy.__version__}, NumPy {numpy.__version__}")';
  const { status, stdout } = spawnSync(PYTHON, ['-c', program], { env, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

function plain(_key, value) {
  if (ArrayBuffer.isView(value)) return Array.from(value);
  return Math.abs(typeof value === 'number' && value) === Infinity ? String(value) : value;
}

export async function startScipy({ standard, dynamics, times }) {
  const start = performance.now();
  const child = spawn(PYTHON, [SCRIPT], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // If Python has died, the missing reply says so.
  child.stdin.on('error', () => {});
  async function ask(message) {
    child.stdin.write(`${JSON.stringify(message, plain)}\n`);
    const { done, value } = await replies.next();
    if (done) throw new Error('the SciPy side stopped');
    return JSON.parse(value);
  }

  const { c, P, A, b, L, losses, sets, couplingRows, model: problem } = standard;
  const { initial, smallSize } = equations(standard, dynamics);
  const stated = problem.dynamics;
  await ask({
    c,
    P,
    A,
    b,
    L,
    losses,
    sets,
    couplingRows,
    coupling: problem.coupling,
    stated,
    initial,
    smallSize,
    times,
  });
  return {
    startup: (performance.now() - start) / 1000,
    async engine(rtol) {
      const { samples, seconds } = await ask({ rtol });
      return { samples: samples.map((sample) => Float64Array.from(sample)), seconds };
    },
    stop: () => child.stdin.end(),
  };
}

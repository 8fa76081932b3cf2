// Node's loader takes about a millisecond for each file, and the command needs over a hundred. So the command is joined
// into a few chunks, which still load on demand. The library and the workers stay as the compiler wrote them.
import { rmSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { build } from 'rolldown';

const CHUNKS = 'command';
const JOB_ENTRY = 'dist/src/host/node/job/child.js';

/** Each takes all that its module imports. The rest is split by who needs it. */
const groups = [
  { name: 'host', test: /host[\\/]node[\\/]index\.js$/, priority: 3 },
  { name: 'program', test: /cli[\\/]program\.js$/, priority: 2 },
  { name: 'commands', test: /api[\\/]commands\.js$/, priority: 1 },
];

/** The report holds the source text of these functions, which a bundler would rewrite. */
const reportScript = {
  name: 'report-script',
  resolveId: (id, importer) =>
    id === './script.js' && /src[\\/]report[\\/][^\\/]+$/.test(importer)
      ? { id: '../src/report/script.js', external: true }
      : null,
};

/** The command's job process starts from a bundle too, which lies among the chunks. */
const jobProcess = {
  name: 'job-process',
  transform: (code) => code.replace("'#job-process'", "'./job-process.js'"),
};

/** Replaces the compiled `dist/ENTRY` with its bundle. */
export async function bundle(entry) {
  rmSync(`dist/${CHUNKS}`, { recursive: true, force: true });
  await build({
    input: { main: `dist/${entry}`, 'job-process': JOB_ENTRY },
    platform: 'node',
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    makeAbsoluteExternalsRelative: false,
    plugins: [reportScript, jobProcess],
    output: {
      dir: 'dist',
      entryFileNames: ({ name }) => (name === 'main' ? entry : `${CHUNKS}/${name}.js`),
      chunkFileNames: `${CHUNKS}/[name].js`,
      comments: false,
      codeSplitting: { groups },
    },
  });
}

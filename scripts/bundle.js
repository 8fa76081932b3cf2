// Node's loader takes about a millisecond for each file, and the command needs over a hundred. So the command is joined
// into a few chunks, which still load on demand. The library and the workers stay as the compiler wrote them.
import { rmSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { build } from 'rolldown';

const CHUNKS = 'command';

/** Each takes all that its module imports. The rest is split by who needs it. */
const groups = [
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

/** Replaces the compiled `dist/ENTRY` with its bundle. */
export async function bundle(entry) {
  rmSync(`dist/${CHUNKS}`, { recursive: true, force: true });
  await build({
    input: `dist/${entry}`,
    platform: 'node',
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    makeAbsoluteExternalsRelative: false,
    plugins: [reportScript],
    output: {
      dir: 'dist',
      entryFileNames: entry,
      chunkFileNames: `${CHUNKS}/[name].js`,
      comments: false,
      codeSplitting: { groups },
    },
  });
}

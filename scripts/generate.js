// Writes problem.schema.json and netlists/NAME.cir for the examples, and removes the netlists of those that are gone.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { packageFiles, packagePath } from '../dist/src/host/node/package.js';
import { writeFiles } from '../dist/src/host/node/write.js';
import { netlist } from '../dist/src/index.js';
import { examplePaths } from '../dist/src/read/examples.js';
import { problemSchemaText } from './problem-schema.js';
import { SLOW_TO_COMPILE } from './slow-examples.js';

writeFiles([{ path: packagePath('problem.schema.json'), text: problemSchemaText() }]);

const folder = packagePath('netlists');
const files = [];
for (const [name, path] of examplePaths(packageFiles)) {
  if (SLOW_TO_COMPILE.includes(name)) continue;
  files.push({ path: join(folder, `${name}.cir`), text: (await netlist(packagePath(path))).netlist });
}
writeFiles(files);
for (const path of readdirSync(folder).map((file) => join(folder, file))) {
  if (path.endsWith('.cir') && !files.some((file) => file.path === path)) rmSync(path);
}
console.log(`Wrote the schema and ${files.length} netlists.`);

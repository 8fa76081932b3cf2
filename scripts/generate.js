// Writes problem.schema.json and netlists/NAME.cir for every example, and removes the netlists of examples that are gone.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { packageFiles, packagePath } from '../dist/src/host/node/package.js';
import { writeFiles } from '../dist/src/host/node/write.js';
import { netlist } from '../dist/src/index.js';
import { examplePaths } from '../dist/src/read/examples.js';
import { problemSchemaText } from './problem-schema.js';

writeFiles([{ path: packagePath('problem.schema.json'), text: problemSchemaText() }]);

const folder = packagePath('netlists');
const files = [];
for (const [name, path] of examplePaths(packageFiles)) {
  files.push({ path: join(folder, `${name}.cir`), text: (await netlist(packagePath(path))).netlist });
}
writeFiles(files);
for (const path of readdirSync(folder).map((file) => join(folder, file))) {
  if (path.endsWith('.cir') && !files.some((file) => file.path === path)) rmSync(path);
}
console.log(`Wrote the schema and ${files.length} netlists.`);

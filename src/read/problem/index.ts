import { InputError } from '../../base/errors.js';
import type { Warning } from '../../base/warning.js';
import type { StatedDynamics } from '../../model/model.js';
import { described, isRecord, validated } from '../explain.js';
import { pathText, sameWord, SourceLocation } from '../location.js';
import { openFiles, type OpenMatrixFile } from '../matrix-file.js';
import type { ReadModel } from '../remarks.js';
import type { Origin } from '../syntax.js';
import { tidied } from '../tidy.js';
import { DataTable } from './data.js';
import { checkInputsUsed, readInputs } from './inputs.js';
import { readNetwork, readSingle } from './network.js';
import { FORMAT_VERSION, networkSchema, singleSchema } from './schema.js';

/** Checks the contents of a problem file and builds the model. A fault is thrown as a `DataError`. */
export async function modelFromData(
  written: unknown,
  defaultName = 'problem',
  open: OpenMatrixFile = () => Promise.reject(new InputError('files cannot be read here. Write the numbers.')),
  origin?: Origin,
): Promise<ReadModel> {
  const root = new SourceLocation([], origin?.placeOf);
  if (!isRecord(written)) {
    const fix = 'Write an object with "variables" and "objective"; "apdmd examples box-qp" prints one.';
    throw root.error(`found ${described(written)} instead of a problem`, fix);
  }
  const has = (key: string): boolean => key in written || valueOf(written, key) !== undefined;
  const isNetwork = has('agents') || (!has('variables') && (has('coupling') || has('graph')));
  const schema = isNetwork ? networkSchema : singleSchema;
  const inputNames = new Set([valueOf(written, 'inputs')].flat().map((input) => valueOf(input, 'name')));
  const data = tidied(schema, written, (text) => inputNames.has(text)) as typeof written;
  if (typeof data.version === 'number' && data.version > FORMAT_VERSION) {
    const fault = `the file has format version ${data.version}, and this apdmd reads version ${FORMAT_VERSION}`;
    throw root.at('version').error(fault, 'Upgrade apdmd.');
  }
  const spec = validated(schema, data);
  const { description, dynamics } = spec;
  const table = new DataTable(open);
  await table.add(spec.data, root.at('data'));
  const read = await readInputs(spec.inputs ?? [], table, root.at('inputs'));
  const { inputs } = read;
  const inputArrays = read.declared.filter(({ shape }) => shape.length > 0);
  if (dynamics) checkTimes(dynamics, root.at('dynamics'));
  await openFiles(spec, open);

  const top = root.withInputs(inputs, inputArrays);
  const network = 'agents' in spec ? await readNetwork(spec, table, top) : await readSingle(spec, table, top);
  checkInputsUsed(read, network.agents, network.derived ?? [], top.at('inputs'));
  const constant = network.constant + (network.sense === 'maximize' ? -spec.constant : spec.constant);
  if (!Number.isFinite(constant)) throw root.error("the objective's constants overflow", 'Make them smaller.');
  return {
    name: spec.name || defaultName,
    ...(description && { description }),
    ...network,
    constant,
    ...(spec.constant !== 0 && { statedConstant: spec.constant }),
    ...(inputs.length > 0 && { inputs }),
    ...(inputArrays.length > 0 && { inputArrays }),
    ...(table.data.length > 0 && { data: table.data }),
    ...(dynamics && { dynamics }),
    warnings: warningsOf(top, origin),
  };
}

function valueOf(object: unknown, key: string): unknown {
  return isRecord(object) ? Object.entries(object).find(([written]) => sameWord(written, key))?.[1] : undefined;
}

function warningsOf({ remarks, fileWarnings }: SourceLocation, origin?: Origin): Warning[] {
  const own = remarks.warnings(({ path }) => origin?.placeOf(path) ?? pathText(path));
  return [...(origin?.warnings ?? []), ...fileWarnings, ...own];
}

function checkTimes({ t0, tEnd }: StatedDynamics, place: SourceLocation): void {
  if (tEnd === undefined || tEnd > t0) return;
  throw place.at('tEnd').error(`${tEnd} is not after t0 = ${t0}`, 'Raise it, or leave it out to run until settled.');
}

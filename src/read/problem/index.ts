import { InputError } from '../../base/errors.js';
import type { Model, StatedDynamics } from '../../model/model.js';
import { described, isRecord, validated } from '../explain.js';
import { SourceLocation } from '../location.js';
import { openFiles, type OpenMatrixFile } from '../matrix-file.js';
import { checkInputs, checkInputsUsed } from './inputs.js';
import { readNetwork, readSingle } from './network.js';
import { FORMAT_VERSION, networkSchema, singleSchema } from './schema.js';

/** Checks the contents of a problem file and builds the model. A fault is thrown as a `DataError`. */
export async function modelFromData(data: unknown, defaultName = 'problem', open?: OpenMatrixFile): Promise<Model> {
  const root = new SourceLocation();
  if (!isRecord(data)) {
    const fix = 'Write an object with "variables" and "objective"; "apdmd examples box-qp" prints one.';
    throw root.error(`found ${described(data)} instead of a problem`, fix);
  }
  if (typeof data.version === 'number' && data.version > FORMAT_VERSION) {
    const fault = `the file has format version ${data.version}, and this apdmd reads version ${FORMAT_VERSION}`;
    throw root.at('version').error(fault, 'Upgrade apdmd.');
  }
  const isNetwork = 'agents' in data || (!('variables' in data) && ('coupling' in data || 'graph' in data));
  const spec = validated(isNetwork ? networkSchema : singleSchema, data);
  const { description, dynamics, inputs = [] } = spec;
  checkInputs(inputs, root.at('inputs'));
  if (dynamics) checkTimes(dynamics, root.at('dynamics'));
  await openFiles(
    spec,
    open ?? (() => Promise.reject(new InputError('files cannot be read here. Write the numbers.'))),
  );

  const top = new SourceLocation(inputs);
  const network = 'agents' in spec ? await readNetwork(spec, top) : await readSingle(spec, top);
  checkInputsUsed(network.agents, top.at('inputs'));
  const constant = network.constant + (network.sense === 'maximize' ? -spec.constant : spec.constant);
  if (!Number.isFinite(constant)) throw root.error("the objective's constants overflow", 'Make them smaller.');
  return {
    name: spec.name || defaultName,
    ...(description && { description }),
    ...network,
    constant,
    ...(inputs.length > 0 && { inputs }),
    ...(dynamics && { dynamics }),
  };
}

function checkTimes({ t0, tEnd }: StatedDynamics, place: SourceLocation): void {
  if (tEnd === undefined || tEnd > t0) return;
  throw place.at('tEnd').error(`${tEnd} is not after t0 = ${t0}`, 'Raise it, or leave it out to run until settled.');
}

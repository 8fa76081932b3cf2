import * as v from 'valibot';
import {
  atLeast,
  datum,
  mapOf,
  shape,
  finite,
  inputName,
  keyed,
  liveBounds,
  liveVector,
  matrix,
  oneOf,
  positive,
  text,
  vector,
  whole,
} from '../fields.js';
import { FORMULA_KEYS } from '../formula/keys.js';
import { setSchema } from './sets.js';
import { termSchema } from './terms.js';

export const FORMAT_VERSION = 1;

const dynamics = keyed({
  alpha: v.optional(atLeast(2), 3),
  beta: v.optional(positive, 1),
  t0: v.optional(positive, 1),
  tEnd: v.optional(positive),
  mu0: v.optional(positive, 1),
  muMin: v.optional(positive, 0.001),
  tHold: v.optional(positive),
  antiWindup: v.optional(atLeast(0)),
});

const input = keyed({ name: inputName, min: datum, max: datum, value: datum });

const agentNumber = whole(1, "an agent's number, counted from 1");
const edge = v.strictTuple([agentNumber, agentNumber, v.optional(positive)], '[i, j] or [i, j, weight]');
const graph = v.union(
  [oneOf(['ring', 'path', 'star', 'complete']), keyed({ edges: v.array(edge, 'a list of edges') })],
  'ring, path, star, complete or { edges: [[1, 2], [2, 3]] }',
);

const VARIABLES = 'a count, a list of names, or a map of shapes as in { x: 3, X: [2, 4] }';
const START = 'a finite number, a list of them, a map by variable, or the name of a .csv, .tsv, .txt or .mtx file';
const output = v.string('a variable or a part of one, as in "x[1]"');

/** An agent of a network may have these beside the problem's. */
const SHARED_KEYS = {
  data: v.nullish(mapOf(datum, 'a map from names to numbers, lists, matrices or files')),
  outputs: v.nullish(
    v.union(
      [v.pipe(v.array(output), v.minLength(1, 'at least one variable')), output],
      'a list of variables or their parts, as in [y, "x[1]"]',
    ),
  ),
};

const AGENT_KEYS = {
  variables: v.optional(
    v.union(
      [
        whole(1),
        v.pipe(v.array(v.string('a name in quotes')), v.minLength(1, 'at least one name')),
        mapOf(shape, VARIABLES),
      ],
      VARIABLES,
    ),
  ),
  ...FORMULA_KEYS,
  objective: v.nullish(v.array(termSchema, 'a list of terms, as in [{ type: linear, c: [1, 2] }]')),
  equalities: v.optional(keyed({ A: matrix, b: liveVector })),
  inequalities: v.optional(keyed({ A: matrix, b: liveBounds, lower: liveBounds, upper: liveBounds })),
  set: v.optional(v.union([setSchema, v.array(setSchema)], 'a set, as in { type: simplex }, or a list of sets')),
  start: v.optional(v.union([vector, mapOf(datum, START)], START)),
};

const PROBLEM_KEYS = {
  $schema: v.optional(text),
  version: v.optional(v.literal(FORMAT_VERSION, `${FORMAT_VERSION}`)),
  name: v.nullish(text),
  description: v.nullish(text),
  sense: v.optional(oneOf(['minimize', 'maximize'])),
  constant: v.optional(finite, 0),
  inputs: v.optional(v.array(input, 'a list of { name, min, max, value }')),
  dynamics: v.optional(dynamics),
  ...SHARED_KEYS,
};

const SHARE = 'a list of rows, as in [[1, 2], [3, 4]], { shape, entries }, or the name of a datum or of a file';
const agent = keyed({
  ...SHARED_KEYS,
  ...AGENT_KEYS,
  A: v.optional(v.union([matrix, inputName], SHARE)),
  d: v.optional(liveVector),
});

export const singleSchema = keyed({ ...PROBLEM_KEYS, ...AGENT_KEYS });

export const networkSchema = keyed({
  ...PROBLEM_KEYS,
  coupling: oneOf(['consensus', 'resource']),
  graph,
  agents: v.pipe(v.array(agent, 'a list of agents'), v.minLength(1, 'at least one agent')),
});

export type AgentSpec = v.InferOutput<typeof agent>;
export type InputSpec = v.InferOutput<typeof input>;
export type GraphSpec = v.InferOutput<typeof graph>;
export type SingleSpec = v.InferOutput<typeof singleSchema>;
export type NetworkSpec = v.InferOutput<typeof networkSchema>;

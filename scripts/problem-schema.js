// The JSON Schema of the problem file, made from the schemas that apdmd itself checks a file with.
import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { bounds, datum, liveBounds, liveVector, matrix, vector } from '../dist/src/read/fields.js';
import { networkSchema, singleSchema } from '../dist/src/read/problem/schema.js';
import { setSchema } from '../dist/src/read/problem/sets.js';
import { termSchema } from '../dist/src/read/problem/terms.js';

/** What an editor shows for each key. */
const DESCRIPTIONS = {
  $schema: 'For editors; apdmd ignores it.',
  version: 'The version of the file format.',
  name: "A problem's name titles the outputs, and defaults to the file's. An input's name stands for its value.",
  description: 'Free text.',
  sense: 'Whether the terms in "objective" are minimised (the default) or maximised.',
  constant: 'Added to the objective.',
  data: 'Named numbers, vectors and matrices for the formulas. Each may be a file, or a formula of other data.',
  outputs: 'The variables, entries or slices that the circuit must show. The default is all.',
  inputs: 'Numbers and arrays that the circuit takes as voltages. Their names may stand in b, c, d and formulas.',
  min: 'The least value that the input may take, for all its entries or for each.',
  max: 'The greatest value that the input may take, for all its entries or for each.',
  variables:
    'A count (named x1, x2, ...), a list of distinct names, or a map from names to shapes such as 3 or [2, N+1].',
  minimize: 'A convex formula to minimise, such as "(x - 1)^2 + abs(y)".',
  maximize: 'A concave formula to maximise, such as "3*x - y^2".',
  minimise: 'The same as "minimize".',
  maximise: 'The same as "maximize".',
  constraints: 'Formulas such as "x + 2*y <= 3" or "0 <= x <= 1".',
  objective: 'A list of terms, added up.',
  equalities: 'A x = b.',
  inequalities: 'A x <= b, or lower <= A x <= upper.',
  set: 'The set that x stays in, or a list of sets over consecutive variables.',
  start: 'Where x starts. It must be in the set, and may be a map by variable.',
  type: 'The kind of term or set.',
  weight: 'Multiplies the term. The default is 1.',
  A: 'A matrix with one column for each variable: rows, { shape, entries }, or a CSV or Matrix Market file.',
  b: 'The right-hand side. One number may stand for every row.',
  c: "The coefficients of c'x.",
  P: "The symmetric matrix of x'Px / 2, with both triangles.",
  delta: "Where Huber's loss turns from quadratic to linear. The default is 1.",
  value: "A term's constant, or the value of an input unless --set changes it.",
  shape: '[rows, columns]',
  entries: 'A list of [row, column, value], counted from 1. Entries at one position add up.',
  lower: 'Lower bounds; null means none.',
  upper: 'Upper bounds; null means none.',
  size: 'How many consecutive variables this set covers.',
  mirror: 'The mirror map that keeps x in the set.',
  center: 'The centre of the ball. The default is 0.',
  radius: 'The radius of the ball.',
  a: "The normal of a'x <= b.",
  coupling: 'consensus: all agents end on the same x. resource: the sum of A x equals the sum of d.',
  graph: 'Which agents are wired to each other.',
  edges: 'A list of [i, j] or [i, j, weight], with agents counted from 1.',
  agents: 'Each agent has its own variables, objective, constraints and set.',
  d: "This agent's share of each resource.",
  dynamics: 'The parameters of the run. Without them, apdmd chooses its own.',
  alpha: 'Sets the gains alpha/t and t/alpha.',
  beta: 'The weight of the penalty on the constraints.',
  t0: 'Where the run starts.',
  tEnd: 'Where the run stops. By default it runs until settled.',
  mu0: 'The smoothing of kinks at the start.',
  muMin: 'The least smoothing.',
  tHold: 'The gains freeze at this time.',
  antiWindup: 'The gain that keeps u from growing at an active bound.',
};

function complete({ valibotSchema, jsonSchema }) {
  // The converter would require a tuple's optional entries too.
  if (valibotSchema.type === 'strict_tuple') {
    jsonSchema.minItems = valibotSchema.items.filter((item) => item.type !== 'optional').length;
  }
  for (const [key, property] of Object.entries(jsonSchema.properties ?? {})) property.description = DESCRIPTIONS[key];
}

export function problemSchemaText() {
  const root = v.pipe(v.union([singleSchema, networkSchema]), v.title('apdmd problem'));
  const { $schema, title, ...rest } = toJsonSchema(root, {
    typeMode: 'input',
    definitions: {
      term: termSchema,
      set: setSchema,
      datum,
      matrix,
      vector,
      liveVector,
      bounds: bounds.wrapped,
      liveBounds: liveBounds.wrapped,
    },
    overrideSchema: complete,
  });
  return `${JSON.stringify({ $schema, title, ...rest }, null, 2)}\n`;
}

export { chooseCells } from './choose-cells.js';
export { buildCircuit } from './circuit.js';

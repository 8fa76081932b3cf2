export { scaleToVolts } from './scaled-graph.js';
export { searchScenarios } from './scenarios.js';

export type View = 'overview' | 'network' | 'blocks' | 'parts';

export const VIEWS: readonly View[] = ['overview', 'network', 'blocks', 'parts'];

import type { CheckResult, Solution, Status } from './results.js';

/** A run's status, or that of each point of its sweep. */
export function statusesOf({ status, sweep }: Pick<Solution, 'status' | 'sweep'>): Status[] {
  return sweep?.points.map((point) => point.status) ?? [status];
}

export function isOptimal(solution: Solution): boolean {
  return statusesOf(solution).every((status) => status === 'optimal');
}

/** The values of a sweep's input at which some engine ends with such a status. */
export function sweptValuesWhere({ engines, sweep }: CheckResult, matches: (status: Status) => boolean): number[] {
  const statuses = Object.values(engines).map(statusesOf);
  return (sweep?.points ?? []).flatMap(({ value }, k) => (statuses.some((own) => matches(own[k])) ? value : []));
}

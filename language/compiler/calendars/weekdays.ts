import type * as ast from '../../generated/ast.js';

export const weekdays = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

/** Monday is 0. A range may run over the weekend, as Sat..Wed does. */
export function weekdaysIn(entry: ast.Weekdays): number[] {
  const first = weekdays.indexOf(entry.first);
  const further = (weekdays.indexOf(entry.last ?? entry.first) - first + 7) % 7;
  return Array.from({ length: further + 1 }, (_, offset) => (first + offset) % 7);
}

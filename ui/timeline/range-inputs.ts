/** A chosen range, to and from the inputs of the form that books it. */
import type { MomentInputs, RangeInputs } from '../../runtime/views/outline-views.js';
import type { ChosenRange } from '../../runtime/views/timeline-views.js';

function momentIn({ whole, date, time }: MomentInputs, valueOf: (name: string) => string): string {
  if (whole !== undefined) return valueOf(whole);
  const parts = [date, time].map((name) => valueOf(name ?? ''));
  return parts.every(Boolean) ? parts.join('T') : '';
}

/** Undefined until both ends have been entered. */
export function rangeIn(names: RangeInputs, valueOf: (name: string) => string): ChosenRange | undefined {
  const start = momentIn(names.start, valueOf);
  const end = momentIn(names.end, valueOf);
  return start && end ? { start, end } : undefined;
}

/** Each input's name, with its value. */
export function inputsFor({ start, end }: RangeInputs, range: ChosenRange): [string, string][] {
  const [startDate, startTime] = range.start.split('T');
  const [endDate, endTime] = range.end.split('T');
  // Where one input gives the day of both ends, the midnight that ends that day is its 24:00.
  const endsOnSameDay = end.date === start.date && endDate !== startDate;
  const values: [string | undefined, string][] = [
    [end.whole, range.end],
    [end.date, endDate],
    [end.time, endsOnSameDay ? '24:00' : endTime],
    [start.whole, range.start],
    [start.date, startDate],
    [start.time, startTime],
  ];
  return [...new Map(values)].flatMap(([name, value]) => (name === undefined ? [] : [[name, value]]));
}

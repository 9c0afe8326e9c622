import type { DaysOfUse, TimelineBooking, TimelineDay } from '../../runtime/views/timeline-views.js';
import { counted } from './common.js';
import { localDay } from './locale.js';

const reasons: Record<NonNullable<TimelineDay['refused']>, string> = {
  'not open': 'it is not an open day',
  'too far ahead': 'it is too far ahead',
  'would ship before today': 'it would have to ship before today',
  'would ship after the last shipping day': 'it would ship after the last shipping day',
  'cannot be returned within a year': 'there is no return day within a year',
  'would be out longer than the record can hold': 'the copy would be out longer than a booking can record',
  'no copy is free': 'no copy is free for the whole trip',
};

export const timelineWords = {
  copies: (count: number): string => counted(count, 'copy', 'copies'),
  copy: (copy: number): string => `Copy ${copy}`,
  bookable: 'Bookable',
  calendar: 'Calendar',
  days: { group: 'Days', earlier: 'Earlier day', now: 'Today', later: 'Later day' },
  weeks: { group: 'Weeks', earlier: 'Earlier weeks', now: 'This week', later: 'Later weeks' },
  key: 'Key',
  tripKey: { shipping: 'shipping', use: 'day of use', kept: 'kept', return: 'return' },
  rangeKey: { kept: 'booked' },
  commonKey: { free: 'free', full: 'no copy', closed: 'closed' },
  ships: '↑ ships',
  returns: '↓ returns',
  states: {
    away: { word: 'out', sentence: 'It is out.' },
    overdue: { word: 'overdue', sentence: 'It is overdue.' },
    pinned: { word: 'pinned', sentence: 'It is pinned to this copy.' },
    'at-risk': { word: 'at risk', sentence: 'It is at risk: its copy is still away.' },
  },
  chooseDay: 'Choose a day to see what a booking would get, or why it would be refused.',
  chooseRange: 'Drag over a range, or use Shift and the arrow keys, to see whether it is free.',
  bookThis: (task: string): string => `${task}…`,
  examDay: (day: string): string => `${day} (examinations)`,
  span: (start: string, end: string): string => `${start} to ${end}`,
  trip({ from, use, return: back, until }: DaysOfUse): string {
    const steps = [`ships ${localDay(from)}`, use && `used ${localDay(use)}`, back && `returns ${localDay(back)}`];
    return [...steps.filter(Boolean), `away until ${localDay(until)}`].join(', ');
  },
  dayRefused: (day: string, why: keyof typeof reasons): string => `${day} would be refused: ${reasons[why]}.`,
  rangeRefused: (range: string, why: string): string => `${range} would be refused. ${why}.`,
  free: (when: string, { copy, moves }: { copy: number; moves: number }, trip?: string): string =>
    `${when} is free: copy ${copy}${trip ? ` ${trip}` : ''}.` +
    (moves > 0 ? ` ${counted(moves, 'other booking')} would change copy.` : ''),
  booking: ({ record, borrower, copy }: TimelineBooking, when: string): string =>
    `Booking ${record.keys.at(-1) ?? ''}${borrower ? ` for ${borrower}` : ''}: copy ${copy}, ${when}.`,
};

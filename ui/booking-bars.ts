/** What the charts of a timeline share: their rows, and how a booking's state is shown and told. */
import type { Timeline, TimelineBooking } from '../runtime/views/timeline-views.js';

/** A title may have hundreds of copies, most of them idle. */
const idleCopiesShown = 12;

/** Each state's class, its word in the key, and its sentence. */
export const bookingStates = [
  { flag: 'isOut', name: 'away', word: 'out', sentence: 'It is out.' },
  { flag: 'isOverdue', name: 'overdue', word: 'overdue', sentence: 'It is overdue.' },
  { flag: 'isPinned', name: 'pinned', word: 'pinned', sentence: 'It is pinned to this copy.' },
  { flag: 'isAtRisk', name: 'at-risk', word: 'at risk', sentence: 'It is at risk: its copy is still away.' },
] as const;

export function statesOf(booking: TimelineBooking): (typeof bookingStates)[number][] {
  return bookingStates.filter(({ flag }) => booking[flag] && !(flag === 'isOut' && booking.isOverdue));
}

export function bookingClass(booking: TimelineBooking): string {
  return ['booking', ...statesOf(booking).map(({ name }) => name)].join(' ');
}

export function stateText(booking: TimelineBooking): string {
  return statesOf(booking)
    .map(({ sentence }) => ` ${sentence}`)
    .join('');
}

export function bookingName({ record, borrower }: TimelineBooking): string {
  return `Booking ${record.keys.at(-1) ?? ''}${borrower ? ` for ${borrower}` : ''}`;
}

export function copiesShown({ copies, bookings }: Timeline, offers: readonly { readonly copy: number }[]): number[] {
  const idle = Array.from({ length: Math.min(copies, idleCopiesShown) }, (_, at) => at + 1);
  return [...new Set([...idle, ...[...bookings, ...offers].map(({ copy }) => copy)])].sort((a, b) => a - b);
}

/** What the charts of a timeline share: their rows, and how a booking's state is shown and told. */
import type { Timeline, TimelineBooking } from '../../runtime/views/timeline-views.js';
import { timelineWords as words } from '../words/timeline.js';

/** A title may have hundreds of copies, most of them idle. */
const idleCopiesShown = 12;

/** Each state's flag, and its name among the styles and the words. */
export const bookingStates = [
  { flag: 'isOut', name: 'away' },
  { flag: 'isOverdue', name: 'overdue' },
  { flag: 'isPinned', name: 'pinned' },
  { flag: 'isAtRisk', name: 'at-risk' },
] as const;

function statesOf(booking: TimelineBooking): (typeof bookingStates)[number][] {
  return bookingStates.filter(({ flag }) => booking[flag] && !(flag === 'isOut' && booking.isOverdue));
}

export function bookingClass(booking: TimelineBooking): string {
  return ['booking', ...statesOf(booking).map(({ name }) => name)].join(' ');
}

export function bookingText(booking: TimelineBooking, when: string): string {
  return [words.booking(booking, when), ...statesOf(booking).map(({ name }) => words.states[name].sentence)].join(' ');
}

export function copiesShown({ copies, bookings }: Timeline, offers: readonly { readonly copy: number }[]): number[] {
  const idle = Array.from({ length: Math.min(copies, idleCopiesShown) }, (_, at) => at + 1);
  return [...new Set([...idle, ...[...bookings, ...offers].map(({ copy }) => copy)])].sort((a, b) => a - b);
}

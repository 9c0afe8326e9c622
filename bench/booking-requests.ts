/** JSON lines for the desk, the same every time. */
import { isoDate, parseIsoDate } from '../runtime/values/dates.js';
import { isoTime } from '../runtime/values/times.js';
import { deskText } from './processes.js';
import { seeded } from './seeded.js';

export const today = '2027-01-04';
export const withoutRearrange = deskText.replace(/^\s*rearrange$/m, '');
const members = 500;

export function dayFromToday(days: number): string {
  return isoDate((parseIsoDate(today) as number) + days);
}

/** Members, and titles of one to four copies; then requests over 40 weeks, a third of them with an alternate day. */
export function deskRequests(titles: number, bookings: number): { catalogue: string; requests: string } {
  const below = seeded(1968);
  const lines = (count: number, run: string, inputs: (at: number) => object): string =>
    Array.from({ length: count }, (_, at) => `${JSON.stringify({ run, with: inputs(at + 1) })}\n`).join('');
  return {
    catalogue:
      lines(members, 'AddMember', (member) => ({
        member,
        name: `School ${member}`,
        fines: member % 100 ? '0' : '12.50',
      })) +
      lines(titles, 'AddItem', (id) => ({
        id,
        title: `Film ${below(1_000_000)} of the series`,
        authors: `Studio ${below(300)}`,
        copies: 1 + below(4),
      })),
    requests: lines(bookings, 'Book', () => ({
      id: 1 + below(titles),
      member: 1 + below(members),
      wanted: dayFromToday(1 + below(278)),
      alternate: below(3) === 0 ? dayFromToday(1 + below(278)) : undefined,
    })),
  };
}

/** One definition in two forms: its bookings are of whole days, or of minutes within opening hours. */
export function rangeDefinition(type: 'date' | 'datetime'): string {
  return `system Ranges
calendar Week #1 { open Mon..Sun ${type === 'datetime' ? 'hours 09:00..17:00' : ''} }
file Things #1 {
  header { key #1 id : number(6)  #10 copies : number(1) }
  detail Booking { key #6 ref : number(9) auto  #50 copy : number(1)  #51 first : ${type}  #52 last : ${type} }
  schedule { copies = copies, copy = copy, from = first, until = last  rearrange }
}
transaction Book @1-1 on Things {
  input id / first / last
  let thing = find Things[id] else refuse "No {id}"
  let booking = reserve thing from first to last using Week else refuse "{whyNot}"
  output { booking.ref, booking.copy }
}`;
}

/**
 * Requests for one to four of 256 slots. A slot is a day, or a half hour of sixteen days' opening, so both forms meet
 * the same clashes and make the same bookings.
 */
export function rangeRequests(type: 'date' | 'datetime', things: number, bookings: number): string {
  const below = seeded(1968);
  const line = (run: string, inputs: object): string => `${JSON.stringify({ run, with: inputs })}\n`;
  const catalogue = Array.from({ length: things }, (_, at) => line('Things.add', { id: at + 1, copies: 1 + below(4) }));
  const requests = Array.from({ length: bookings }, () => {
    const id = 1 + below(things);
    const day = below(16);
    const length = 1 + below(4);
    const slot = below(17 - length);
    const minute = (halfHours: number): string => `${dayFromToday(1 + day)}T${isoTime(9 * 60 + 30 * halfHours)}`;
    if (type === 'datetime') return line('Book', { id, first: minute(slot), last: minute(slot + length) });
    const first = 1 + 16 * day + slot;
    return line('Book', { id, first: dayFromToday(first), last: dayFromToday(first + length - 1) });
  });
  return [...catalogue, ...requests].join('');
}

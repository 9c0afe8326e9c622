/** JSON lines for the desk, the same every time. */
import { isoDate, parseIsoDate } from '../runtime/values/dates.js';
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

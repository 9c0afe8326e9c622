/** Booking by the minute through `run --json`, against the same bookings by the day. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { rangeDefinition, rangeRequests, today } from './booking-requests.js';
import { atLeast, check, type Figure } from './figures.js';
import { carrel, contest, workFolder, type Timing } from './processes.js';

const things = 2000;
const requests = 150_000;

export function measure(): Figure[] {
  const path = workFolder('booking-minutes');
  const runner = (type: 'date' | 'datetime'): (() => Timing) => {
    const definition = path(`${type}.carrel`);
    const files = { input: path(`${type}-requests.jsonl`), output: path(`${type}-answers.jsonl`) };
    writeFileSync(definition, rangeDefinition(type));
    writeFileSync(files.input, rangeRequests(type, things, requests));
    // Fills the cache of compiled tables, as any earlier command would have.
    carrel(['tables', definition]);
    return () => {
      rmSync(path('Ranges.data'), { recursive: true, force: true });
      return carrel(['run', definition, '--json', '--today', today], files);
    };
  };
  const { ratio, detail } = contest(3, runner('datetime'), runner('date'));
  const answers = readFileSync(path('date-answers.jsonl'), 'utf8');
  check(answers === readFileSync(path('datetime-answers.jsonl'), 'utf8'), 'the same answers from both');
  const booked = answers.split('"ref"').length - 1;
  return [atLeast(`150,000 requests (${booked} booked): speed by minute against by day`, 1 / ratio, 0.5, '×', detail)];
}

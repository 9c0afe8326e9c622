/** A calendar's ranges must run forwards, and its closures must name dates that have their index. */
import { indexOfClosures } from '../calendars.js';
import { distinct, insist, type Directory } from './directory.js';

export function checkCalendars(directory: Directory): void {
  const { calendars } = directory.tables;
  distinct(calendars, 'number');
  for (const { exceptions, closures = [], hours = [] } of calendars) {
    for (const periods of hours) {
      for (const [at, period] of periods.entries())
        insist(
          (periods[at - 1]?.closes ?? -1) < period.opens && period.opens < period.closes,
          period,
          'it is out of order',
        );
    }
    for (const days of [...exceptions, ...closures.flatMap(({ except }) => except ?? [])])
      insist(days.first <= days.last, days, 'it runs backwards');
    for (const source of closures) {
      for (const number of [source.first, source.last ?? source.first]) {
        const { name, type, part, presenceBit } = directory.field(source.file, number, source);
        insist(type.kind === 'date' && !type.repeated && part === 'header', source, `${name} is not a header's date`);
        const isFirstOfTwo = number === source.first && source.last !== undefined;
        insist(!isFirstOfTwo || presenceBit === undefined, source, `${name} cannot be optional`);
      }
      insist(indexOfClosures(directory.file(source.file, source), source), source, 'its file lacks the index for it');
    }
  }
}

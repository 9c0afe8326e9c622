/** The step that books a copy. */
import { Availability, type Choice } from '../booking/availability.js';
import { noDates, Obstacle } from '../booking/obstacles.js';
import { scheduleOf, type Schedule } from '../booking/schedule.js';
import { compileDays, compileTerms } from '../evaluation/bookings.js';
import type { Evaluator } from '../evaluation/expressions.js';
import type { FoundRecord, Frame } from '../evaluation/frame.js';
import type { Attempt } from '../tables/transactions.js';
import type { Row } from '../values/value.js';
import type { Execution } from './procedure.js';

type ReserveAttempt = Attempt & { kind: 'reserve' };

/** `newDetail` gives a detail of the header, with the step's own assignments made. */
export function compileReserve(
  evaluator: Evaluator,
  attempt: ReserveAttempt,
  newDetail: (frame: Frame, header: Row) => Row,
): (run: Execution) => FoundRecord | undefined {
  const schedule = scheduleOf(evaluator.schema.details(attempt.file)) as Schedule;
  const { headers, details, roles } = schedule;
  const header = evaluator.record(attempt.header);
  const terms = compileTerms(evaluator, attempt.calendar);
  const choose = compileChoice(evaluator, attempt);

  return (run) => {
    const foundRecord = header(run);
    const title = { key: foundRecord.key, row: run.records.current(headers, foundRecord) };
    const row = newDetail(run, title.row);
    const named = row[roles.copy.slot] as number | undefined;
    if (roles.out) row[roles.out.slot] ??= false;
    if (roles.pinned) row[roles.pinned.slot] ??= named !== undefined;
    const wishes = { copy: named, isOut: roles.out && row[roles.out.slot] === true };
    const found = choose(run, new Availability(schedule, run.records.view, title, terms(run), wishes));
    run.records.obstacle = found instanceof Obstacle ? found : undefined;
    if (found instanceof Obstacle) return undefined;

    const { copy, days, moves } = found.offer;
    row[roles.copy.slot] = copy;
    row[roles.from.slot] = days.from;
    row[roles.until.slot] = days.until;
    if (roles.use) row[roles.use.slot] = days.use;
    if (roles.return) row[roles.return.slot] = days.return;
    if (roles.outcome) row[roles.outcome.slot] = found.outcome;
    run.records.move(schedule, moves);
    return run.records.add(details, row, { allocated: true });
  };
}

function compileChoice(
  evaluator: Evaluator,
  attempt: ReserveAttempt,
): (frame: Frame, availability: Availability) => Choice | Obstacle {
  const wanted = evaluator.expression<number | undefined>(attempt.wanted);
  if (!attempt.end) {
    const alternate = attempt.alternate && evaluator.expression<number | undefined>(attempt.alternate);
    const within = compileDays(evaluator, attempt.within, 'The search for a near day');
    return (frame, availability) => availability.best(wanted(frame), alternate?.(frame), within(frame));
  }
  const endOf = evaluator.expression<number | undefined>(attempt.end);
  return (frame, availability) => {
    const start = wanted(frame);
    const end = endOf(frame);
    const offer = start === undefined || end === undefined ? noDates : availability.between(start, end);
    return offer instanceof Obstacle ? offer : { offer, outcome: 'exact' };
  };
}

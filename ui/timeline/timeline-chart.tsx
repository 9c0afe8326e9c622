/** Copies down the side and days along the top, with a bar for each booking. */
import type { TargetedKeyboardEvent, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DaysOfUse, Timeline, TimelineBooking, TimelineDay } from '../../runtime/views/timeline-views.js';
import { dayOf } from '../forms/moment-choices.js';
import { useLibrary } from '../shell/library.js';
import { localDay, localMonth, localWeekdayLetter } from '../words/locale.js';
import { timelineWords as words } from '../words/timeline.js';
import { bookingClass, bookingText, copiesShown } from './booking-bars.js';

function dayText({ date, offer, refused, exam }: TimelineDay): string {
  const day = exam ? words.examDay(localDay(date)) : localDay(date);
  if (offer) return words.free(day, offer, words.trip({ ...offer, use: undefined }));
  return refused ? words.dayRefused(day, refused) : day;
}

function tripText(booking: TimelineBooking): string {
  return bookingText(booking, words.trip(booking));
}

function phaseOn(date: string, { use, return: back }: DaysOfUse): string {
  if (date === use) return 'use';
  if (use && date < use) return 'shipping';
  return back && date >= back ? 'return' : 'kept';
}

interface ChartProps {
  readonly timeline: Timeline;
  readonly chosen?: string;
  onChoose(date: string): void;
}

export function TimelineChart({ timeline, chosen, onChoose }: ChartProps): VNode {
  const { outline, changes } = useLibrary();
  const { days, bookings } = timeline;
  const [pointed, setPointed] = useState<string>();
  const day = days.find(({ date }) => date === (pointed ?? chosen));
  const isFresh = ({ record: { id } }: TimelineBooking): boolean => changes.some(({ record }) => record.id === id);
  // Just after a booking, its own day should tell of it, and not of what a second request would get.
  const booking = bookings.find((each) =>
    pointed === undefined ? isFresh(each) && (!chosen || each.use === chosen) : each.record.id === pointed,
  );
  const tabStop = days.find(({ date }) => date === chosen) ?? days.find(({ offer }) => offer) ?? days[0];

  const copies = copiesShown(
    timeline,
    days.flatMap(({ offer }) => offer ?? []),
  );
  const firstCopyRow = 3;
  const column = (date: string): number =>
    Math.min(Math.max(dayOf(date) - dayOf(days[0].date), 0), days.length - 1) + 2;
  const place = ({ copy, from, until }: DaysOfUse): Record<string, string> => ({
    gridRow: `${firstCopyRow + copies.indexOf(copy)}`,
    gridColumn: `${column(from)} / ${column(until) + 1}`,
  });
  const pointing = (at: string): Record<string, () => void> => ({
    onMouseEnter: () => setPointed(at),
    onFocus: () => setPointed(at),
    onMouseLeave: () => setPointed(undefined),
    onBlur: () => setPointed(undefined),
  });
  const months = days.filter(({ date }, at) => at === 0 || date.endsWith('-01'));

  function step(event: TargetedKeyboardEvent<HTMLButtonElement>): void {
    const { previousElementSibling, nextElementSibling } = event.currentTarget;
    const next = event.key === 'ArrowLeft' ? previousElementSibling : event.key === 'ArrowRight' && nextElementSibling;
    if (!next || !next.matches('.day')) return;
    event.preventDefault();
    (next as HTMLElement).focus();
  }

  return (
    <>
      <div class="chart-scroll">
        <div class="chart" style={{ '--days': days.length, '--copies': Math.max(copies.length, 1) }}>
          {months.map(({ date }, at) => (
            <span
              key={date}
              class="month"
              style={{ gridColumn: `${column(date)} / ${months[at + 1] ? column(months[at + 1].date) : -1}` }}
            >
              {localMonth(date)}
            </span>
          ))}
          {days.map((each) => (
            <button
              key={each.date}
              type="button"
              class="day"
              data-date={each.date}
              data-state={
                each.offer ? 'free' : each.refused === 'no copy is free' ? 'full' : each.open ? 'out' : 'closed'
              }
              aria-pressed={each.date === chosen}
              aria-current={each.date === outline.today ? 'date' : undefined}
              tabIndex={each === tabStop ? 0 : -1}
              style={{ gridColumn: `${column(each.date)}` }}
              onClick={() => onChoose(each.date)}
              onKeyDown={step}
              {...pointing(each.date)}
            >
              <span class="unseen">{dayText(each)}</span>
              <small aria-hidden="true">{localWeekdayLetter(each.date)}</small>
              <b aria-hidden="true">{Number(each.date.slice(8))}</b>
              <span class="vans" aria-hidden="true">
                {each.ships && '↑'}
                {each.returns && '↓'}
              </span>
              <span class="verdict" aria-hidden="true" />
            </button>
          ))}
          {copies.map((copy, at) => (
            <span key={copy} class="copy" style={{ gridRow: `${firstCopyRow + at}` }}>
              {words.copy(copy)}
            </span>
          ))}
          <span class="copy verdicts">{words.bookable}</span>
          {bookings.map((each) => (
            <div
              key={each.record.id}
              class={`${bookingClass(each)}${isFresh(each) ? ' fresh' : ''}`}
              role="img"
              aria-label={tripText(each)}
              tabIndex={0}
              style={place(each)}
              {...pointing(each.record.id)}
            >
              {days
                .filter(({ date }) => date >= each.from && date <= each.until)
                .map(({ date }) => (
                  <i key={date} class={phaseOn(date, each)} onClick={() => onChoose(date)} />
                ))}
              <span>{each.borrower ?? each.record.keys.at(-1)}</span>
            </div>
          ))}
          {day?.offer && <div class="offer" style={place(day.offer)} />}
        </div>
      </div>
      <p class="reading">{booking ? tripText(booking) : day ? dayText(day) : words.chooseDay}</p>
    </>
  );
}

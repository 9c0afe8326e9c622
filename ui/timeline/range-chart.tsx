/** A title that is booked from a start to an end: copies down the side, and days or the hours of one day along the top. */
import type { TargetedKeyboardEvent, TargetedPointerEvent, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChosenRange, RangeVerdict, Timeline, TimelineBooking } from '../../runtime/views/timeline-views.js';
import { localDay, localMonth, localTime, localWeekdayLetter } from '../words/locale.js';
import { localSentence } from '../words/sentences.js';
import { timelineWords as words } from '../words/timeline.js';
import { bookingClass, bookingText, copiesShown } from './booking-bars.js';

const firstCopyRow = 3;
/** Grid lines count from 1, and the first column holds the copies' names. */
const firstSlotColumn = 2;

interface RangeChartProps {
  readonly timeline: Timeline;
  readonly slots: readonly RangeVerdict[];
  onChoose(range: ChosenRange): void;
}

/** Positions among the slots. `anchor` is where the selection began, and may come after `focus`. */
interface SlotSelection {
  readonly anchor: number;
  readonly focus: number;
}

function momentText(moment: string): string {
  const [date, time] = moment.split('T');
  return time === undefined ? localDay(date) : `${localDay(date)} ${localTime(time)}`;
}

function rangeText({ start, end }: ChosenRange): string {
  if (start === end) return momentText(start);
  const isOneDay = start.slice(0, 10) === end.slice(0, 10);
  return words.span(momentText(start), isOneDay ? localTime(end.slice(11)) : momentText(end));
}

function verdictText({ offer, refused, ...range }: RangeVerdict): string {
  return offer
    ? words.free(rangeText(range), offer)
    : words.rangeRefused(rangeText(range), localSentence(refused?.message ?? ''));
}

function barText(booking: TimelineBooking): string {
  return bookingText(booking, rangeText({ start: booking.from, end: booking.until }));
}

function slotState({ refused }: RangeVerdict): string {
  if (!refused) return 'free';
  if (refused.kind === 'no copy is free') return 'full';
  return refused.kind === 'closed' || refused.kind === 'outside hours' ? 'closed' : 'out';
}

export function RangeChart({ timeline, slots, onChoose }: RangeChartProps): VNode {
  const { isByMinute, verdict, bookings } = timeline;
  const [dragged, setDragged] = useState<SlotSelection>();
  const [anchor, setAnchor] = useState(0);
  const [pointed, setPointed] = useState<string>();
  const copies = copiesShown(timeline, verdict?.offer ? [verdict.offer] : []);

  /** The first and last slot that a range touches. A range of minutes leaves out its end. */
  function slotsUnder({ start, end }: ChosenRange): [number, number] | undefined {
    const touches = (slot: ChosenRange): boolean =>
      isByMinute ? slot.start < end && slot.end > start : slot.start <= end && slot.end >= start;
    const first = slots.findIndex(touches);
    return first < 0 ? undefined : [first, slots.findLastIndex(touches)];
  }
  const ordered = (selection: SlotSelection): [number, number] => [
    Math.min(selection.anchor, selection.focus),
    Math.max(selection.anchor, selection.focus),
  ];
  const selected = dragged ? ordered(dragged) : verdict && slotsUnder(verdict);
  const columns = ([first, last]: [number, number]): string =>
    `${firstSlotColumn + first} / ${firstSlotColumn + last + 1}`;
  const rowOf = (copy: number): string => `${firstCopyRow + copies.indexOf(copy)}`;

  function choose(selection: SlotSelection): void {
    const [first, last] = ordered(selection);
    setAnchor(selection.anchor);
    onChoose({ start: slots[first].start, end: slots[last].end });
  }

  /** The bars of bookings lie over the slots, so the slot is found by where the pointer is. */
  function slotAt({ clientX, clientY }: PointerEvent): number | undefined {
    const slot = document.elementsFromPoint(clientX, clientY).find((element) => element.matches('[data-slot]'));
    return slot ? Number(slot.getAttribute('data-slot')) : undefined;
  }

  const dragging = {
    onPointerDown(event: TargetedPointerEvent<HTMLDivElement>): void {
      const at = slotAt(event);
      if (at === undefined || event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setDragged({ anchor: event.shiftKey ? anchor : at, focus: at });
    },
    onPointerMove(event: PointerEvent): void {
      if (dragged) setDragged({ ...dragged, focus: slotAt(event) ?? dragged.focus });
    },
    onPointerUp(event: PointerEvent): void {
      if (dragged) choose({ ...dragged, focus: slotAt(event) ?? dragged.focus });
      setDragged(undefined);
      setPointed(undefined);
    },
    onPointerCancel: (): void => setDragged(undefined),
  };

  function onKeyDown(event: TargetedKeyboardEvent<HTMLButtonElement>, at: number): void {
    const step = { ArrowLeft: -1, ArrowRight: 1, Enter: 0, ' ': 0 }[event.key];
    if (step === undefined || !slots[at + step]) return;
    event.preventDefault();
    event.currentTarget.parentElement?.querySelector<HTMLElement>(`[data-slot="${at + step}"]`)?.focus();
    if (event.shiftKey) choose({ anchor, focus: at + step });
    else if (step === 0) choose({ anchor: at, focus: at });
    else return setAnchor(at + step);
    setPointed(undefined);
  }

  const pointing = (text: string): Record<string, () => void> => ({
    onMouseEnter: () => setPointed(text),
    onFocus: () => setPointed(text),
    onMouseLeave: () => setPointed(undefined),
    onBlur: () => setPointed(undefined),
  });
  const startsHeading = ({ start }: ChosenRange, at: number): boolean =>
    at === 0 || start.endsWith(isByMinute ? ':00' : '-01');
  const headings = slots.flatMap((slot, at) => (startsHeading(slot, at) ? [at] : []));
  const tabStop =
    selected?.[0] ??
    Math.max(
      0,
      slots.findIndex(({ offer }) => offer),
    );
  const offered = !dragged && verdict?.offer;

  return (
    <>
      <div class="chart-scroll">
        <div
          class={isByMinute ? 'chart ranges hours' : 'chart ranges'}
          style={{ '--days': slots.length, '--copies': Math.max(copies.length, 1) }}
          {...dragging}
        >
          {headings.map((at, position) => (
            <span
              key={at}
              class="month"
              style={{ gridColumn: columns([at, (headings[position + 1] ?? slots.length) - 1]) }}
            >
              {isByMinute ? localTime(slots[at].start.slice(11)) : localMonth(slots[at].start)}
            </span>
          ))}
          {slots.map((slot, at) => (
            <button
              key={slot.start}
              type="button"
              class="day"
              data-slot={at}
              data-start={slot.start}
              data-state={slotState(slot)}
              aria-pressed={selected !== undefined && selected[0] <= at && at <= selected[1]}
              tabIndex={at === tabStop ? 0 : -1}
              style={{ gridColumn: `${firstSlotColumn + at}` }}
              onKeyDown={(event) => onKeyDown(event, at)}
              onFocus={() => setPointed(verdictText(slot))}
              onBlur={() => setPointed(undefined)}
            >
              <span class="unseen">{verdictText(slot)}</span>
              {!isByMinute && <small aria-hidden="true">{localWeekdayLetter(slot.start)}</small>}
              {!isByMinute && <b aria-hidden="true">{Number(slot.start.slice(8))}</b>}
              <span class="verdict" aria-hidden="true" />
            </button>
          ))}
          {copies.map((copy) => (
            <span key={copy} class="copy" style={{ gridRow: rowOf(copy) }}>
              {words.copy(copy)}
            </span>
          ))}
          <span class="copy verdicts">{words.bookable}</span>
          {bookings.map((booking) => {
            // An overdue copy is away until it comes back, whatever its booking says.
            const under = slotsUnder({
              start: booking.from,
              end: booking.isOverdue ? slots.at(-1)!.end : booking.until,
            });
            return (
              under && (
                <div
                  key={booking.record.id}
                  class={`kept ${bookingClass(booking)}`}
                  role="img"
                  aria-label={barText(booking)}
                  tabIndex={0}
                  style={{ gridRow: rowOf(booking.copy), gridColumn: columns(under) }}
                  {...pointing(barText(booking))}
                >
                  <span>{booking.borrower ?? booking.record.keys.at(-1)}</span>
                </div>
              )
            );
          })}
          {offered && selected && (
            <div class="offer" style={{ gridRow: rowOf(offered.copy), gridColumn: columns(selected) }} />
          )}
        </div>
      </div>
      <p class="reading" aria-live="polite">
        {pointed ?? (verdict ? verdictText(verdict) : words.chooseRange)}
      </p>
    </>
  );
}

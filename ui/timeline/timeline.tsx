/** A title's bookings, some weeks at a time or, where it is booked by the minute, a day at a time. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { parseIsoDate, weekdayOf } from '../../runtime/values/dates.js';
import type { ChosenRange, Timeline } from '../../runtime/views/timeline-views.js';
import type { RecordAddress } from '../../runtime/views/views.js';
import { dayOf, daysAfter } from '../forms/moment-choices.js';
import { Choice } from '../parts/parts.js';
import type { Asked } from '../parts/use-answer.js';
import { useLibrary } from '../shell/library.js';
import { useFollowed } from '../shell/use-followed.js';
import { localDay } from '../words/locale.js';
import { timelineWords as words } from '../words/timeline.js';
import { bookingStates } from './booking-bars.js';
import { RangeChart } from './range-chart.js';
import { TimelineChart } from './timeline-chart.js';

const daysShown = 28;
const daysStepped = 14;

interface Weeks extends Asked<Timeline> {
  setFirst(date: string | undefined): void;
  setCalendar(name: string): void;
}

/** The weeks shown follow `wanted` when it lies outside them. */
export function useTimeline(title: RecordAddress | undefined, wanted?: string, range?: ChosenRange): Weeks {
  const { views, outline } = useLibrary();
  const [first, setFirst] = useState<string>();
  const [calendar, setCalendar] = useState<string>();
  const monday = (date: string): string => daysAfter(date, -weekdayOf(dayOf(date)));
  useEffect(() => setFirst(undefined), [outline.today, title?.file]);
  const query = title && { file: title.file, title: title.keys, first, days: daysShown, range };
  const asked = useFollowed([query, calendar], async () => {
    const usual = query && (await views.timeline(query));
    const isOther = calendar !== undefined && calendar !== usual?.calendar && usual?.calendars.includes(calendar);
    return query && isOther ? views.timeline({ ...query, calendar }) : usual;
  });
  const isByMinute = asked.value?.isByMinute;
  useEffect(() => {
    if (!wanted || parseIsoDate(wanted) === undefined) return;
    if (isByMinute) return setFirst(wanted);
    const offset = dayOf(wanted) - dayOf(first ?? monday(outline.today));
    if (offset < 0 || offset >= daysShown) setFirst(daysAfter(monday(wanted), -7));
  }, [wanted, isByMinute]);
  return { ...asked, setFirst, setCalendar };
}

interface Choosing {
  /** In place of the title's name. */
  readonly heading?: string;
  readonly chosen?: string;
  onChoose(date: string): void;
  onChooseRange(range: ChosenRange): void;
}

export function TimelineView(props: Weeks & Choosing): VNode | null {
  const { value: timeline, setFirst, setCalendar, heading, chosen, onChoose, onChooseRange } = props;
  if (!timeline) return null;
  const { title, copies, calendar, calendars, days, slots, isByMinute, bookings } = timeline;
  const step = isByMinute ? 1 : daysStepped;
  const moves = isByMinute ? words.days : words.weeks;
  const states = bookingStates.filter(({ flag }) => bookings.some((booking) => booking[flag]));
  const legend = [
    ...Object.entries(slots ? words.rangeKey : words.tripKey),
    ...states.map(({ name }) => [name, words.states[name].word]),
    ...Object.entries(words.commonKey),
  ];
  const move = (by: number): void => setFirst(daysAfter(days[0].date, by));
  return (
    <div class="timeline">
      <div class="toolbar">
        <h2 title={title.label}>{heading ?? (title.label || title.keys.join('/'))}</h2>
        <span class="quiet">{words.copies(copies)}</span>
        {isByMinute && <b>{localDay(days[0].date)}</b>}
        <div class="choice last" role="group" aria-label={moves.group}>
          <button type="button" aria-label={moves.earlier} onClick={() => move(-step)}>
            ‹
          </button>
          <button type="button" onClick={() => setFirst(undefined)}>
            {moves.now}
          </button>
          <button type="button" aria-label={moves.later} onClick={() => move(step)}>
            ›
          </button>
        </div>
      </div>
      {calendars.length > 1 && (
        <div class="toolbar">
          <span class="quiet">{words.calendar}</span>
          <Choice label={words.calendar} options={calendars} value={calendar} onChange={setCalendar} />
        </div>
      )}
      {slots ? (
        <RangeChart timeline={timeline} slots={slots} onChoose={onChooseRange} />
      ) : (
        <TimelineChart timeline={timeline} chosen={chosen} onChoose={onChoose} />
      )}
      <ul class="legend" aria-label={words.key}>
        {legend.map(([kind, text]) => (
          <li key={kind}>
            <i class={kind} /> {text}
          </li>
        ))}
        {!slots && <li>{words.ships}</li>}
        {!slots && <li>{words.returns}</li>}
      </ul>
    </div>
  );
}

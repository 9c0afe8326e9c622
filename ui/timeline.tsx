/** A title's bookings, some weeks at a time or, where it is booked by the minute, a day at a time. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { parseIsoDate, weekdayOf } from '../runtime/values/dates.js';
import type { Outline } from '../runtime/views/outline-views.js';
import type { ChosenRange, Timeline } from '../runtime/views/timeline-views.js';
import type { Views } from '../runtime/views/views.js';
import { counted } from '../runtime/wording.js';
import { bookingStates } from './booking-bars.js';
import { fileNamed, useShared, type Title } from './context.js';
import { Choice } from './parts/parts.js';
import { RangeChart } from './range-chart.js';
import { TimelineChart } from './timeline-chart.js';
import { useAnswer, type Asked } from './parts/use-answer.js';
import { dayOf, daysAfter, spokenDay } from './wording.js';

const daysShown = 28;
const daysStepped = 14;

interface Weeks extends Asked<Timeline> {
  setFirst(date: string | undefined): void;
  setCalendar(name: string): void;
}

/** The weeks shown follow `wanted` when it lies outside them. */
export function useTimeline(title: Title | undefined, wanted?: string, range?: ChosenRange): Weeks {
  const { views, revision, outline } = useShared();
  const [first, setFirst] = useState<string>();
  const [calendar, setCalendar] = useState<string>();
  const monday = (date: string): string => daysAfter(date, -weekdayOf(dayOf(date)));
  useEffect(() => setFirst(undefined), [outline.today, title?.file]);
  const query = title && { file: title.file, title: title.keys, first, days: daysShown, range };
  const asked = useAnswer([revision, query, calendar], async () => {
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

const tripLegend = [
  ['shipping', 'shipping'],
  ['use', 'day of use'],
  ['kept', 'kept'],
  ['return', 'return'],
];
const rangeLegend = [['kept', 'booked']];
const commonLegend = [
  ['free', 'free'],
  ['full', 'no copy'],
  ['closed', 'closed'],
];

interface Choosing {
  readonly chosen?: string;
  onChoose(date: string): void;
  onChooseRange(range: ChosenRange): void;
}

export function TimelineView(props: Weeks & Choosing): VNode | null {
  const { value: timeline, setFirst, setCalendar, chosen, onChoose, onChooseRange } = props;
  if (!timeline) return null;
  const { title, copies, calendar, calendars, days, slots, isByMinute, bookings } = timeline;
  const step = isByMinute ? 1 : daysStepped;
  const unit = isByMinute ? 'day' : 'weeks';
  const states = bookingStates.filter(({ flag }) => bookings.some((booking) => booking[flag]));
  const legend = [
    ...(slots ? rangeLegend : tripLegend),
    ...states.map(({ name, word }) => [name, word]),
    ...commonLegend,
  ];
  const move = (by: number): void => setFirst(daysAfter(days[0].date, by));
  return (
    <div class="timeline">
      <div class="toolbar">
        <h2 title={title.label}>{title.label || title.keys.join('/')}</h2>
        <span class="quiet">{counted(copies, 'copy', 'copies')}</span>
        {isByMinute && <b>{spokenDay(days[0].date)}</b>}
        <div class="choice last" role="group" aria-label={isByMinute ? 'Days' : 'Weeks'}>
          <button type="button" aria-label={`Earlier ${unit}`} onClick={() => move(-step)}>
            ‹
          </button>
          <button type="button" onClick={() => setFirst(undefined)}>
            {isByMinute ? 'Today' : 'This week'}
          </button>
          <button type="button" aria-label={`Later ${unit}`} onClick={() => move(step)}>
            ›
          </button>
        </div>
      </div>
      {calendars.length > 1 && (
        <div class="toolbar">
          <span class="quiet">Calendar</span>
          <Choice label="Calendar" options={calendars} value={calendar} onChange={setCalendar} />
        </div>
      )}
      {slots ? (
        <RangeChart timeline={timeline} slots={slots} onChoose={onChooseRange} />
      ) : (
        <TimelineChart timeline={timeline} chosen={chosen} onChoose={onChoose} />
      )}
      <ul class="legend" aria-label="Key">
        {legend.map(([kind, text]) => (
          <li key={kind}>
            <i class={kind} /> {text}
          </li>
        ))}
        {!slots && <li>↑ ships</li>}
        {!slots && <li>↓ returns</li>}
      </ul>
    </div>
  );
}

/** A title worth showing first: one that has a booking, if any has. */
export async function firstTitle(views: Views, outline: Outline, name: string): Promise<Title | undefined> {
  const details = outline.files.filter(({ header }) => header === name).map((file) => file.name);
  for (const file of [...details, name]) {
    const [record] = (await views.records({ file, limit: 1 })).records;
    if (record?.keys.length) return { file: name, keys: record.keys.slice(0, fileNamed(outline, name)?.keys.length) };
  }
  return undefined;
}

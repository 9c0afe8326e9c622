/** A title's bookings, some weeks at a time. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { parseIsoDate, weekdayOf } from '../runtime/values/dates.js';
import type { Outline, Timeline, Views } from '../runtime/views/views.js';
import { counted } from '../runtime/wording.js';
import { fileNamed, useShared, type Title } from './context.js';
import { Choice } from './parts.js';
import { TimelineChart } from './timeline-chart.js';
import { useAnswer, type Asked } from './use-answer.js';
import { dayOf, daysAfter } from './wording.js';

const daysShown = 28;
const daysStepped = 14;

interface Weeks extends Asked<Timeline> {
  setFirst(date: string | undefined): void;
  setCalendar(name: string): void;
}

/** The weeks shown follow `wanted` when it lies outside them. */
export function useTimeline(title: Title | undefined, wanted?: string): Weeks {
  const { views, revision, outline } = useShared();
  const [first, setFirst] = useState<string>();
  const [calendar, setCalendar] = useState<string>();
  const monday = (date: string): string => daysAfter(date, -weekdayOf(dayOf(date)));
  useEffect(() => setFirst(undefined), [outline.today]);
  useEffect(() => {
    if (!wanted || parseIsoDate(wanted) === undefined) return;
    const offset = dayOf(wanted) - dayOf(first ?? monday(outline.today));
    if (offset < 0 || offset >= daysShown) setFirst(daysAfter(monday(wanted), -7));
  }, [wanted]);
  const query = title && { file: title.file, title: title.keys, first, days: daysShown };
  const asked = useAnswer([revision, query, calendar], async () => {
    const usual = query && (await views.timeline(query));
    const isOther = calendar !== undefined && calendar !== usual?.calendar && usual?.calendars.includes(calendar);
    return query && isOther ? views.timeline({ ...query, calendar }) : usual;
  });
  return { ...asked, setFirst, setCalendar };
}

const legend = [
  ['shipping', 'shipping'],
  ['use', 'day of use'],
  ['kept', 'kept'],
  ['return', 'return'],
  ['free', 'free'],
  ['full', 'no copy'],
  ['closed', 'closed'],
];

export function TimelineView(props: Weeks & { chosen?: string; onChoose(date: string): void }): VNode | null {
  const { value: timeline, setFirst, setCalendar, chosen, onChoose } = props;
  if (!timeline) return null;
  const { title, copies, calendar, calendars, days } = timeline;
  const move = (by: number): void => setFirst(daysAfter(days[0].date, by));
  return (
    <div class="timeline">
      <div class="toolbar">
        <h2 title={title.label}>{title.label || title.keys.join('/')}</h2>
        <span class="quiet">{counted(copies, 'copy', 'copies')}</span>
        <div class="choice last" role="group" aria-label="Weeks">
          <button type="button" aria-label="Earlier weeks" onClick={() => move(-daysStepped)}>
            ‹
          </button>
          <button type="button" onClick={() => setFirst(undefined)}>
            This week
          </button>
          <button type="button" aria-label="Later weeks" onClick={() => move(daysStepped)}>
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
      <TimelineChart timeline={timeline} chosen={chosen} onChoose={onChoose} />
      <ul class="legend" aria-label="Key">
        {legend.map(([kind, text]) => (
          <li key={kind}>
            <i class={kind} /> {text}
          </li>
        ))}
        <li>↑ ships</li>
        <li>↓ returns</li>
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

/** A title's bookings, some weeks at a time: beside a booking form, and as a panel of its own. */
import type { VNode } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { parseIsoDate, weekdayOf } from '../../runtime/values/dates.js';
import type { Outline, Timeline, Views } from '../../runtime/views/views.js';
import { counted } from '../../runtime/wording.js';
import { fileNamed, useShared, type Title } from './context.js';
import { RecordPicker } from './field-input.js';
import { Choice, Empty, Notice, Table } from './parts.js';
import { TimelineChart } from './timeline-chart.js';
import { useAnswer, type Asked } from './use-answer.js';
import { dayOf, daysAfter, spokenDay } from './wording.js';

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

function BookingList({ timeline: { bookings } }: { timeline: Timeline }): VNode {
  const days = { Ships: 'from', Used: 'use', Returns: 'return', 'Away until': 'until' } as const;
  return (
    <Table label="The bookings in these weeks">
      <thead>
        <tr>
          {['Booking', 'For', 'Copy', ...Object.keys(days)].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {bookings
          .toSorted((a, b) => dayOf(a.from) - dayOf(b.from) || a.copy - b.copy)
          .map((booking) => (
            <tr key={booking.record.id}>
              <td>{booking.record.keys.at(-1)}</td>
              <td>{booking.borrower}</td>
              <td>{booking.copy}</td>
              {Object.values(days).map((day) => (
                <td key={day}>{booking[day] && spokenDay(booking[day])}</td>
              ))}
            </tr>
          ))}
      </tbody>
    </Table>
  );
}

export function TimelinePanel(): VNode {
  const { views, outline, revision, title: noted, noteTitle, go } = useShared();
  const id = useId();
  const [day, setDay] = useState<string>();
  const files = outline.files.filter(({ booked }) => booked);
  const file = files.find(({ name }) => name === noted?.file) ?? files.at(0);
  const own = noted?.file === file?.name && noted?.keys.length ? noted : undefined;
  const usual = useAnswer([revision, file?.name, !own], () =>
    file && !own ? firstTitle(views, outline, file.name) : undefined,
  );
  const keys = file?.keys.map((_, at) => (own ?? usual.value)?.keys[at] ?? '') ?? [];
  const timeline = useTimeline(file && keys.every(Boolean) ? { file: file.name, keys } : undefined);
  if (!file)
    return <Empty title="Nothing here is booked">A file with a schedule gets a timeline for each title.</Empty>;

  const form = outline.transactions.find(({ books }) => books?.file === file.name && books.title && books.day);
  const isFree = timeline.value?.days.some(({ date, offer }) => date === day && offer);
  function book(): void {
    const { title = [], day: input = '' } = form?.books ?? {};
    const inputs = Object.fromEntries([...title.map((name, at) => [name, keys[at]]), [input, day]]) as Record<
      string,
      string
    >;
    go({ panel: 'Forms', transaction: form?.name, inputs });
  }

  return (
    <div class="stack">
      <div class="toolbar">
        {files.length > 1 && (
          <Choice
            label="File"
            options={files.map(({ name }) => name)}
            value={file.name}
            onChange={(name) => noteTitle({ file: name, keys: [] })}
          />
        )}
        {file.keys.map((name, at) => (
          <div key={name} class="inline-field">
            <label for={`${id}-${at}`}>{name}</label>
            <RecordPicker
              id={`${id}-${at}`}
              file={file.name}
              under={keys.slice(0, at)}
              value={keys[at]}
              input={{ placeholder: `Search ${file.name}…` }}
              onChange={(value) => noteTitle({ file: file.name, keys: keys.with(at, value) })}
            />
          </div>
        ))}
        {form && (
          <button type="button" class="primary last" disabled={!isFree} onClick={book}>
            Book this day…
          </button>
        )}
      </div>
      {timeline.error && <Notice tone="wary">{timeline.error}</Notice>}
      {timeline.value && (
        <section class="card">
          <TimelineView {...timeline} chosen={day} onChoose={setDay} />
        </section>
      )}
      {!!timeline.value?.bookings.length && <BookingList timeline={timeline.value} />}
      {!timeline.value && !timeline.error && !timeline.busy && !usual.busy && <Empty title="No title is chosen" />}
    </div>
  );
}

/** The Timeline tab: a title to choose, its weeks, and the list of its bookings. */
import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { ChosenRange, Timeline } from '../runtime/views/timeline-views.js';
import { statesOf } from './booking-bars.js';
import { labelIn, useShared } from './context.js';
import { Choice, Empty, Notice, Table } from './parts/parts.js';
import { inputsFor } from './range-inputs.js';
import { RecordPicker } from './record-picker.js';
import { firstTitle, TimelineView, useTimeline } from './timeline.js';
import { useAnswer } from './parts/use-answer.js';
import { spokenMoment } from './wording.js';

function BookingList({ timeline: { bookings, slots } }: { timeline: Timeline }): VNode {
  const days: Record<string, 'from' | 'use' | 'return' | 'until'> = slots
    ? { From: 'from', Until: 'until' }
    : { Ships: 'from', Used: 'use', Returns: 'return', 'Away until': 'until' };
  const hasStates = bookings.some((booking) => statesOf(booking).length > 0);
  return (
    <Table label="The bookings in these weeks">
      <thead>
        <tr>
          {['Booking', 'For', 'Copy', ...Object.keys(days), ...(hasStates ? ['State'] : [])].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {bookings
          .toSorted((a, b) => Number(a.from > b.from) - Number(a.from < b.from) || a.copy - b.copy)
          .map((booking) => (
            <tr key={booking.record.id}>
              <td>{booking.record.keys.at(-1)}</td>
              <td>{booking.borrower}</td>
              <td>{booking.copy}</td>
              {Object.values(days).map((day) => (
                <td key={day}>{booking[day] && spokenMoment(booking[day])}</td>
              ))}
              {hasStates && (
                <td>
                  {statesOf(booking)
                    .map(({ word }) => word)
                    .join(', ')}
                </td>
              )}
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
  const [range, setRange] = useState<ChosenRange>();
  const [typed, setTyped] = useState<readonly string[]>();
  const files = outline.files.filter(({ booked }) => booked);
  const file = files.find(({ name }) => name === noted?.file) ?? files.at(0);
  const own = noted?.file === file?.name && noted?.keys.length ? noted : undefined;
  const usual = useAnswer([revision, file?.name, !own], () =>
    file && !own ? firstTitle(views, outline, file.name) : undefined,
  );
  const keys = file?.keys.map((_, at) => (own ?? usual.value)?.keys[at] ?? '') ?? [];
  const timeline = useTimeline(file && keys.every(Boolean) ? { file: file.name, keys } : undefined, undefined, range);
  if (!file)
    return <Empty title="Nothing here is booked">A file with a schedule gets a timeline for each title.</Empty>;

  const form = outline.transactions.find(
    ({ books }) => books?.file === file.name && books.title && (books.day ?? books.range),
  );
  const isFree =
    timeline.value?.verdict?.offer ?? timeline.value?.days.some(({ date, offer }) => date === day && offer);
  function book(): void {
    const { title = [], day: dayInput = '', range: rangeInputs } = form?.books ?? {};
    const when = rangeInputs && range ? inputsFor(rangeInputs, range) : [[dayInput, day]];
    const inputs = Object.fromEntries([...title.map((name, at) => [name, keys[at]]), ...when]) as Record<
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
            <label for={`${id}-${at}`}>{labelIn(file.fields, name)}</label>
            <RecordPicker
              id={`${id}-${at}`}
              file={file.name}
              under={keys.slice(0, at)}
              value={keys[at]}
              input={{ placeholder: `Search ${file.name}…` }}
              isTyped={typed !== undefined && typed === noted?.keys}
              onChange={(value, entry) => {
                const entered = keys.with(at, value);
                setTyped(entry === 'typed' ? entered : undefined);
                noteTitle({ file: file.name, keys: entered });
              }}
            />
          </div>
        ))}
        {form && (
          <button type="button" class="primary last" disabled={!isFree} onClick={book}>
            {form.books?.range ? 'Book this range…' : 'Book this day…'}
          </button>
        )}
      </div>
      {timeline.error && <Notice tone="wary">{timeline.error}</Notice>}
      {timeline.value && (
        <section class="card">
          <TimelineView {...timeline} chosen={day} onChoose={setDay} onChooseRange={setRange} />
        </section>
      )}
      {!!timeline.value?.bookings.length && <BookingList timeline={timeline.value} />}
      {!timeline.value && !timeline.error && !timeline.busy && !usual.busy && <Empty title="No title is chosen" />}
    </div>
  );
}

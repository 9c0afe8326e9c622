import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChosenRange } from '../../runtime/views/timeline-views.js';
import type { ShownRecord } from '../../runtime/views/views.js';
import { Notice } from '../parts/parts.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { tasksOf } from '../shell/outline.js';
import { Link } from '../shell/router.js';
import { recordWords } from '../words/records.js';
import { timelineWords } from '../words/timeline.js';
import { inputsFor } from './range-inputs.js';
import { TimelineView, useTimeline } from './timeline.js';

/** The timeline on a title's own page. A free day or range leads to the tasks that would book it. */
export function TitleTimeline({ record }: { record: ShownRecord }): VNode {
  const { outline } = useLibrary();
  const [day, setDay] = useState<string>();
  const [range, setRange] = useState<ChosenRange>();
  const timeline = useTimeline(record, undefined, range);
  const isFree =
    timeline.value?.verdict?.offer ?? timeline.value?.days.some(({ date, offer }) => date === day && offer);
  const offers = tasksOf(outline).flatMap(({ name, label, books }) => {
    if (!isFree || books?.file !== record.file || !books.title) return [];
    const when = books.range && range ? inputsFor(books.range, range) : books.day && day && [[books.day, day]];
    const title = books.title.map((input, at) => [input, record.keys[at]]);
    return when ? [{ label, to: addresses.task(name, Object.fromEntries([...title, ...when])) }] : [];
  });
  if (timeline.error) return <Notice tone="wary">{timeline.error}</Notice>;
  return (
    <section class="card stack" aria-label={recordWords.timeline}>
      <TimelineView
        {...timeline}
        heading={recordWords.timeline}
        chosen={day}
        onChoose={setDay}
        onChooseRange={setRange}
      />
      {offers.length > 0 && (
        <div class="toolbar">
          {offers.map(({ label, to }) => (
            <Link key={to} class="button primary" to={to}>
              {timelineWords.bookThis(label)}
            </Link>
          ))}
        </div>
      )}
    </section>
  );
}

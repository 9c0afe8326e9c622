/** The timeline under a form that books. Choosing in it fills in the form. */
import type { VNode } from 'preact';
import type { FormState } from '../forms/form-state.js';
import { inputIn, sentValue } from '../forms/inputs.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed, named } from '../shell/outline.js';
import { inputsFor, rangeIn } from '../timeline/range-inputs.js';
import { TimelineView, useTimeline } from '../timeline/timeline.js';
import { counterWords as words } from '../words/counter.js';

interface Booking {
  readonly panel?: VNode;
  readonly freeDays?: readonly string[];
}

export function useBooking(form: FormState): Booking {
  const { outline, changes } = useLibrary();
  const { books, inputs: fields } = form.transaction;
  function valueOf(input: string): string {
    const field = named(fields, input);
    return String((field && sentValue(field, inputIn(form.inputs, input), outline.today)) ?? field?.default ?? '');
  }

  const file = fileNamed(outline, books?.file);
  // Where the steps work out the title, it is known only once something has been booked.
  const made = changes.find((change) => change.how === 'added' && change.record.header?.file === file?.name);
  const keys = file?.booked ? (books?.title?.map(valueOf) ?? made?.record.header?.keys) : undefined;
  const title = file && keys?.every(Boolean) ? { file: file.name, keys } : undefined;
  const dayInput = books?.range ? (books.range.start.whole ?? books.range.start.date) : books?.day;
  const wanted = dayInput && valueOf(dayInput).slice(0, 10);
  const timeline = useTimeline(title, wanted, books?.range && rangeIn(books.range, valueOf));
  if (!books || !keys || (!books.title && !timeline.value)) return {};

  const freeDays = timeline.value?.days.flatMap(({ date, offer }) => (offer ? [date] : []));
  const panel = (
    <section class="card" aria-label={words.whenFree}>
      {timeline.value ? (
        <TimelineView
          {...timeline}
          chosen={wanted}
          onChoose={(date) => books.day && form.enter(books.day, date, 'chosen')}
          onChooseRange={(range) => {
            for (const [input, value] of books.range ? inputsFor(books.range, range) : [])
              form.enter(input, value, 'chosen');
          }}
        />
      ) : (
        <p class="empty">{words.nothingChosen}</p>
      )}
    </section>
  );
  return { panel, freeDays: freeDays?.length ? freeDays : undefined };
}

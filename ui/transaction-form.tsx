import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { TransactionOutline } from '../runtime/views/outline-views.js';
import { AnswerView } from './answer.js';
import { fileNamed, useShared } from './context.js';
import { DeleteDialog, lossesOf, type Loss } from './delete-dialog.js';
import { FieldInput, inputIn, type Inputs } from './field-input.js';
import type { FormState } from './form-state.js';
import { Empty, Notice } from './parts/parts.js';
import { inputsFor, rangeIn } from './range-inputs.js';
import { namesakesOf } from './record-picker.js';
import { TimelineView, useTimeline } from './timeline.js';
import { spokenDay } from './wording.js';

interface FormProps {
  readonly transaction: TransactionOutline;
  readonly state: FormState;
  readonly guided: boolean;
}

const clearingWords = {
  stored: { reason: 'That has been run.', offer: 'Fill in the same again' },
  'other record': { reason: 'What you typed for the other record has been cleared.', offer: 'Put it back' },
};

export function TransactionForm({ transaction, state, guided }: FormProps): VNode {
  const { views, outline, noteChanges, noteTitle } = useShared();
  const { name, label, doc, code, books, inputs: fields } = transaction;
  const { inputs, outcome } = state;
  /** Set while the user is asked whether to delete. It holds only for the inputs that it was asked about. */
  const [asked, setQuestion] = useState<{ inputs: Inputs; losses: readonly Loss[] }>();
  const question = asked?.inputs === inputs ? asked : undefined;
  const form = useRef<HTMLFormElement>(null);

  const defaults = Object.fromEntries(fields.map((field) => [field.name, field.default ?? '']));
  const valueOf = (input: string): string => inputIn(inputs, input).trim() || inputIn(defaults, input);
  // Where the steps work out the title, it is known only once something has been booked.
  const made = outcome.ran?.changes.find(
    ({ how, file }) => how === 'added' && fileNamed(outline, file)?.header === books?.file,
  );
  const booked = fileNamed(outline, books?.file);
  const titleKeys = booked?.booked && (books?.title?.map(valueOf) ?? made?.record.keys.slice(0, booked.keys.length));
  const title = books && titleKeys && titleKeys.every(Boolean) ? { file: books.file, keys: titleKeys } : undefined;
  const wanted = books?.day && inputIn(inputs, books.day);
  const range = books?.range && rangeIn(books.range, (input) => inputIn(inputs, input));
  const startInput = books?.range?.start.whole ?? books?.range?.start.date;
  const timeline = useTimeline(
    title,
    startInput === undefined ? wanted : inputIn(inputs, startInput).slice(0, 10),
    range,
  );
  const freeDays = timeline.value?.days.flatMap(({ date, offer }) =>
    offer ? [{ value: date, label: `${spokenDay(date)}, free` }] : [],
  );
  useEffect(() => void (title && timeline.value && noteTitle(title)), [timeline.value?.title.id]);

  function focusOn(field: string | undefined): void {
    const target = field === undefined ? '[type=submit]' : `[name="${CSS.escape(field)}"]`;
    form.current?.querySelector<HTMLElement>(target)?.focus();
  }

  function showErrors(found: readonly (readonly [field: string, message: string])[]): void {
    state.show({ errors: new Map(found) });
    focusOn(found[0][0]);
  }

  /** The first input whose typed text could mean a record other than the one that has it as its key. */
  async function unclearInput(): Promise<string | undefined> {
    for (const { name: input, names, separator } of fields) {
      if (!names || separator || !state.isTyped(input)) continue;
      const key = { file: names.file, under: names.after.map(valueOf), value: valueOf(input) };
      if ((await namesakesOf(views, outline, key)).length > 0) return input;
    }
    return undefined;
  }

  async function send(): Promise<void> {
    const { answer, changes } = await state.send(transaction, inputs, views);
    noteChanges(changes);
    // Someone at the keyboard goes straight on to the next record.
    if (state.cleared?.why === 'stored' && form.current?.querySelector('input:focus')) {
      focusOn(fields.find((field) => inputIn(state.inputs, field.name) === '')?.name);
    }
    if (answer.ok || answer.error !== 'invalid') return;
    const culprit = fields.find((field) => field.name === answer.field)?.name;
    if (culprit) showErrors([[culprit, answer.message.replace(`${culprit}: `, '')]]);
  }

  async function checkAndSend(): Promise<void> {
    const lacking = fields.filter((field) => !field.optional && inputIn(inputs, field.name).trim() === '');
    if (lacking.length > 0) return showErrors(lacking.map((field) => [field.name, 'A value is needed']));
    const unclear = await unclearInput();
    if (unclear) return showErrors([[unclear, 'Choose which record you mean']]);
    if (transaction.deletes.length === 0) return send();
    setQuestion({ inputs, losses: await lossesOf(views, outline, transaction, valueOf) });
  }

  function submit(event: Event): void {
    event.preventDefault();
    if (question || state.isRepeat()) return;
    // The next barcode then replaces this one, even if it is scanned before the answer comes.
    if (transaction.writes && document.activeElement instanceof HTMLInputElement) document.activeElement.select();
    void state.attempt(checkAndSend);
  }

  function putBack(): void {
    state.putBack(transaction);
    focusOn(undefined);
  }

  return (
    <div class="stack">
      <form ref={form} class="card" aria-label={label} onSubmit={submit}>
        <header>
          <h2>{label}</h2>
          {code && <code title="Its code at a terminal">@{code}</code>}
          {doc && <p>{doc}</p>}
        </header>
        <div class="fields">
          {fields.map((field) => (
            <FieldInput
              key={field.name}
              field={field}
              inputs={inputs}
              defaults={defaults}
              error={outcome.errors?.get(field.name)}
              isTyped={state.isTyped(field.name)}
              placeholder={field.optional ? emptyMeans(name) : undefined}
              days={freeDays?.length ? freeDays : undefined}
              onChange={(value, entry) => state.enter(transaction, field.name, value, entry)}
            />
          ))}
        </div>
        <div class="toolbar">
          <button type="submit" class="primary" aria-busy={state.isBusy}>
            Run {label}
          </button>
          {state.cleared && (
            <span class="quiet cleared">
              {clearingWords[state.cleared.why].reason}{' '}
              <button type="button" class="link" onClick={putBack}>
                {fields.length > 0 ? clearingWords[state.cleared.why].offer : 'Allow another run'}
              </button>
            </span>
          )}
          {guided && books && !outcome.ran && (
            <span class="guide">{nextStep(transaction, inputs, !!freeDays?.length)}</span>
          )}
        </div>
      </form>
      {question && (
        <DeleteDialog
          transaction={transaction}
          losses={question.losses}
          onClose={() => setQuestion(undefined)}
          onDelete={() => {
            setQuestion(undefined);
            void state.attempt(send);
          }}
        />
      )}
      <div role="status" class="outcome">
        {state.wasTooSoon && (
          <Notice tone="wary">
            What is now in the form has not been run, because the one before was not yet answered. Press Run again.
          </Notice>
        )}
        {outcome.ran && <AnswerView ran={outcome.ran} transaction={transaction} />}
        {outcome.failure && <Notice tone="bad">{outcome.failure}</Notice>}
      </div>
      {titleKeys && (
        <section class="card" aria-label="When it is free">
          {timeline.value ? (
            <TimelineView
              {...timeline}
              chosen={wanted}
              onChoose={(date) => books?.day && state.enter(transaction, books.day, date, 'chosen')}
              onChooseRange={(chosen) => {
                for (const [input, value] of books?.range ? inputsFor(books.range, chosen) : [])
                  state.enter(transaction, input, value, 'chosen');
              }}
            />
          ) : (
            <Empty title="No title is chosen">Choose one above to see its bookings and its free days.</Empty>
          )}
        </section>
      )}
    </div>
  );
}

function nextStep({ label, books, inputs: fields }: TransactionOutline, inputs: Inputs, showsDays: boolean): string {
  const next = fields.find((field) => !field.optional && inputIn(inputs, field.name) === '');
  if (!next) return `Ready. Press Run ${label}.`;
  if (next.name === books?.day && showsDays) return 'Next, choose a day with a dot under it in the calendar below.';
  return `To make a booking, ${next.names || next.choices || next.kind === 'date' ? 'choose' : 'type'} the ${next.label}.`;
}

/** Only a new record takes defaults. */
function emptyMeans(transaction: string): string | undefined {
  return transaction.endsWith('.change') ? 'as it is' : transaction.endsWith('.list') ? 'any' : undefined;
}

import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Ran, TransactionOutline } from '../../runtime/views/views.js';
import { AnswerView } from './answer.js';
import { fileNamed, useShared } from './context.js';
import { FieldInput, inputIn, type Inputs } from './field-input.js';
import { Empty, Notice } from './parts.js';
import { TimelineView, useTimeline } from './timeline.js';
import { messageOf } from './use-answer.js';
import { spokenDay } from './wording.js';

interface FormProps {
  readonly transaction: TransactionOutline;
  readonly inputs: Inputs;
  readonly guided: boolean;
  onInput(name: string, value: string): void;
}

function newRequestId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

export function TransactionForm({ transaction, inputs, guided, onInput }: FormProps): VNode {
  const { views, outline, noteChanges, noteTitle } = useShared();
  const { name, doc, code, books, inputs: fields } = transaction;
  const [outcome, setOutcome] = useState<{ ran?: Ran; failure?: string }>({});
  const [errors, setErrors] = useState<ReadonlyMap<string, string>>(new Map());
  const [busy, setBusy] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  /** A request whose answer never came keeps its id, so that sending it again cannot run it twice. */
  const unanswered = useRef<{ body: string; requestId: string } | undefined>(undefined);

  const defaults = Object.fromEntries(fields.map((field) => [field.name, field.default ?? '']));
  // Where the steps work out the title, it is known only once something has been booked.
  const made = outcome.ran?.changes.find(
    ({ how, file }) => how === 'added' && fileNamed(outline, file)?.header === books?.file,
  );
  const booked = fileNamed(outline, books?.file);
  const titleKeys =
    booked?.booked &&
    (books?.title?.map((key) => inputIn(inputs, key) || inputIn(defaults, key)) ??
      made?.record.keys.slice(0, booked.keys.length));
  const title = books && titleKeys && titleKeys.every(Boolean) ? { file: books.file, keys: titleKeys } : undefined;
  const wanted = books?.day && inputIn(inputs, books.day);
  const timeline = useTimeline(title, wanted);
  const freeDays = timeline.value?.days.flatMap(({ date, offer }) =>
    offer ? [{ value: date, label: `${spokenDay(date)}, free` }] : [],
  );
  useEffect(() => void (title && timeline.value && noteTitle(title)), [timeline.value?.title.id]);

  function showErrors(found: readonly (readonly [string, string])[]): void {
    setErrors(new Map(found));
    if (found.length > 0) form.current?.querySelector<HTMLElement>(`[name="${CSS.escape(found[0][0])}"]`)?.focus();
  }

  function change(field: string, value: string): void {
    onInput(field, value);
    setErrors((all) => new Map([...all].filter(([other]) => other !== field)));
  }

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (busy) return;
    const given = fields.map((field) => ({ ...field, value: inputIn(inputs, field.name).trim() }));
    const lacking = given.filter(({ optional, value }) => !optional && value === '');
    showErrors(lacking.map((field) => [field.name, 'A value is needed']));
    setOutcome({});
    if (lacking.length > 0) return;

    const values = Object.fromEntries(given.flatMap((field) => (field.value ? [[field.name, field.value]] : [])));
    const body = JSON.stringify(values);
    if (unanswered.current?.body !== body) unanswered.current = { body, requestId: newRequestId() };
    setBusy(true);
    try {
      const ran = await views.run({ name, with: values, requestId: unanswered.current.requestId });
      unanswered.current = undefined;
      const { answer } = ran;
      const culprit = !answer.ok && answer.error === 'invalid' && fields.find((field) => field.name === answer.field);
      if (culprit) showErrors([[culprit.name, answer.message.replace(`${culprit.name}: `, '')]]);
      else setOutcome({ ran });
      noteChanges(ran.changes);
    } catch (error) {
      setOutcome({ failure: messageOf(error) });
    } finally {
      setBusy(false);
    }
  }

  return (
    <div class="stack">
      <form ref={form} class="card" aria-label={name} onSubmit={submit}>
        <header>
          <h2>{name}</h2>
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
              error={errors.get(field.name)}
              placeholder={field.optional ? emptyMeans(name) : undefined}
              days={freeDays?.length ? freeDays : undefined}
              onChange={(value) => change(field.name, value)}
            />
          ))}
        </div>
        <div class="toolbar">
          <button type="submit" class="primary" aria-busy={busy}>
            Run {name}
          </button>
          {guided && books && !outcome.ran && (
            <span class="guide">{nextStep(transaction, inputs, !!freeDays?.length)}</span>
          )}
        </div>
      </form>
      <div role="status" class="outcome">
        {outcome.ran && <AnswerView ran={outcome.ran} books={books !== undefined} />}
        {outcome.failure && <Notice tone="bad">{outcome.failure}</Notice>}
      </div>
      {titleKeys && (
        <section class="card" aria-label="When it is free">
          {timeline.value ? (
            <TimelineView {...timeline} chosen={wanted} onChoose={(date) => books?.day && change(books.day, date)} />
          ) : (
            <Empty title="No title is chosen">Choose one above to see its bookings and its free days.</Empty>
          )}
        </section>
      )}
    </div>
  );
}

function nextStep({ name, books, inputs: fields }: TransactionOutline, inputs: Inputs, showsDays: boolean): string {
  const next = fields.find((field) => !field.optional && inputIn(inputs, field.name) === '');
  if (!next) return `Ready. Press Run ${name}.`;
  if (next.name === books?.day && showsDays) return 'Next, choose a day with a dot under it in the calendar below.';
  return `To make a booking, ${next.names || next.choices || next.kind === 'date' ? 'choose' : 'type'} the ${next.name}.`;
}

/** Only a new record takes defaults. */
function emptyMeans(transaction: string): string | undefined {
  return transaction.endsWith('.change') ? 'as it is' : transaction.endsWith('.list') ? 'any' : undefined;
}

/** The page of one task: its form, and its answers beneath. */
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { TransactionOutline } from '../../runtime/views/outline-views.js';
import { FieldInput } from '../forms/field-input.js';
import { enteredIn, focusOn } from '../forms/focus.js';
import { lackingIn, only } from '../forms/inputs.js';
import { Icon } from '../parts/icons.js';
import { NoPage, PageHead } from '../parts/page-head.js';
import { addresses } from '../shell/addresses.js';
import { useAnnounce } from '../shell/announcing.js';
import { useKept, useRedraw } from '../shell/kept.js';
import { useKey, useScans } from '../shell/keyboard.js';
import { useLibrary } from '../shell/library.js';
import { named, tasksOf } from '../shell/outline.js';
import { useRouter } from '../shell/router.js';
import { counterWords as words } from '../words/counter.js';
import { useBooking } from './booking-panel.js';
import { Counter } from './counter.js';
import { DeleteDialog } from '../records/delete-dialog.js';
import { faultOf, scannedInput, type Job } from './jobs.js';
import { PersonCard } from './person-card.js';
import { Pile } from './pile.js';
import { printSlipOf } from './slip.js';
import { isMuted, setMuted, warmUp } from './sounds.js';

const slipKey = 'F9';

function TaskCounter({ transaction }: { transaction: TransactionOutline }): VNode {
  const library = useLibrary();
  const { address, rewrite } = useRouter();
  const announce = useAnnounce();
  const redraw = useRedraw();
  const element = useRef<HTMLFormElement>(null);
  const { name, label, doc, writes, inputs: fields } = transaction;
  const counter = useKept(`task ${name}`, () => new Counter(transaction, library));
  const { form } = counter;
  counter.library = library;
  form.transaction = transaction;
  // This is done before the first drawing, so that the last record's values are never shown for the next.
  useState(() => counter.open(only(address.query, (input) => named(fields, input) !== undefined)));

  const needed = fields.filter(({ optional }) => !optional);
  const hasGiven = needed.some(({ isGiven }) => isGiven);
  /** Where typing belongs now. */
  const nextInput = (): string | undefined =>
    (lackingIn(fields, form.inputs).at(0) ?? needed.find(({ isGiven }) => !isGiven) ?? fields.at(0))?.name;
  const focusNext = (): void => focusOn(element.current, nextInput());

  // Values that are put back can be selected only once they have been drawn.
  const putBackAt = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (putBackAt.current !== undefined) focusOn(element.current, putBackAt.current);
    putBackAt.current = undefined;
  });

  useLayoutEffect(() => {
    form.onChange = redraw;
    counter.onFault = (job, isPutBack) => {
      if (isPutBack) putBackAt.current = faultOf(job, transaction)?.field?.name ?? nextInput();
    };
    const isReady = Object.keys(address.query).length > 0 && lackingIn(fields, form.inputs).length === 0;
    if (isReady && !writes) counter.submit();
    return () => {
      form.onChange = () => undefined;
      counter.onFault = (job) => {
        const fault = faultOf(job, transaction);
        if (fault) announce({ text: words.refusedElsewhere(label, fault.message), isBad: true });
      };
    };
  }, []);

  // Reloading the page keeps the person who is being served, and never offers to do the last thing again.
  const lasting = only(counter.lasting(form.inputs), (input) => !named(fields, input)?.isHidden);
  const settled = writes ? only(lasting, (input) => !form.typed.has(input)) : lasting;
  useLayoutEffect(() => {
    if (counter.jobs.length > 0 && !form.isEdited) rewrite(addresses.task(name, settled));
  }, [counter.jobs[0]?.outcome]);

  function submit(): void {
    counter.submit();
    focusNext();
  }

  /** Enter goes on to each box that is needed, even a full one: what a refusal left there may be someone else's. */
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape' && hasGiven && !event.defaultPrevented) return finish();
    const input = enteredIn(event);
    if (input === undefined) return;
    event.preventDefault();
    const later = fields.slice(fields.findIndex((field) => field.name === input) + 1).find(({ optional }) => !optional);
    const earlier = lackingIn(fields, form.inputs).find((field) => field.name !== input);
    if (later ?? earlier) focusOn(element.current, (later ?? earlier)?.name);
    else submit();
  }

  function finish(): void {
    counter.fill({});
    rewrite(addresses.task(name));
    focusNext();
  }

  function refill({ inputs, typed }: Job): void {
    counter.fill(inputs, typed);
    focusOn(element.current, undefined);
  }

  useEffect(() => void (writes && warmUp()), []);
  useKey(slipKey, () => void printSlipOf(counter));
  useScans({
    start: () =>
      writes && lackingIn(fields, form.inputs).length === 0 ? focusOn(element.current, undefined) : focusNext(),
    aim: fields.length > 0 ? focusNext : undefined,
    take: (text) => counter.scan(text),
  });

  const booking = useBooking(form);
  const asking = counter.jobs.find(({ outcome }) => outcome.state === 'asking')?.outcome;
  const isAlarmed = counter.jobs.length > 0 && counter.missed.includes(counter.jobs[0]);
  return (
    <>
      <PageHead title={label} about={doc}>
        <button
          type="button"
          class="plain"
          aria-label={words.sound}
          aria-pressed={!isMuted()}
          title={words.sound}
          onClick={() => {
            setMuted(!isMuted());
            redraw();
          }}
        >
          <Icon name={isMuted() ? 'mute' : 'sound'} />
        </button>
        <button type="button" disabled={counter.slip.length === 0} onClick={() => void printSlipOf(counter)}>
          <Icon name="print" /> {words.slip} <kbd>{slipKey}</kbd>
        </button>
      </PageHead>
      <div class={hasGiven ? 'counter with-person' : 'counter'}>
        <div class="stack">
          <form
            ref={element}
            class={`card stack${scannedInput(transaction) ? ' scanning' : ''}${isAlarmed ? ' alarmed' : ''}`}
            aria-label={label}
            onKeyDown={onKeyDown}
            onSubmit={(event) => {
              event.preventDefault();
              submit();
            }}
          >
            {fields.length > 0 && (
              <div class="fields">
                {fields.map((field) => (
                  <FieldInput
                    key={field.name}
                    field={field}
                    fields={fields}
                    inputs={form.inputs}
                    error={form.errors.get(field.name)}
                    isTyped={form.typed.has(field.name)}
                    days={booking.freeDays}
                    onChange={(value, how) => form.enter(field.name, value, how)}
                  />
                ))}
              </div>
            )}
            <div class="toolbar">
              <button type="submit" class="primary">
                {label}
              </button>
              {form.cleared && (
                <span class="quiet">
                  {words.cleared}{' '}
                  <button
                    type="button"
                    class="link"
                    onClick={() => {
                      form.putBack();
                      focusOn(element.current, undefined);
                    }}
                  >
                    {words.putBack}
                  </button>
                </span>
              )}
              {hasGiven && Object.keys(lasting).length > 0 && (
                <button type="button" class="plain last" onClick={finish}>
                  {words.finish} <kbd>Esc</kbd>
                </button>
              )}
            </div>
          </form>
          <Pile counter={counter} onRefill={refill}>
            {booking.panel}
          </Pile>
        </div>
        {hasGiven && <PersonCard transaction={transaction} inputs={form.inputs} />}
      </div>
      {asking?.state === 'asking' && <DeleteDialog task={label} losses={asking.losses} onDecide={asking.decide} />}
    </>
  );
}

export function CounterPage(): VNode {
  const transaction = named(tasksOf(useLibrary().outline), useRouter().address.parts[0]);
  return transaction ? <TaskCounter transaction={transaction} /> : <NoPage />;
}

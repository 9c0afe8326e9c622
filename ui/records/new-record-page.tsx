/** The form that adds a record. Its address may fill in some of it, such as the title of a new copy. */
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { FileOutline, TransactionOutline } from '../../runtime/views/outline-views.js';
import type { Ran } from '../../runtime/views/views.js';
import { FieldInput } from '../forms/field-input.js';
import { enteredIn, focusOn } from '../forms/focus.js';
import { FormState } from '../forms/form-state.js';
import { lackingIn, only, sentValues } from '../forms/inputs.js';
import { settleInputs } from '../forms/typed-keys.js';
import { NoPage, PageHead } from '../parts/page-head.js';
import { Notice } from '../parts/parts.js';
import { addresses } from '../shell/addresses.js';
import { useAnnounce } from '../shell/announcing.js';
import { useKept, useRedraw, type KeptWork } from '../shell/kept.js';
import { useScans } from '../shell/keyboard.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed, maintenanceOf, named } from '../shell/outline.js';
import { recordName } from '../shell/record-text.js';
import { Link, useRouter } from '../shell/router.js';
import { useSending } from '../shell/use-sending.js';
import { commonWords } from '../words/common.js';
import { formWords } from '../words/forms.js';
import { recordWords as words } from '../words/records.js';
import { faultsIn, unclearAnswer } from './saving.js';

class NewRecord extends FormState implements KeptWork {
  get isUnsent(): boolean {
    return this.isEdited;
  }
}

function NewRecordForm({ file, add }: { file: FileOutline; add: TransactionOutline }): VNode {
  const { views, outline } = useLibrary();
  const { address, history, go } = useRouter();
  const announce = useAnnounce();
  const { send, isBusy, failure } = useSending();
  const [refusal, setRefusal] = useState<string>();
  const element = useRef<HTMLFormElement>(null);
  const fields = add.inputs;
  const preset = only(address.query, (name) => named(fields, name) !== undefined);
  // Each preset has a form of its own, so that what was typed for one title's copy is never offered for another's.
  const form = useKept(addresses.newRecord(file.name, preset), () => {
    const fresh = new NewRecord(add);
    fresh.fill(preset);
    return fresh;
  });
  form.transaction = add;
  form.onChange = useRedraw();

  const focusFirst = (): void =>
    focusOn(element.current, fields.find(({ name, auto }) => !auto && !Object.hasOwn(preset, name))?.name);
  useScans({ start: focusFirst });

  function fault(errors: readonly (readonly [string, string])[]): void {
    form.fault(errors);
    if (errors.length > 0) focusOn(element.current, errors[0][0]);
  }

  async function ask(requestId: string): Promise<Ran> {
    const { inputs, unclear } = await settleInputs(views, outline, fields, form.inputs, form.typed);
    if (unclear) return unclearAnswer(unclear);
    return views.run({ name: add.name, with: sentValues(fields, inputs, outline.today), requestId });
  }

  async function save(wantsAnother: boolean): Promise<void> {
    const lacking = lackingIn(fields, form.inputs);
    if (lacking.length > 0) return fault(lacking.map(({ name }) => [name, formWords.needed]));
    const sent = form.inputs;
    const visit = history.location.state.key;
    setRefusal(undefined);
    const ran = await send(sent, ask);
    if (!ran) return;
    if (!ran.answer.ok) {
      const { errors = [], message } = faultsIn(ran.answer.message, fields);
      setRefusal(message);
      return fault([...errors]);
    }
    const [keys = {}] = ran.answer.rows;
    const made = ran.changes.find((change) => change.file === file.name)?.record ?? {
      file: file.name,
      keys: file.keys.map((name) => String(keys[name])),
      label: '',
    };
    announce({ text: words.added(recordName(outline, made)), entry: ran.entry });
    // Whatever has been scanned since belongs to the next record.
    const since = only(form.inputs, (name) => form.inputs[name] !== sent[name]);
    const isStillHere = history.location.state.key === visit;
    form.fill({ ...preset, ...since }, Object.keys(since));
    if (Object.keys(since).length > 0 || !isStillHere) return;
    if (wantsAnother) focusFirst();
    else go(addresses.record(made));
  }

  /** A scanner ends with Enter, which must not send a form that is half filled. */
  function onKeyDown(event: KeyboardEvent): void {
    const input = enteredIn(event);
    if (input === undefined) return;
    event.preventDefault();
    const lacking = lackingIn(fields, form.inputs).find(({ name }) => name !== input);
    if (lacking) focusOn(element.current, lacking.name);
    else void save(event.shiftKey);
  }

  return (
    <>
      <PageHead above={<Link to={addresses.table(file.name)}>{file.label}</Link>} title={words.addTo(file.label)} />
      <form
        ref={element}
        class="card stack new-record"
        aria-label={words.addTo(file.label)}
        onKeyDown={onKeyDown}
        onSubmit={(event) => {
          event.preventDefault();
          void save(false);
        }}
      >
        <div class="fields">
          {fields.map((field) => (
            <FieldInput
              key={field.name}
              field={field}
              fields={fields}
              inputs={form.inputs}
              error={form.errors.get(field.name)}
              isTyped={form.typed.has(field.name)}
              onChange={(text, how) => form.enter(field.name, text, how)}
            />
          ))}
        </div>
        {(failure ?? refusal) && (
          <Notice tone="bad">
            <p>
              <strong>{failure ?? words.notSaved}</strong> {failure ? words.kept : refusal}
            </p>
          </Notice>
        )}
        <div class="toolbar">
          <button type="submit" class="primary" aria-busy={isBusy}>
            {commonWords.save}
          </button>
          <button type="button" onClick={({ detail: clicks }) => clicks < 2 && void save(true)}>
            {words.saveAndAdd} <kbd>Shift+Enter</kbd>
          </button>
          <button
            type="button"
            class="plain"
            onClick={() => {
              form.fill(preset);
              if (history.canGoBack()) history.back();
              else go(addresses.table(file.name));
            }}
          >
            {commonWords.cancel}
          </button>
        </div>
      </form>
    </>
  );
}

export function NewRecordPage(): VNode {
  const { outline } = useLibrary();
  const file = fileNamed(outline, useRouter().address.parts[0]);
  const add = file && maintenanceOf(outline, file.name, 'add');
  return file && add ? <NewRecordForm file={file} add={add} /> : <NoPage />;
}

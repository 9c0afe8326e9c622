/** A record's fields as a form, filled with what it holds. */
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { FieldOutline, FileOutline, TransactionOutline } from '../../runtime/views/outline-views.js';
import type { Ran, ShownRecord } from '../../runtime/views/views.js';
import { FieldInput } from '../forms/field-input.js';
import { focusOn } from '../forms/focus.js';
import { inputIn, lackingIn, sentValue } from '../forms/inputs.js';
import { ownValue } from '../parts/own-value.js';
import { settleInputs } from '../forms/typed-keys.js';
import { Notice } from '../parts/parts.js';
import { useAnnounce } from '../shell/announcing.js';
import { useRedraw } from '../shell/kept.js';
import { useLibrary } from '../shell/library.js';
import { useSending } from '../shell/use-sending.js';
import { commonWords } from '../words/common.js';
import { formWords } from '../words/forms.js';
import { recordWords as words } from '../words/records.js';
import { valueText } from '../words/values.js';
import type { Draft } from './draft.js';
import { editedFields, faultsIn, unclearAnswer, type Faults } from './saving.js';

interface EditorProps {
  readonly file: FileOutline;
  readonly change: TransactionOutline;
  readonly record: ShownRecord;
  readonly draft: Draft;
  /** The field that gets the focus, if not the first. */
  readonly start?: string;
  onSaved(stored: ShownRecord): void;
  onClose(): void;
}

export function RecordEditor({ file, change, record, draft, start, onSaved, onClose }: EditorProps): VNode {
  const { views, outline } = useLibrary();
  const announce = useAnnounce();
  const redraw = useRedraw();
  const { send, isBusy, failure } = useSending();
  const [faults, setFaults] = useState<Faults>({});
  const form = useRef<HTMLFormElement>(null);
  const fields = editedFields(file, change);
  const keys = Object.fromEntries(file.keys.map((name, at) => [name, record.keys[at]]));
  const inputs = { ...keys, ...draft.inputs(record, fields) };
  // While a save is on its way, the change that is seen may be this very one.
  const conflicts = isBusy ? [] : draft.conflicts(record, fields);

  useLayoutEffect(() => focusOn(form.current, (fields.find(({ name }) => name === start) ?? fields.at(0))?.name), []);

  function fault(found: Faults): void {
    setFaults(found);
    const [first] = found.errors?.keys() ?? [];
    if (first) focusOn(form.current, first);
  }

  function faultEach(culprits: readonly FieldOutline[], message: string): void {
    fault({ errors: new Map(culprits.map(({ name }) => [name, message])) });
  }

  async function ask(requestId: string): Promise<Ran> {
    const edited = fields.filter(({ name }) => draft.isEdited(name));
    const { expected } = draft;
    const settled = await settleInputs(views, outline, change.inputs, inputs, draft.typed);
    if (settled.unclear) return unclearAnswer(settled.unclear);
    const values = edited.map((field) => [
      field.name,
      sentValue(field, inputIn(settled.inputs, field.name), outline.today) ?? null,
    ]);
    return views.run({ name: change.name, with: { ...keys, ...Object.fromEntries(values) }, expected, requestId });
  }

  async function save(event: Event): Promise<void> {
    event.preventDefault();
    const lacking = lackingIn(fields, inputs);
    if (!draft.isUnsent) return onClose();
    if (lacking.length > 0) return faultEach(lacking, formWords.needed);
    // If the answer to a save was lost, the other change may be that save, which sending it again will show.
    if (conflicts.length > 0 && !failure) return faultEach(conflicts, words.decideFirst);
    setFaults({});
    const ran = await send([inputs, draft.expected], ask);
    if (!ran) return;
    if (!ran.answer.ok) return fault(faultsIn(ran.answer.message, fields));
    announce({ text: words.saved, entry: ran.entry });
    const stored = ran.changes.find((each) => each.record.id === record.id)?.record;
    draft.noteSaved(inputs, stored ?? record);
    if (stored) onSaved(stored);
    if (!draft.isUnsent) onClose();
  }

  function settle(decide: () => void): void {
    decide();
    setFaults({});
    focusOn(form.current, undefined);
  }

  return (
    <form
      ref={form}
      class="stack"
      aria-label={words.edit}
      onSubmit={save}
      onKeyDown={(event) => event.key === 'Escape' && !event.defaultPrevented && !draft.isUnsent && onClose()}
    >
      <div class="fields">
        {fields.map((field) => (
          <FieldInput
            key={field.name}
            field={field.isHidden ? { ...field, default: formWords.unchanged } : field}
            fields={change.inputs}
            inputs={inputs}
            error={faults.errors?.get(field.name)}
            isTyped={draft.typed.has(field.name)}
            onChange={(text, how) => {
              draft.enter(record, field, text, how);
              if (faults.errors?.has(field.name)) setFaults({});
              redraw();
            }}
          />
        ))}
      </div>
      {conflicts.map((field) => (
        <Notice key={field.name} tone="wary">
          <p>{words.overtaken(field.label, valueText(ownValue(record.values, field.name), field))}</p>
          <div class="toolbar">
            <button type="button" onClick={() => settle(() => draft.keepMine(record, field.name))}>
              {words.keepMine}
            </button>
            <button type="button" onClick={() => settle(() => draft.useTheirs(field.name))}>
              {words.useTheirs}
            </button>
          </div>
        </Notice>
      ))}
      {(failure ?? (conflicts.length === 0 && faults.message)) && (
        <Notice tone="bad">
          <p>
            <strong>{failure ?? words.notSaved}</strong> {failure ? words.kept : faults.message}
          </p>
        </Notice>
      )}
      <div class="toolbar">
        <button type="submit" class="primary" aria-busy={isBusy}>
          {commonWords.save}
        </button>
        <button type="button" onClick={() => onClose()}>
          {commonWords.cancel}
        </button>
        {fields.some(({ optional }) => optional) && <small class="quiet last">{words.clearAdvice}</small>}
      </div>
    </form>
  );
}

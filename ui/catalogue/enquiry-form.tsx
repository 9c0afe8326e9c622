/** An enquiry that needs more than the record, such as the day on which a room is wanted. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Enquiry } from '../../runtime/views/catalogue-views.js';
import type { FieldOutline } from '../../runtime/views/outline-views.js';
import type { RecordAddress } from '../../runtime/views/record-views.js';
import { Labelled, type ControlAttributes } from '../parts/labelled.js';
import { NotLoaded, useLoaded } from '../served/use-loaded.js';
import { catalogueWords as words } from '../words/catalogue.js';
import { commonWords } from '../words/common.js';
import { AnswerLines } from './answer-lines.js';
import { useCatalogue } from './catalogue-context.js';

const flagChoices = [
  { value: 'true', meaning: commonWords.yes },
  { value: 'false', meaning: commonWords.no },
];

/** A phone's own pickers serve best here. */
function Control(props: { input: FieldOutline; preset?: string; attributes: ControlAttributes }): VNode {
  const { name, kind, optional, isHidden, choices = kind === 'flag' ? flagChoices : undefined } = props.input;
  const shared = { ...props.attributes, name, required: !optional };
  if (choices) {
    return (
      <select {...shared}>
        <option value="" />
        {choices.map(({ value, meaning }) => (
          <option key={value} value={value}>
            {meaning ?? value}
          </option>
        ))}
      </select>
    );
  }
  if (kind === 'date') return <input {...shared} type="date" defaultValue={props.preset} />;
  if (kind === 'time') return <input {...shared} type="time" />;
  if (kind === 'datetime') return <input {...shared} type="datetime-local" />;
  // The next person at a kiosk must not be offered a card number.
  if (isHidden) return <input {...shared} type="password" autocomplete="off" />;
  return <input {...shared} autocomplete="off" inputMode={kind === 'number' ? 'numeric' : undefined} />;
}

export function EnquiryForm({ enquiry, record }: { enquiry: Enquiry; record: RecordAddress }): VNode {
  const { views, outline } = useCatalogue();
  const { name, label, inputs: all } = enquiry.transaction;
  const inputs = all.filter((input) => enquiry.otherInputs.includes(input.name));
  const needed = inputs.filter(({ optional }) => !optional);
  const presets = Object.fromEntries(
    needed.filter(({ kind }) => kind === 'date').map((day) => [day.name, outline.today]),
  );
  const [given, setGiven] = useState<Record<string, unknown> | undefined>(
    needed.every(({ kind }) => kind === 'date') ? presets : undefined,
  );
  const { file, keys } = record;
  const loaded = useLoaded(given, () => given && views.enquire({ file, keys, name, with: given }));

  function ask(form: HTMLFormElement): void {
    setGiven(Object.fromEntries([...new FormData(form)].filter(([, value]) => value !== '')));
    loaded.reload();
  }
  return (
    <>
      <form
        class="toolbar"
        aria-label={label}
        onSubmit={(event) => {
          event.preventDefault();
          ask(event.currentTarget);
        }}
        onChange={({ currentTarget: form }) => given && form.checkValidity() && ask(form)}
      >
        {inputs.map((input) => (
          <Labelled key={input.name} label={input.label} isOptional={input.optional}>
            {(attributes) => <Control input={input} preset={presets[input.name]} attributes={attributes} />}
          </Labelled>
        ))}
        <button type="submit">{words.ask}</button>
      </form>
      <div aria-live="polite" aria-busy={loaded.busy}>
        {given && (loaded.value ? <AnswerLines answer={loaded.value} /> : <NotLoaded loaded={loaded} />)}
      </div>
    </>
  );
}

/** One field of a form: its label, the control that suits its type, and its rule or its error. */
import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { parseIsoDate } from '../runtime/values/dates.js';
import type { FieldOutline } from '../runtime/views/outline-views.js';
import { Combobox, type HowEntered, type ComboboxChoice } from './combobox.js';
import { useShared } from './context.js';
import { RecordPicker } from './record-picker.js';
import { datetimeChoices, timeChoices } from './time-choices.js';
import { daysAfter, ruleText, spokenDay, weekdayName } from './wording.js';

export type Inputs = Readonly<Record<string, string>>;

interface FieldProps {
  readonly field: FieldOutline;
  readonly inputs: Inputs;
  /** What the form's empty boxes stand for. */
  readonly defaults?: Inputs;
  readonly error?: string;
  /** What an empty box means, where that is not the field's default. */
  readonly placeholder?: string;
  /** In place of the next few weeks. */
  readonly days?: readonly ComboboxChoice[];
  /** The value was typed, and not chosen from a list. */
  readonly isTyped?: boolean;
  onChange(value: string, entry: HowEntered): void;
}

const flagChoices: FieldOutline['choices'] = [{ value: 'yes' }, { value: 'no' }];

/** A field may be called `constructor`. */
export function inputIn(inputs: Inputs, name: string): string {
  return Object.hasOwn(inputs, name) ? inputs[name] : '';
}

function Control({ id, field, inputs, error, days, onChange, ...props }: FieldProps & { id: string }): VNode {
  const { today } = useShared().outline;
  const value = inputIn(inputs, field.name);
  const placeholder = props.placeholder ?? (field.auto ? 'the next number' : field.default);
  const input = { name: field.name, 'aria-invalid': error !== undefined, 'aria-describedby': `${id}-note` };
  const choices = field.kind === 'flag' ? flagChoices : field.choices;
  const box = { id, value, onChange };

  if (field.names && !field.separator) {
    const { file, after } = field.names;
    const under = after.map((name) => inputIn(inputs, name) || inputIn(props.defaults ?? {}, name));
    const search = { ...input, placeholder: placeholder ?? `Search ${file}…` };
    return <RecordPicker {...box} input={search} file={file} under={under} isTyped={props.isTyped} />;
  }
  if (choices && !field.separator) {
    const preset = choices.find((choice) => choice.value === placeholder)?.meaning ?? placeholder;
    return (
      <select {...input} id={id} value={value} onChange={(event) => onChange(event.currentTarget.value, 'chosen')}>
        <option value="">{preset ? `(${preset})` : ''}</option>
        {choices.map(({ value: code, meaning }) => (
          <option key={code} value={code}>
            {meaning && meaning !== code ? `${code} – ${meaning}` : code}
          </option>
        ))}
      </select>
    );
  }
  if (field.kind === 'date' && !field.separator) {
    const coming = (): ComboboxChoice[] =>
      Array.from({ length: 28 }, (_, at) => daysAfter(today, at)).map((day) => ({ value: day, label: spokenDay(day) }));
    const suggest = async (typed: string): Promise<ComboboxChoice[]> =>
      (days ?? coming()).filter((day) => `${day.value} ${day.label}`.toLowerCase().includes(typed.toLowerCase()));
    const meaning = parseIsoDate(value) === undefined ? undefined : weekdayName(value);
    return (
      <Combobox
        {...box}
        input={{ ...input, placeholder: placeholder ?? 'Choose a day…' }}
        context={[today, days]}
        meaning={meaning}
        suggest={suggest}
      />
    );
  }
  if ((field.kind === 'time' || field.kind === 'datetime') && !field.separator) {
    const isTime = field.kind === 'time';
    const day = value.slice(0, 10);
    return (
      <Combobox
        {...box}
        input={{ ...input, placeholder: placeholder ?? (isTime ? 'Choose a time…' : 'Choose a day and time…') }}
        context={[today]}
        meaning={isTime || parseIsoDate(day) === undefined ? undefined : weekdayName(day)}
        suggest={async (typed) => (isTime ? timeChoices(typed, field.range) : datetimeChoices(typed, today))}
      />
    );
  }
  return (
    <input
      {...input}
      id={id}
      type="text"
      autocomplete="off"
      placeholder={placeholder}
      value={value}
      onInput={(event) => onChange(event.currentTarget.value, 'typed')}
    />
  );
}

export function FieldInput(props: FieldProps): VNode {
  const { field, error } = props;
  const id = useId();
  const isWide = field.kind === 'text' && (field.length ?? Infinity) > 100;
  const codes = field.separator && field.choices?.map(({ value }) => value).join(', ');
  const rule = field.names ? `A key, or words to find in ${field.names.file}` : ruleText(field);
  return (
    <div class={isWide ? 'field wide' : 'field'}>
      <div class="label">
        <label for={id}>{field.label}</label>
        {field.optional && <small>optional</small>}
      </div>
      <Control {...props} id={id} />
      <p id={`${id}-note`} class={error ? 'note error' : 'note'} role={error ? 'alert' : undefined}>
        {error ?? field.doc ?? [codes, rule].filter(Boolean).join('. ')}
      </p>
    </div>
  );
}

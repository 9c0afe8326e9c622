/** The control that suits one value of a field's type. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { parseIsoDate } from '../../runtime/values/dates.js';
import type { FieldOutline } from '../../runtime/views/outline-views.js';
import { useLibrary } from '../shell/library.js';
import { commonWords } from '../words/common.js';
import { formWords as words } from '../words/forms.js';
import { localWeekdayAndDate } from '../words/locale.js';
import { Combobox, type BoxAttributes, type HowEntered, type Suggestion } from './combobox.js';
import { typedDate } from './inputs.js';
import { datetimeChoices, dayChoices, timeChoices } from './moment-choices.js';
import { RecordPicker } from './record-picker.js';

export interface ControlProps {
  readonly box: BoxAttributes;
  readonly field: FieldOutline;
  readonly value: string;
  /** Of a field that names a record: the keys that come before it. */
  readonly under?: readonly string[];
  /** The value was typed, and not chosen from a list. */
  readonly isTyped?: boolean;
  /** The days to offer, in place of the next few weeks. */
  readonly days?: readonly string[];
  onChange(value: string, how: HowEntered): void;
}

/** Text that is longer than this, or has several lines, gets a taller box. */
const longestOnOneLine = 160;

export function choicesOf({ kind, choices }: FieldOutline): FieldOutline['choices'] {
  if (kind !== 'flag') return choices;
  return [
    { value: 'yes', meaning: commonWords.yes },
    { value: 'no', meaning: commonWords.no },
  ];
}

function ChoiceControl({ box: { placeholder, ...box }, field, value, onChange }: ControlProps): VNode {
  const choices = choicesOf(field) ?? [];
  const spelling = field.kind === 'flag' ? { true: 'yes', false: 'no' }[String(placeholder)] : undefined;
  const preset = choices.find((choice) => choice.value === (spelling ?? placeholder))?.meaning ?? placeholder;
  return (
    <select {...box} value={value} onChange={(event) => onChange(event.currentTarget.value, 'chosen')}>
      <option value="">{preset ? `(${preset})` : ''}</option>
      {choices.map(({ value: code, meaning }) => (
        <option key={code} value={code}>
          {meaning || code}
        </option>
      ))}
    </select>
  );
}

function MomentControl({ box, field, value, days, onChange }: ControlProps): VNode {
  const { today } = useLibrary().outline;
  const { kind, picture, range } = field;
  const day = kind === 'date' && !picture ? typedDate(value.trim(), today) : value.slice(0, 10);
  const hint = kind === 'date' ? words.chooseDay : kind === 'time' ? words.chooseTime : words.chooseMoment;
  async function suggest(typed: string): Promise<Suggestion[]> {
    if (kind === 'date') return dayChoices(typed, today, days);
    return kind === 'time' ? timeChoices(typed, range) : datetimeChoices(typed, today);
  }
  return (
    <Combobox
      box={{ ...box, placeholder: box.placeholder === 'today' ? words.today : (box.placeholder ?? hint) }}
      value={value}
      context={[today, days]}
      meaning={parseIsoDate(day) === undefined ? undefined : localWeekdayAndDate(day)}
      takesBest
      suggest={suggest}
      onType={(text) => onChange(text, 'typed')}
      onChoose={(text) => onChange(text, 'chosen')}
    />
  );
}

function TextControl({ box, field, value, onChange }: ControlProps): VNode {
  const [isTall] = useState(value.length > longestOnOneLine || value.includes('\n'));
  const shared = {
    ...box,
    value,
    dir: 'auto',
    onInput: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value, 'typed'),
  } as const;
  if (field.isHidden) return <input {...shared} type="password" autocomplete="new-password" />;
  return isTall ? <textarea {...shared} rows={4} /> : <input {...shared} type="text" autocomplete="off" />;
}

export function Control(props: ControlProps): VNode {
  const { box, field, under = [] } = props;
  if (field.names) {
    const hinted = { ...box, placeholder: box.placeholder ?? words.pickerHint };
    return <RecordPicker {...props} box={hinted} file={field.names.file} under={under} />;
  }
  if (choicesOf(field)) return <ChoiceControl {...props} />;
  const isMoment = field.kind === 'date' || field.kind === 'time' || field.kind === 'datetime';
  return isMoment ? <MomentControl {...props} /> : <TextControl {...props} />;
}

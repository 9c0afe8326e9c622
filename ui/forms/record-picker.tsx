/** A box for a record's key, in which the record can be found by anything that it holds. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ShownRecord } from '../../runtime/views/views.js';
import { useAnswer } from '../parts/use-answer.js';
import { fullPage } from '../shell/full-page.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed, labelIn } from '../shell/outline.js';
import { recordFacts } from '../shell/record-text.js';
import { formWords as words } from '../words/forms.js';
import {
  afterPause,
  Combobox,
  SuggestionText,
  type BoxAttributes,
  type HowEntered,
  type Suggestion,
} from './combobox.js';
import { meaningOf, recordOf, type KeyMeaning, type TypedKey } from './typed-keys.js';

const suggestionsShown = 20;
const pagesSearched = 4;

interface PickerProps extends TypedKey {
  readonly box: BoxAttributes;
  /** The value was typed, so it may have been meant as a title. */
  readonly isTyped?: boolean;
  onChange(value: string, how: HowEntered): void;
}

export function RecordPicker({ box, file, under, value, isTyped, onChange }: PickerProps): VNode {
  const { views, outline } = useLibrary();
  const [isEditing, setEditing] = useState(false);
  const { fields, keys = [] } = fileNamed(outline, file) ?? {};
  const isLastKey = keys.length === under.length + 1;
  const key = { file, under, value: value.trim() };

  const isFinished = isTyped && !isEditing;
  const asked = useAnswer([key, isFinished], async (signal): Promise<KeyMeaning> => {
    if (isFinished) return meaningOf(views, outline, key);
    if (isEditing) await afterPause(signal);
    return { record: isLastKey ? await recordOf(views, key) : undefined };
  });
  const { record, choices = [] } = asked.busy ? {} : (asked.value ?? {});

  function suggestionFor(one: ShownRecord, _: number, all: readonly ShownRecord[]): Suggestion {
    const own = one.keys[under.length];
    if (!isLastKey) return { value: own, label: own };
    const aside = `${labelIn(fields, keys[under.length])} ${own}`;
    return { value: own, label: one.label || own, aside, detail: recordFacts(outline, one, all) };
  }

  async function suggest(search: string, signal: AbortSignal): Promise<Suggestion[]> {
    if (search !== '') await afterPause(signal);
    const { records } = await fullPage(views, { file, under, search, limit: suggestionsShown }, pagesSearched, signal);
    const suggestions = records.filter((one) => one.keys.length > 0).map(suggestionFor);
    return [...new Map(suggestions.map((one) => [one.value, one])).values()];
  }

  function enter(text: string, how: HowEntered): void {
    setEditing(how === 'typed');
    onChange(text, how);
    if (how === 'clarified') document.getElementById(box.id)?.focus();
  }

  const meanings = choices.map(suggestionFor);
  return (
    <div class="record-picker">
      <Combobox
        box={box}
        value={value}
        context={[file, under]}
        meaning={record?.label}
        suggest={suggest}
        onType={(text) => enter(text, 'typed')}
        onChoose={(text) => enter(text, 'chosen')}
        onLeave={() => setEditing(false)}
      />
      {meanings.length > 0 && (
        <div class="namesakes" role="group" aria-label={words.which}>
          <strong role="status">{words.which}</strong>
          {meanings.map((meaning) => (
            <button key={meaning.value} type="button" onClick={() => enter(meaning.value, 'clarified')}>
              <SuggestionText {...meaning} />
            </button>
          ))}
          {meanings.every((meaning) => meaning.value !== key.value) && (
            <button type="button" class="quiet" onClick={() => enter(key.value, 'clarified')}>
              {words.asTyped(key.value)}
            </button>
          )}
        </div>
      )}
    </div>
  );
}

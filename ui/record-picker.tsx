/** A box for a record's key, in which the record can be found by anything that it holds. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Outline } from '../runtime/views/outline-views.js';
import type { ShownRecord, Views } from '../runtime/views/views.js';
import { Combobox, type ComboboxProps, type ComboboxChoice } from './combobox.js';
import { fileNamed, labelIn, useShared } from './context.js';
import { fullPage } from './full-page.js';
import { useAnswer } from './parts/use-answer.js';

const suggestionsShown = 30;
const pagesSearched = 4;
const namesakesShown = 5;

/** `value` is the key that comes after the keys `under`. */
interface TypedKey {
  readonly file: string;
  readonly under: readonly string[];
  readonly value: string;
}

export async function recordAt(views: Views, file: string, keys: readonly string[]): Promise<ShownRecord | undefined> {
  return (await views.records({ file, under: keys, limit: 1 })).records.at(0);
}

async function findNamesakes(views: Views, { file, under, value }: TypedKey): Promise<ShownRecord[]> {
  const query = { file, under, search: value, byName: true, limit: namesakesShown };
  const { records } = await fullPage(views, query, Infinity);
  const keyed = records.length > 0 ? await recordAt(views, file, [...under, value]) : undefined;
  return records.filter((record) => record.id !== keyed?.id && record.keys.length > 0);
}

/** A box and its form ask the same question, and share one search. There is a new outline whenever records may differ. */
const searches = new WeakMap<Outline, Map<string, Promise<ShownRecord[]>>>();

/** The other records that a typed key could mean, because their title or name has it as a word. */
export async function namesakesOf(views: Views, outline: Outline, key: TypedKey): Promise<ShownRecord[]> {
  const { knownBy, keys = [] } = fileNamed(outline, key.file) ?? {};
  if (!knownBy || keys.length !== key.under.length + 1 || key.value.trim() === '') return [];
  const started = searches.get(outline) ?? new Map<string, Promise<ShownRecord[]>>();
  const question = JSON.stringify([key.file, key.under, key.value]);
  const search = started.get(question) ?? findNamesakes(views, key);
  searches.set(outline, started.set(question, search));
  search.catch(() => started.delete(question));
  return search;
}

interface PickerProps extends Omit<ComboboxProps, 'suggest' | 'onLeave'>, TypedKey {
  /** The value was typed, so it may have been meant as a title. */
  readonly isTyped?: boolean;
}

export function RecordPicker(props: PickerProps): VNode {
  const { views, outline, revision } = useShared();
  const { file, under, value, isTyped, input, onChange } = props;
  const [isEditing, setEditing] = useState(false);
  const isLastKey = fileNamed(outline, file)?.keys.length === under.length + 1;
  const named = useAnswer([revision, file, under, value], () =>
    isLastKey && value ? recordAt(views, file, [...under, value]) : undefined,
  );
  // A form that finds fault with the value has been sent, so the typing is over.
  const isFaulted = input?.['aria-invalid'] === true;
  useEffect(() => void (isFaulted && setEditing(false)), [isFaulted]);
  const isFinished = isTyped && !isEditing;
  const others = useAnswer([file, under, value, isFinished], () =>
    isFinished ? namesakesOf(views, outline, { file, under, value }) : undefined,
  );

  async function suggest(search: string, signal: AbortSignal): Promise<ComboboxChoice[]> {
    const { records } = await fullPage(views, { file, under, search, limit: suggestionsShown }, pagesSearched, signal);
    const labels = new Map(records.map(({ keys, label }) => [keys.at(under.length), isLastKey ? label : '']));
    return [...labels].flatMap(([key, label]) => (key === undefined ? [] : [{ value: key, label }]));
  }

  function clarify(key: string): void {
    onChange(key, 'clarified');
    document.getElementById(props.id)?.focus();
  }

  const { fields, keys: keyNames = [] } = fileNamed(outline, file) ?? {};
  const keyLabel = labelIn(fields, keyNames.at(-1) ?? '');
  const label = named.busy ? undefined : named.value?.label;
  const namesakes = others.busy ? [] : (others.value ?? []);
  const meanings: ComboboxChoice[] = [
    { value: value.trim(), label: named.value ? named.value.label : 'as typed, which is no record’s key' },
    ...namesakes.map((record) => ({ value: record.keys[under.length], label: record.label })),
  ];
  return (
    <div class="record-picker">
      <Combobox
        {...props}
        context={[revision, file, under]}
        meaning={namesakes.length > 0 ? undefined : label}
        suggest={suggest}
        onChange={(text, entry) => {
          setEditing(entry === 'typed');
          onChange(text, entry);
        }}
        onLeave={() => setEditing(false)}
      />
      {namesakes.length > 0 && (
        <div class="namesakes" role="group" aria-label="Which do you mean?">
          <strong role="status">Which do you mean?</strong>
          {meanings.map((meaning) => (
            <button key={meaning.value} type="button" onClick={() => clarify(meaning.value)}>
              <span class="quiet">
                {keyLabel} {meaning.value}:
              </span>{' '}
              {meaning.label}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

/** The box that is always at hand. It takes a scan, some words, or the name of a page. */
import type { TargetedKeyboardEvent, VNode } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { ShownRecord } from '../../runtime/views/views.js';
import { afterPause, SuggestionText, type Suggestion } from '../forms/combobox.js';
import { namesakesOf, scannedRecords } from '../forms/typed-keys.js';
import { Icon } from '../parts/icons.js';
import { useAnswer } from '../parts/use-answer.js';
import { addresses } from '../shell/addresses.js';
import { useKey, useScans } from '../shell/keyboard.js';
import { useLibrary } from '../shell/library.js';
import type { NavigationEntry } from '../shell/navigation.js';
import { labelIn } from '../shell/outline.js';
import { recordFacts, recordName } from '../shell/record-text.js';
import { useRouter } from '../shell/router.js';
import { findingWords as words } from '../words/finding.js';

const boxKey = 'F2';
const pagesSuggested = 4;
const recordsOfEachFile = 4;

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

function pagesFor(entries: readonly NavigationEntry[], text: string): NavigationEntry[] {
  const typed = wordsOf(text);
  const fits = ({ label }: NavigationEntry): boolean =>
    typed.every((word) => wordsOf(label).some((own) => own.startsWith(word)));
  return typed.length > 0 ? entries.filter(fits) : [];
}

export function OneBox({ entries }: { entries: readonly NavigationEntry[] }): VNode {
  const { views, outline } = useLibrary();
  const { go } = useRouter();
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState('');
  const [isOpen, setOpen] = useState(false);
  /** The address of the suggestion that the arrows have reached. Late suggestions cannot move it. */
  const [active, setActive] = useState<string>();
  const queue = useRef(Promise.resolve());
  const wanted = text.trim();

  const found = useAnswer(wanted, async (signal): Promise<ShownRecord[]> => {
    if (wanted === '') return [];
    await afterPause(signal);
    const query = { text: wanted, limit: recordsOfEachFile };
    const [identified, groups] = await Promise.all([views.identify(query), views.find(query)]);
    const records = [...identified.map(({ record }) => record), ...groups.flatMap((group) => group.records)];
    return [...new Map(records.map((record) => [record.id, record])).values()];
  });
  const records = (found.value ?? []).filter(({ keys }) => keys.length > 0);
  const options: Suggestion[] = [
    ...pagesFor(entries, wanted)
      .slice(0, pagesSuggested)
      .map(({ to, label, group }) => ({ value: to, label, aside: group ?? words.page })),
    ...records.map((record) => ({
      value: addresses.record(record),
      label: recordName(outline, record),
      aside: labelIn(outline.files, record.file),
      detail: recordFacts(outline, record, records),
    })),
    { value: addresses.search(wanted), label: words.searchFor(wanted) },
  ];
  const isShown = isOpen && wanted !== '';
  const place = isShown ? options.findIndex(({ value }) => value === active) : -1;
  useEffect(() => document.getElementById(`${id}-${place}`)?.scrollIntoView({ block: 'nearest' }), [place]);

  function enter(typed: string): void {
    setText(typed);
    setOpen(true);
    setActive(undefined);
  }

  /** The box is emptied at once, since the next scan may be on its way. */
  function empty(): void {
    input.current!.value = '';
    enter('');
  }

  async function soleRecord(scanned: string): Promise<ShownRecord | undefined> {
    const picked = await scannedRecords(views, scanned);
    const isSole = picked.length === 1 && (await namesakesOf(views, outline, picked[0], scanned)).length === 0;
    return isSole ? picked[0] : undefined;
  }

  /** Scans are followed in the order in which they were made, so Back finds each of them. */
  function follow(scanned: string): void {
    const page = entries.find(({ label }) => label.toLowerCase() === scanned.toLowerCase());
    queue.current = queue.current.then(async () => {
      // The page of results tells of any failure, and has the text in its address.
      const record = await soleRecord(scanned).catch(() => undefined);
      go(record ? addresses.record(record) : (page?.to ?? addresses.search(scanned)));
    });
  }

  function choose(to: string): void {
    empty();
    go(to);
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLInputElement>): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const typed = event.currentTarget.value.trim();
    if (event.isComposing) return;
    if (step) {
      setOpen(true);
      setActive(options[Math.min(place + step, options.length - 1)]?.value);
    } else if (event.key === 'Escape') {
      empty();
    } else if (event.key === 'Enter' && place >= 0) {
      choose(options[place].value);
    } else if (event.key === 'Enter' && typed !== '') {
      empty();
      follow(typed);
    } else {
      return;
    }
    event.preventDefault();
  }

  function aim(): void {
    input.current?.focus();
    input.current?.select();
  }
  useKey(boxKey, aim);
  useKey('Control+k', aim);
  useScans(
    {
      aim,
      take(scanned) {
        follow(scanned);
        return true;
      },
    },
    'box',
  );

  return (
    <div class="one-box" role="search">
      <Icon name="search" />
      <input
        ref={input}
        type="text"
        role="combobox"
        autocomplete="off"
        autocapitalize="off"
        enterkeyhint="search"
        spellcheck={false}
        placeholder={words.hint}
        aria-label={words.box}
        aria-autocomplete="list"
        aria-expanded={isShown}
        aria-controls={id}
        aria-activedescendant={place >= 0 ? `${id}-${place}` : undefined}
        value={text}
        onInput={(event) => enter(event.currentTarget.value)}
        onFocus={() => setOpen(true)}
        onBlur={() => setOpen(false)}
        onKeyDown={onKeyDown}
      />
      <kbd>{boxKey}</kbd>
      <ul
        id={id}
        role="listbox"
        aria-label={words.suggestions}
        hidden={!isShown}
        tabIndex={-1}
        onMouseDown={(event) => event.preventDefault()}
      >
        {isShown &&
          options.map((option, at) => (
            <li
              key={option.value}
              id={`${id}-${at}`}
              role="option"
              aria-selected={at === place}
              onClick={() => choose(option.value)}
            >
              <SuggestionText {...option} />
            </li>
          ))}
      </ul>
    </div>
  );
}

/** Entries of the history, with the latest first. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { HistoryQuestion, PastChange, PastEntry, PastPage } from '../../runtime/views/history-views.js';
import type { FieldOutline, Outline } from '../../runtime/views/outline-views.js';
import type { RecordAddress, ShownRecord, Views } from '../../runtime/views/views.js';
import { ownValue } from '../parts/own-value.js';
import { Notice } from '../parts/parts.js';
import { addresses } from '../shell/addresses.js';
import { useAnnounce } from '../shell/announcing.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed, labelIn, named, tasksOf } from '../shell/outline.js';
import { keyText, recordFacts } from '../shell/record-text.js';
import { Link } from '../shell/router.js';
import { useFollowed } from '../shell/use-followed.js';
import { historyWords as words } from '../words/history.js';
import { localDatetime } from '../words/locale.js';
import { valueText } from '../words/values.js';
import { UndoButton } from '../shell/undo-button.js';

const changesShown = 6;

function titleOf(outline: Outline, { run, undoes }: PastEntry): string {
  if (undoes !== undefined) return words.undoOf(undoes);
  return named(tasksOf(outline), run)?.label ?? words.runs.get(run.slice(run.lastIndexOf('.') + 1)) ?? run;
}

function shownValue({ links, values }: ShownRecord, field: FieldOutline): string {
  const names = ownValue(links, field.name)?.map(({ label }) => label);
  return names?.every(Boolean) ? names.join('; ') : valueText(ownValue(values, field.name), field);
}

function Alterations({ before, after }: Required<PastChange>): VNode {
  const { fields = [] } = fileNamed(useLibrary().outline, after.file) ?? {};
  const held = ({ values }: ShownRecord, { name }: FieldOutline): string => JSON.stringify(ownValue(values, name));
  return (
    <>
      {fields
        .filter((field) => held(before, field) !== held(after, field))
        .map((field) => (
          <p key={field.name}>
            {field.label}: <del>{shownValue(before, field) || words.nothing}</del> →{' '}
            <ins>{shownValue(after, field) || words.nothing}</ins>
          </p>
        ))}
    </>
  );
}

/** `subject` is the id of the record whose page this is, which need not be named again. */
function ChangeLine({ change: { before, after }, subject }: { change: PastChange; subject?: string }): VNode | null {
  const { outline } = useLibrary();
  const record = after ?? before;
  if (!record) return null;
  const how = before && after ? 'changed' : after ? 'added' : 'deleted';
  const name = record.label || keyText(record);
  const isSubject = record.id === subject;
  return (
    <li>
      {!(isSubject && how === 'changed') && (
        <p>
          <span class={`badge ${how}`}>{words.how[how]}</span> {labelIn(outline.files, record.file)}:{' '}
          {after && !isSubject && record.keys.length > 0 ? <Link to={addresses.record(record)}>{name}</Link> : name}
        </p>
      )}
      <div class="quiet">
        {before && after ? <Alterations before={before} after={after} /> : recordFacts(outline, record)}
      </div>
    </li>
  );
}

function Entry({ entry, subject }: { entry: PastEntry; subject?: string }): VNode {
  const { outline } = useLibrary();
  const announce = useAnnounce();
  const { number, time, who, changes, summary, note, undoneBy, partlyForgotten } = entry;
  const others = (entry.otherChanges ?? 0) + Math.max(changes.length - changesShown, 0);
  const canBeUndone = changes.length > 0 && !summary && undoneBy === undefined && !partlyForgotten;
  return (
    <li class="entry">
      <p class="heading">
        <strong>{titleOf(outline, entry)}</strong>{' '}
        {undoneBy !== undefined && <span class="badge wary">{words.wasUndone}</span>}{' '}
        <span class="quiet">
          {[localDatetime(time), who && words.by(who), words.number(number)].filter(Boolean).join(' · ')}
        </span>
      </p>
      {canBeUndone && <UndoButton entry={number} unseen={others} onUndone={() => announce({ text: words.undone })} />}
      <ul>
        {note && (
          <li class="quiet note" title={note}>
            {note}
          </li>
        )}
        {summary?.map(({ file, records }) => (
          <li key={file}>{words.summary(labelIn(outline.files, file), records)}</li>
        ))}
        {changes.slice(0, changesShown).map((change, at) => (
          <ChangeLine key={at} change={change} subject={subject} />
        ))}
        {others > 0 && <li class="quiet">{words.others(others)}</li>}
      </ul>
    </li>
  );
}

async function firstPages(views: Views, question: HistoryQuestion, pages: number): Promise<PastPage> {
  let { entries, next } = await views.history(question);
  for (let read = 1; read < pages && next !== undefined; read++) {
    const more = await views.history({ ...question, before: next });
    entries = [...entries, ...more.entries];
    next = more.next;
  }
  return { entries, next };
}

export function HistoryList({
  record,
  pageSize,
}: {
  record?: RecordAddress & { readonly id?: string };
  pageSize: number;
}): VNode {
  const { views } = useLibrary();
  const [pages, setPages] = useState(1);
  const question = { file: record?.file, keys: record?.keys, limit: pageSize };
  const { value, error, busy } = useFollowed([question, pages], () => firstPages(views, question, pages));
  if (error) return <Notice tone="bad">{error}</Notice>;
  return (
    <ol class="card rows history" aria-busy={busy}>
      {value?.entries.map((entry) => (
        <Entry key={entry.number} entry={entry} subject={record?.id} />
      ))}
      {value?.entries.length === 0 && value.next === undefined && <li class="quiet">{words.none}</li>}
      {value?.next !== undefined && (
        <li>
          <button type="button" class="link" onClick={() => setPages(pages + 1)}>
            {words.earlier}
          </button>
        </li>
      )}
    </ol>
  );
}

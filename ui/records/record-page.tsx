/** One record: its fields, what can be done with it, what refers to it, its timeline and its history. */
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { FileOutline } from '../../runtime/views/outline-views.js';
import type { ShownMarc, ShownRecord } from '../../runtime/views/views.js';
import { HistoryList } from '../history/history-list.js';
import { Icon } from '../parts/icons.js';
import { PageHead } from '../parts/page-head.js';
import { Empty, Notice } from '../parts/parts.js';
import { addresses } from '../shell/addresses.js';
import { useKept, useRedraw } from '../shell/kept.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed, maintenanceOf } from '../shell/outline.js';
import { keyBeside, recordName } from '../shell/record-text.js';
import { Link } from '../shell/router.js';
import { useFollowed } from '../shell/use-followed.js';
import { TitleTimeline } from '../timeline/title-timeline.js';
import { commonWords } from '../words/common.js';
import { historyWords } from '../words/history.js';
import { recordWords as words } from '../words/records.js';
import { Draft } from './draft.js';
import { MarcRecord } from './marc-record.js';
import { DeleteButton, RecordTasks } from './record-actions.js';
import { RecordEditor } from './record-editor.js';
import { RecordFields } from './record-fields.js';
import { Referring } from './referring.js';
import { editedFields } from './saving.js';

/** A record that has this one's keys and refers to it, such as a copy's loan. */
function Companion({ record }: { record: ShownRecord }): VNode | null {
  const file = fileNamed(useLibrary().outline, record.file);
  if (!file) return null;
  return (
    <section class="referring" aria-label={file.label}>
      <div class="toolbar">
        <h2>{file.label}</h2>
        <Link class="last" to={addresses.record(record)}>
          {words.open}
        </Link>
      </div>
      <div class="card stack">
        <RecordFields file={file} record={record} omitted={file.keys} />
      </div>
    </section>
  );
}

interface ShownProps {
  readonly file: FileOutline;
  readonly record: ShownRecord;
  readonly marc?: ShownMarc;
  readonly draft: Draft;
  readonly isDeleted: boolean;
}

function ShownRecordPage({ file, record: read, marc, draft, isDeleted }: ShownProps): VNode {
  const { outline } = useLibrary();
  const redraw = useRedraw();
  const [start, setStart] = useState<string>();
  /** What a save has just made of the record. It is shown until the record is next read. */
  const [saved, setSaved] = useState<{ readonly from: ShownRecord; readonly to: ShownRecord }>();
  const record = saved?.from === read ? { ...read, ...saved.to } : read;
  const editButton = useRef<HTMLButtonElement>(null);
  const change = maintenanceOf(outline, file.name, 'change');
  const canEdit = change !== undefined && editedFields(file, change).length > 0;
  const referrers = file.referrers.filter(({ isOneToOne }) => !isOneToOne);
  const { companions = [] } = record;
  const hasRelations = referrers.length + companions.length > 0 || file.booked || marc !== undefined;

  function edit(field?: string): void {
    draft.isOpen = canEdit;
    setStart(field);
    redraw();
  }

  function stopEditing(): void {
    draft.close();
    redraw();
    editButton.current?.focus();
  }

  return (
    <>
      <PageHead
        title={recordName(outline, record)}
        above={
          <>
            <Link to={addresses.table(file.name)}>{file.label}</Link> {keyBeside(record)}
          </>
        }
      >
        {canEdit && (
          <button ref={editButton} type="button" aria-pressed={draft.isOpen} onClick={() => edit()}>
            <Icon name="edit" /> {words.edit}
          </button>
        )}
        {!isDeleted && <DeleteButton file={file} record={record} />}
      </PageHead>
      {isDeleted ? <Notice tone="bad">{words.deletedMeanwhile}</Notice> : <RecordTasks record={record} />}
      <div class={`record${hasRelations ? ' with-relations' : ''}${draft.isOpen ? ' editing' : ''}`}>
        <section class="own card stack" aria-label={words.details}>
          {draft.isOpen && change ? (
            <RecordEditor
              file={file}
              change={change}
              record={record}
              draft={draft}
              start={start}
              onSaved={(to) => setSaved({ from: read, to })}
              onClose={stopEditing}
            />
          ) : (
            <RecordFields file={file} record={record} onEdit={edit} />
          )}
        </section>
        {hasRelations && (
          <div class="relations stack">
            {file.booked && !isDeleted && <TitleTimeline record={record} />}
            {companions.map((companion) => (
              <Companion key={companion.id} record={companion} />
            ))}
            {referrers.map((referrer) => (
              <Referring key={`${referrer.file} ${referrer.fields}`} record={record} referrer={referrer} />
            ))}
            {marc && <MarcRecord marc={marc} />}
          </div>
        )}
        {outline.maySeeHistory && (
          <section class="past" aria-label={historyWords.title}>
            <h2>{historyWords.title}</h2>
            <HistoryList record={record} pageSize={5} />
          </section>
        )}
      </div>
    </>
  );
}

export function RecordPage({ file, keys }: { file: FileOutline; keys: readonly string[] }): VNode {
  const { views, outline } = useLibrary();
  const address = { file: file.name, keys };
  const { value, error } = useFollowed(address, () => views.record(address));
  const draft = useKept(addresses.record(address), () => new Draft());
  const lastSeen = useRef<ShownRecord>(undefined);
  lastSeen.current = value?.record ?? lastSeen.current;
  const record = value?.record ?? (draft.isOpen ? lastSeen.current : undefined);
  if (record)
    return (
      <ShownRecordPage
        file={file}
        record={record}
        marc={value?.marc}
        draft={draft}
        isDeleted={!!value && !value.record}
      />
    );
  if (error) return <Notice tone="bad">{error}</Notice>;
  if (!value) return <Empty title={commonWords.loading} />;
  return (
    <>
      <PageHead
        above={
          <>
            <Link to={addresses.table(file.name)}>{file.label}</Link> {keys.join('/')}
          </>
        }
        title={words.missing}
        about={words.missingAdvice}
      />
      {outline.maySeeHistory && keys.length === file.keys.length && <HistoryList record={address} pageSize={5} />}
    </>
  );
}

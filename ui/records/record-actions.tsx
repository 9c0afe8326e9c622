/** The buttons for what can be done with a record. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FileOutline } from '../../runtime/views/outline-views.js';
import type { ShownRecord } from '../../runtime/views/views.js';
import { DeleteDialog } from './delete-dialog.js';
import { lossOf } from './losses.js';
import { filledBy } from '../forms/inputs.js';
import { Icon } from '../parts/icons.js';
import { addresses } from '../shell/addresses.js';
import { useAnnounce } from '../shell/announcing.js';
import { useLibrary } from '../shell/library.js';
import { maintenanceOf, tasksOf } from '../shell/outline.js';
import { recordName } from '../shell/record-text.js';
import { Link, useRouter } from '../shell/router.js';
import { useSending } from '../shell/use-sending.js';
import { recordWords as words } from '../words/records.js';

/** The tasks and reports that take this record, each with it filled in. */
export function RecordTasks({ record }: { record: ShownRecord }): VNode | null {
  const { outline } = useLibrary();
  const tasks = tasksOf(outline).flatMap(({ name, label, takes }) => {
    const inputs = filledBy(takes, record);
    return inputs ? [{ label, to: addresses.task(name, inputs), isReport: false }] : [];
  });
  const reports = outline.reports.flatMap(({ name, label, takes }) => {
    const inputs = filledBy(takes, record);
    return inputs ? [{ label, to: addresses.report(name, inputs), isReport: true }] : [];
  });
  if (tasks.length + reports.length === 0) return null;
  return (
    <div class="toolbar" role="group" aria-label={words.actions}>
      {[...tasks, ...reports].map(({ label, to, isReport }) => (
        <Link key={to} class={isReport ? 'button' : 'button task'} to={to}>
          {isReport && <Icon name="print" />} {label}
        </Link>
      ))}
    </div>
  );
}

export function DeleteButton({ file, record }: { file: FileOutline; record: ShownRecord }): VNode | null {
  const { views, outline } = useLibrary();
  const { go } = useRouter();
  const announce = useAnnounce();
  const { send, isBusy, failure } = useSending();
  const [isAsking, setAsking] = useState(false);
  const deletion = maintenanceOf(outline, file.name, 'delete');
  if (!deletion) return null;

  const decide = async (goesAhead: boolean): Promise<void> => {
    setAsking(false);
    if (!goesAhead) return;
    const request = {
      name: deletion.name,
      with: Object.fromEntries(file.keys.map((key, at) => [key, record.keys[at]])),
    };
    const ran = await send(request, (requestId) => views.run({ ...request, requestId }));
    if (!ran) return;
    if (!ran.answer.ok) return announce({ text: `${words.notDeleted} ${ran.answer.message}`, isBad: true });
    announce({ text: words.deleted(recordName(outline, record)), entry: ran.entry });
    go(record.header ? addresses.record(record.header) : addresses.table(file.name));
  };

  return (
    <>
      {failure && (
        <p class="undo-refusal" role="alert">
          {failure}
        </p>
      )}
      <button type="button" class="plain" aria-busy={isBusy} onClick={() => setAsking(true)}>
        <Icon name="remove" /> {words.delete}
      </button>
      {isAsking && <DeleteDialog losses={[lossOf(outline, record)]} onDecide={decide} />}
    </>
  );
}

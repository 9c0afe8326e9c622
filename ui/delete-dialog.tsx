/** The question that is asked before a transaction deletes anything. */
import type { VNode } from 'preact';
import type { Deletion, Outline, TransactionOutline } from '../runtime/views/outline-views.js';
import type { Views } from '../runtime/views/views.js';
import { fileNamed } from './context.js';
import { Dialog } from './parts/dialog.js';
import { recordAt } from './record-picker.js';

/** What would be deleted, in words. */
export interface Loss {
  readonly name: string;
  readonly details: readonly string[];
}

/** Names each record by its keys and its title. One that the steps work out is told by the inputs that lead to it. */
export function lossesOf(
  views: Views,
  outline: Outline,
  transaction: TransactionOutline,
  valueOf: (input: string) => string,
): Promise<Loss[]> {
  /** `member 3: Hilltop Day Centre`, for each of the inputs that has a value. */
  async function described(inputs: TransactionOutline['inputs'], read: (name: string) => string): Promise<string[]> {
    const lines = inputs
      .filter(({ name }) => read(name) !== '')
      .map(async ({ name, label, names }) => {
        const keys = names && [...names.after, name].map(read);
        const isWholeKey = keys && keys.length === fileNamed(outline, names.file)?.keys.length;
        const record = isWholeKey ? await recordAt(views, names.file, keys) : undefined;
        return [`${label} ${read(name)}`, record?.label].filter(Boolean).join(': ');
      });
    return Promise.all(lines);
  }

  async function lossOf({ file: fileName, keys: keyInputs }: Deletion): Promise<Loss> {
    const file = fileNamed(outline, fileName);
    const keys = keyInputs?.map(valueOf);
    if (!file || !keys?.every(Boolean)) {
      const details = await described(transaction.inputs, valueOf);
      return { name: `${file ? `Records of ${file.label}` : 'Records'} that ${transaction.label} finds`, details };
    }
    const record = await recordAt(views, file.name, keys);
    const name = `${file.label} ${keys.join('/')}`;
    if (!record) return { name, details: ['There is no such record.'] };
    if (!file.header) return { name: [name, record.label].filter(Boolean).join(': '), details: [] };

    // A detail has no title of its own, so it is told by its header, its first date and the records that it names.
    const header = fileNamed(outline, file.header);
    const owner = header && (await recordAt(views, header.name, keys.slice(0, header.keys.length)));
    const values = new Map(Object.entries(record.values));
    const dates = file.fields.filter(({ kind }) => kind === 'date').slice(0, 1);
    const references = file.fields.filter(({ names }) => names);
    const details = await described([...dates, ...references], (field) => String(values.get(field) ?? ''));
    return { name: [name, owner?.label].filter(Boolean).join(': '), details };
  }

  return Promise.all(transaction.deletes.map(lossOf));
}

interface DeleteDialogProps {
  readonly transaction: TransactionOutline;
  readonly losses: readonly Loss[];
  onDelete(): void;
  onClose(): void;
}

export function DeleteDialog({ transaction, losses, onDelete, onClose }: DeleteDialogProps): VNode {
  const isMaintenance = transaction.code === undefined;
  return (
    <Dialog title={isMaintenance ? 'Delete this record?' : `Run ${transaction.label}?`} onClose={onClose}>
      <p>{isMaintenance ? 'This cannot be undone.' : 'It can delete the following, which cannot be undone.'}</p>
      {losses.map(({ name, details }, at) => (
        <div key={at} class="loss">
          <strong>{name}</strong>
          {details.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </div>
      ))}
      <div class="toolbar">
        {/* This button comes first, and so has the focus: a second Enter deletes nothing. */}
        <button type="button" onClick={onClose}>
          Go back
        </button>
        {/* The dialog may open under the pointer, between the two clicks of a double click on Run. */}
        <button type="button" class="danger last" onClick={({ detail: clicks }) => clicks < 2 && onDelete()}>
          {isMaintenance ? 'Delete' : 'Run and delete'}
        </button>
      </div>
    </Dialog>
  );
}

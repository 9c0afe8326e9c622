import type { VNode } from 'preact';
import { Dialog } from '../parts/dialog.js';
import { useLibrary } from '../shell/library.js';
import { deletingWords as words } from '../words/counter.js';
import type { Loss } from './losses.js';

interface DeleteDialogProps {
  /** The label of the task that deletes, unless the record is simply being deleted. */
  readonly task?: string;
  readonly losses: readonly Loss[];
  onDecide(goesAhead: boolean): void;
}

/** The question that is asked before anything is deleted. */
export function DeleteDialog({ task, losses, onDecide }: DeleteDialogProps): VNode {
  const { mayUndo } = useLibrary().outline;
  return (
    <Dialog title={task ? words.taskTitle(task) : words.title} onClose={() => onDecide(false)}>
      <p>
        {task && words.taskWarning} {mayUndo ? words.undoable : words.final}
      </p>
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
        <button type="button" onClick={() => onDecide(false)}>
          {words.goBack}
        </button>
        {/* The dialog may open under the pointer, between the two clicks of a double click. */}
        <button type="button" class="danger last" onClick={({ detail: clicks }) => clicks < 2 && onDecide(true)}>
          {task ? words.goAhead : words.delete}
        </button>
      </div>
    </Dialog>
  );
}

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog } from '../parts/dialog.js';
import { Icon } from '../parts/icons.js';
import { useLibrary } from './library.js';
import { useSending } from './use-sending.js';
import { commonWords } from '../words/common.js';
import { historyWords as words } from '../words/history.js';

interface UndoButtonProps {
  readonly entry: number;
  /** How many records it changed besides those in sight. If there are any, the user is asked first. */
  readonly unseen?: number;
  onUndone(): void;
}

/** Draws nothing for a caller who may not undo. */
export function UndoButton({ entry, unseen = 0, onUndone }: UndoButtonProps): VNode | null {
  const { views, outline } = useLibrary();
  const { send, isBusy, failure } = useSending();
  const [refusal, setRefusal] = useState<string>();
  const [isAsking, setAsking] = useState(false);
  if (!outline.mayUndo) return null;

  async function undo(): Promise<void> {
    setAsking(false);
    const answer = (await send(entry, (requestId) => views.undo({ number: entry, requestId })))?.answer;
    if (answer?.ok) onUndone();
    else setRefusal(answer?.message);
  }

  function onClick({ detail: clicks }: MouseEvent): void {
    // The list may have moved between the two clicks of a double click.
    if (clicks > 1) return;
    if (unseen > 0) setAsking(true);
    else void undo();
  }

  return (
    <>
      {isAsking && (
        <Dialog title={words.undoAll} onClose={() => setAsking(false)}>
          <p>{words.undoWarning(unseen)}</p>
          <div class="toolbar">
            <button type="button" onClick={() => setAsking(false)}>
              {commonWords.cancel}
            </button>
            <button type="button" class="danger last" onClick={({ detail: clicks }) => clicks < 2 && undo()}>
              {words.undo}
            </button>
          </div>
        </Dialog>
      )}
      <button type="button" class="plain undo" aria-busy={isBusy} onClick={onClick}>
        <Icon name="undo" /> {words.undo}
      </button>
      {(failure ?? refusal) && (
        <p class="undo-refusal" role="alert">
          {failure ?? refusal}
        </p>
      )}
    </>
  );
}

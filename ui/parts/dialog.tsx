import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { commonWords } from '../words/common.js';
import { Icon } from './icons.js';

/** Open for as long as it is drawn. The focus goes back to where it was. */
export function Dialog(props: { title: string; onClose(): void; children: ComponentChildren }): VNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current!;
    const opener = document.activeElement as HTMLElement | null;
    element.showModal();
    return () => void setTimeout(() => opener?.focus());
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={props.onClose}>
      <div class="stack">
        <h2 id={id}>{props.title}</h2>
        {props.children}
      </div>
      <button type="button" class="plain close" aria-label={commonWords.close} onClick={props.onClose}>
        <Icon name="close" />
      </button>
    </dialog>
  );
}

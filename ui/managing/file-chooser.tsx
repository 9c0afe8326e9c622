import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Icon } from '../parts/icons.js';
import { importWords as words } from '../words/managing.js';

/** A button and a place to drop a file. The same file can be chosen again, once it has been put right. */
export function FileChooser({ chosen, onChoose }: { chosen?: File; onChoose(file: File): void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);

  function take(files: FileList | null | undefined): void {
    if (files?.[0]) onChoose(files[0]);
    if (input.current) input.current.value = '';
  }
  function drag(event: DragEvent): void {
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') take(event.dataTransfer?.files);
  }
  return (
    <div
      class={['file-chooser', chosen && 'chosen', isOver && 'over'].filter(Boolean).join(' ')}
      onDragOver={drag}
      onDragLeave={drag}
      onDrop={drag}
    >
      <input ref={input} type="file" hidden onChange={(event) => take(event.currentTarget.files)} />
      {chosen && (
        <p>
          <strong dir="auto">{chosen.name}</strong> <span class="quiet">{words.size(chosen.size)}</span>
        </p>
      )}
      <button type="button" class={chosen ? '' : 'primary'} onClick={() => input.current?.click()}>
        <Icon name="import" />
        {chosen ? words.chooseAnother : words.choose}
      </button>
      {!chosen && <p class="quiet">{words.orDrop}</p>}
    </div>
  );
}

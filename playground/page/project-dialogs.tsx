/** Sharing, downloading and resetting the open project. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { saveFile } from '../../ui/parts/save-file.js';
import { useAnswer } from '../../ui/parts/use-answer.js';
import { Dialog } from '../../ui/parts/dialog.js';
import { examples } from './projects.js';
import type { Open, PlaygroundSession } from './session.js';
import { shareFragment } from './share-link.js';

interface DialogProps {
  readonly session: PlaygroundSession;
  readonly open: Open;
  onClose(): void;
}

export function ShareDialog({ open: { draft, project }, onClose }: DialogProps): VNode {
  const [copying, setCopying] = useState('');
  const { value: link = '' } = useAnswer(
    'link',
    async () => location.href.split('#')[0] + (await shareFragment({ ...draft, example: project.example })),
  );

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(link);
      setCopying('Copied.');
    } catch {
      setCopying('The browser would not copy it. Select the link and copy it yourself.');
    }
  }

  return (
    <Dialog title="Share" onClose={onClose}>
      <p>
        The link holds the definition and the date. Your records stay here
        {project.example ? ': whoever opens it gets the sample' : ''}.
      </p>
      {location.protocol === 'file:' && (
        <p class="quiet">This playground is in a folder, so others must put their own address before the #.</p>
      )}
      <div class="toolbar">
        <input class="grow" aria-label="Link" readOnly value={link} onFocus={(event) => event.currentTarget.select()} />
        <button type="button" class="primary" disabled={!link} onClick={copy}>
          Copy
        </button>
      </div>
      <p class="quiet" role="status">
        {copying}
      </p>
    </Dialog>
  );
}

export function DownloadDialog({ session, open: { draft, verdict }, onClose }: DialogProps): VNode {
  const name = verdict.running ?? 'definition';

  function saveDefinition(): void {
    saveFile(`${name}.carrel`, draft.text, 'text/plain;charset=utf-8');
    onClose();
  }

  async function saveAll(): Promise<void> {
    onClose();
    saveFile(`${name}.zip`, (await session.engine('archive')) as Uint8Array<ArrayBuffer>, 'application/zip');
  }

  return (
    <Dialog title="Download" onClose={onClose}>
      <button type="button" class="option" onClick={saveDefinition}>
        <strong>{name}.carrel</strong>
        <span>The definition, as it stands in the editor.</span>
      </button>
      <button type="button" class="option" disabled={!verdict.running} onClick={() => session.attempt(saveAll())}>
        <strong>{name}.zip</strong>
        <span>
          The {verdict.applied ? '' : 'last good '}definition, and every record as CSV. To carry on from them:
        </span>
        <code>carrel import {name}.carrel records</code>
      </button>
    </Dialog>
  );
}

export function ResetDialog({ session, open: { project }, onClose }: DialogProps): VNode {
  const isOwn = !examples.includes(project);
  function choose(work: Promise<void>): void {
    onClose();
    session.attempt(work);
  }
  return (
    <Dialog title={`Reset ${project.title}?`} onClose={onClose}>
      <p>Your edits to it, and the records that you have added or changed, will be lost.</p>
      <div class="toolbar">
        <button type="button" onClick={onClose}>
          Keep my work
        </button>
        {isOwn && (
          <button type="button" class="danger" onClick={() => choose(session.remove(project))}>
            Remove it altogether
          </button>
        )}
        <button type="button" class="danger last" onClick={() => choose(session.reset(project))}>
          Reset
        </button>
      </div>
    </Dialog>
  );
}

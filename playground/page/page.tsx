/** The playground: a definition on one side, and on the other the system that it makes. */
import { render, type VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { DataFile } from '../engine/data-files.js';
import { Empty } from '../../ui/parts/parts.js';
import { takeFiles, useDropping } from './dropped-files.js';
import { EditorPane } from './editor-pane.js';
import { Header, type HeaderAction } from './header.js';
import { Icon } from '../../ui/parts/icons.js';
import { ImportDialog } from './import-dialog.js';
import { DownloadDialog, ResetDialog, ShareDialog } from './project-dialogs.js';
import { PlaygroundSession } from './session.js';
import { Split } from './split.js';
import { SystemPane } from './system-pane.js';
import './page.css';

const dialogs = { share: ShareDialog, download: DownloadDialog, reset: ResetDialog };

function Page({ session }: { session: PlaygroundSession }): VNode {
  const [state, setState] = useState(session.state);
  const [action, setAction] = useState<HeaderAction>();
  const [files, setFiles] = useState<{ readonly list: readonly DataFile[] }>();
  useEffect(() => {
    session.onChange = setState;
    session.attempt(session.start());
  }, []);

  function take(given: File[]): void {
    if (!session.state.open) return;
    setFiles(undefined);
    session.attempt(takeFiles(session, given).then((list) => list.length > 0 && setFiles({ list })));
  }

  const isDropping = useDropping(take);
  const { open, message, revision, isChecking } = state;
  const Chosen = action && dialogs[action];
  return (
    <>
      <Header session={session} state={state} onAction={setAction} onFiles={take} />
      {message && (
        <div class={`message notice ${message.tone}`} role="alert">
          <p>{message.text}</p>
          <button type="button" class="plain" aria-label="Dismiss" onClick={() => session.say(undefined)}>
            <Icon name="close" />
          </button>
        </div>
      )}
      {open ? (
        <Split>
          <EditorPane session={session} open={open} isChecking={isChecking} />
          <SystemPane session={session} open={open} revision={revision} />
        </Split>
      ) : (
        !message && <Empty title="Starting the playground…" />
      )}
      {open && Chosen && <Chosen session={session} open={open} onClose={() => setAction(undefined)} />}
      {open && files && (
        <ImportDialog session={session} open={open} files={files.list} onClose={() => setFiles(undefined)} />
      )}
      {isDropping && <div class="dropping">Drop CSV, Excel or MARC records, a calendar or a definition</div>}
    </>
  );
}

document.body.replaceChildren();
render(<Page session={new PlaygroundSession()} />, document.body);

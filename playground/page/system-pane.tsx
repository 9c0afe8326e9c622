/** The running system behind its tabs, and word of any edit that has not reached it. */
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Bits } from '../panels/bits.js';
import { Blocks } from '../panels/blocks.js';
import { Scenarios } from '../panels/scenarios.js';
import { Tables } from '../panels/tables.js';
import { Terminal } from '../panels/terminal.js';
import { Workspace } from '../panels/workspace.js';
import { Empty } from '../../ui/parts/parts.js';
import type { Open, PlaygroundSession } from './session.js';

function Unapplied({ session, open: { verdict, project } }: { session: PlaygroundSession; open: Open }): VNode | null {
  const { applied, obstacle, running } = verdict;
  if (applied || (!obstacle && !running)) return null;
  const still = running && 'The last good definition is still running.';
  return (
    <div class={`unapplied notice ${obstacle ? 'wary' : 'bad'}`} role="alert">
      <p>
        <strong>{obstacle ? 'The records do not fit this edit.' : 'The definition has errors.'}</strong> {still}
      </p>
      {obstacle && <pre tabIndex={0}>{obstacle.message}</pre>}
      {obstacle && (
        <div class="toolbar">
          {obstacle.canDrop && (
            <button type="button" onClick={() => session.attempt(session.apply('drop'))}>
              Apply, and drop those values
            </button>
          )}
          <button type="button" onClick={() => session.attempt(session.apply('afresh'))}>
            Apply, and start again {project.sample.length > 0 ? 'from the sample' : 'with no records'}
          </button>
          {!obstacle.canDrop && <span class="quiet">A new field fits if it is optional or has a default.</span>}
        </div>
      )}
    </div>
  );
}

export function SystemPane({
  session,
  open,
  revision,
}: {
  session: PlaygroundSession;
  open: Open;
  revision: number;
}): VNode {
  const { engine, views } = session;
  const { project, opening, verdict } = open;
  const isRunning = verdict.running !== undefined;
  // A keystroke in the editor must not redraw the panels.
  const workspace = useMemo(() => {
    const panels = [
      { name: 'Terminal', content: <Terminal engine={engine} script={project.script} /> },
      { name: 'Scenarios', content: <Scenarios engine={engine} editor={() => session.editor} /> },
      { name: 'Tables', content: <Tables engine={engine} /> },
      { name: 'Bits', content: <Bits engine={engine} /> },
      { name: 'Blocks', content: <Blocks engine={engine} /> },
    ];
    return <Workspace key={opening} views={views} panels={panels} presets={project.reports} revision={revision} />;
  }, [opening, revision]);
  return (
    <section class="system-pane" aria-label="The running system">
      {isRunning ? workspace : <Empty title="Nothing is running yet">It starts once the definition is right.</Empty>}
      <Unapplied session={session} open={open} />
    </section>
  );
}

/** How the definition on the disk stands to the one that is running, and the plan where the data must be migrated. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { MigrationOutlook } from '../../runtime/views/managing.js';
import { Empty, Notice } from '../parts/parts.js';
import { useAction } from '../served/use-action.js';
import { useLibrary } from '../shell/library.js';
import { useGate } from '../signing-in/gate.js';
import { commonWords } from '../words/common.js';
import { definitionWords as words } from '../words/managing.js';
import { Lines } from './lines.js';
import { ManagingHead } from './managing-head.js';
import { useStatus } from './status.js';

/** The compiler gives each as `FILE:LINE:COLUMN: error CODE: what`, with its place in the text indented below. */
function Mistakes({ message }: { message: string }): VNode {
  return (
    <ul class="card stack mistakes">
      {message.split(/\n(?=\S)/).map((mistake, at) => {
        const [first, ...excerpt] = mistake.trimEnd().split('\n');
        const [, file, line, what = first] = /([^/\\]+):(\d+):\d+: \w+ [\w-]+: (.*)/.exec(first) ?? [];
        return (
          <li key={at}>
            {line && <strong>{words.place(file, line)} </strong>}
            {what}
            {excerpt.length > 0 && <pre tabIndex={0}>{excerpt.join('\n')}</pre>}
          </li>
        );
      })}
    </ul>
  );
}

interface PlanProps {
  readonly plan: MigrationOutlook & { readonly edition: string };
  onMigrated(backup: string | undefined): void;
}

function Plan({ plan: { edition, steps, remarks, obstacles, losesData }, onMigrated }: PlanProps): VNode {
  const { connection } = useGate();
  const { refresh } = useStatus();
  const migrating = useAction();
  const checking = useAction();
  const [allowLoss, setAllowLoss] = useState(false);
  const isBlocked = obstacles.length > 0 && !losesData;

  async function migrate(): Promise<void> {
    const sending = { body: { edition, allowLoss }, patience: null };
    onMigrated((await connection.ask<{ backup?: string }>('definition/migrate', sending).finally(refresh)).backup);
  }
  const checkAgain = (): Promise<unknown> =>
    connection.ask('definition/plan', { body: {}, patience: null }).finally(refresh);
  const error = migrating.error ?? checking.error;
  return (
    <>
      <p class="notice wary">
        <span>
          <strong>{words.waiting}</strong> {words.oldOneRuns}
        </span>
      </p>
      <div class="card stack">
        <Lines title={words.plan} lines={steps} />
        <Lines title={words.remarks} lines={remarks} />
      </div>
      {obstacles.length > 0 && (
        <div class="notice bad">
          <Lines title={losesData ? words.losses : words.obstacles} lines={obstacles} />
          {losesData && (
            <label class="tick">
              <input type="checkbox" checked={allowLoss} onChange={() => setAllowLoss(!allowLoss)} />
              <strong>{words.allowLoss}</strong>
            </label>
          )}
        </div>
      )}
      {error && <Notice tone="bad">{error}</Notice>}
      <div class="toolbar">
        {!isBlocked && (
          <button
            type="button"
            class="primary"
            disabled={losesData && !allowLoss}
            aria-busy={migrating.busy}
            onClick={() => migrating.start(migrate)}
          >
            {migrating.busy ? words.underWay : words.run}
          </button>
        )}
        {obstacles.length > 0 && (
          <button type="button" aria-busy={checking.busy} onClick={() => checking.start(checkAgain)}>
            {words.checkAgain}
          </button>
        )}
        <p class="quiet">{isBlocked ? words.obstaclesAdvice : words.howItGoes}</p>
      </div>
    </>
  );
}

export function DefinitionPage(): VNode {
  const { definition } = useStatus();
  const { noteChanges } = useLibrary();
  const [migrated, setMigrated] = useState<{ backup?: string }>();

  function onMigrated(backup: string | undefined): void {
    setMigrated({ backup });
    noteChanges();
  }
  return (
    <>
      <ManagingHead title={words.title} about={words.about} />
      {!definition && <Empty title={commonWords.loading} />}
      {definition?.state === 'running' && (
        <p class="notice good" role="status">
          {migrated ? words.converted : words.running} {migrated?.backup && words.backup(migrated.backup)}
        </p>
      )}
      {definition?.state === 'unusable' && (
        <>
          <Notice tone="bad">
            <span>
              <strong>{words.unusable}</strong> {words.oldOneRuns} {words.unusableAdvice}
            </span>
          </Notice>
          <Mistakes message={definition.message} />
        </>
      )}
      {/* Leave to lose data is given for one plan only. */}
      {definition?.state === 'needs migration' && (
        <Plan key={JSON.stringify(definition)} plan={definition} onMigrated={onMigrated} />
      )}
    </>
  );
}

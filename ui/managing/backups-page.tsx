import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BackupStatus } from '../../runtime/views/managing.js';
import { Empty, Notice, Table } from '../parts/parts.js';
import { useAction } from '../served/use-action.js';
import { useGate } from '../signing-in/gate.js';
import { commonWords } from '../words/common.js';
import { localDatetime } from '../words/locale.js';
import { backupWords as words } from '../words/managing.js';
import { ManagingHead } from './managing-head.js';
import { useStatus } from './status.js';

function Generations({ backups }: { backups: BackupStatus }): VNode {
  const { folder, lastBackup, lastCopy, generations } = backups;
  return (
    <>
      <dl class="card facts">
        <dt>{words.folder}</dt>
        <dd>{folder}</dd>
        <dt>{words.lastBackup}</dt>
        <dd>{lastBackup ? localDatetime(lastBackup) : words.notYet}</dd>
        <dt>{words.lastCopy}</dt>
        <dd>{lastCopy ? localDatetime(lastCopy) : words.notYet}</dd>
      </dl>
      {generations.length > 0 && (
        <section class="stack">
          <h2>{words.kept}</h2>
          <Table label={words.kept}>
            <thead>
              <tr>
                <th>{words.time}</th>
                <th>{words.reason}</th>
                <th>{words.name}</th>
              </tr>
            </thead>
            <tbody>
              {generations.map(({ name, time, keptAs }) => (
                <tr key={name}>
                  <td>{time && localDatetime(time)}</td>
                  <td>{words.reasons[keptAs]}</td>
                  <td>{name}</td>
                </tr>
              ))}
            </tbody>
          </Table>
          <p class="quiet">
            {words.restoring} <code>{words.restoreCommand}</code>.
          </p>
        </section>
      )}
    </>
  );
}

export function BackupsPage(): VNode {
  const { connection } = useGate();
  const { backups, isOnDatabase, refresh } = useStatus();
  const action = useAction();
  const [isMade, setMade] = useState(false);

  async function backUp(): Promise<void> {
    setMade(false);
    await connection.ask('backups', { body: {}, patience: null }).finally(refresh);
    setMade(true);
  }
  if (backups === undefined) return <Empty title={commonWords.loading} />;
  if (isOnDatabase) return <ManagingHead title={words.title} about={words.byDatabase} />;
  if (backups === null) {
    return (
      <>
        <ManagingHead title={words.title} />
        <div class="notice wary">
          <strong>{words.none}</strong>
          <p>{words.noneAdvice}</p>
          <code>{words.noneFlag}</code>
        </div>
      </>
    );
  }
  const isUnderWay = action.busy || backups.isBackingUp || backups.lastBackup === undefined;
  return (
    <>
      <ManagingHead title={words.title} about={words.about}>
        <button type="button" class="primary" aria-busy={action.busy} onClick={() => action.start(backUp)}>
          {action.busy ? words.running : words.run}
        </button>
      </ManagingHead>
      {action.error && <Notice tone="bad">{action.error}</Notice>}
      {backups.warning ? (
        <Notice tone="bad">
          <p>
            <strong>{words.failing}</strong> {words.failingAdvice} {words.resumes}
          </p>
          <p>{backups.warning}</p>
        </Notice>
      ) : (
        <p class="notice good" role="status">
          {isUnderWay ? words.underWay : isMade ? words.made : words.sound}
        </p>
      )}
      <Generations backups={backups} />
    </>
  );
}

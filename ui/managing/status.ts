/** How the backups, the definition and the daily work stand, kept up to date for the warnings on every page. */
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import type { Duty } from '../../runtime/tables/roles.js';
import type { BackupStatus, DefinitionState } from '../../runtime/views/managing.js';
import type { PrintoutList } from '../../runtime/views/printouts.js';
import type { Session } from '../../runtime/views/session.js';
import type { Connection } from '../served/connection.js';
import { useGate } from '../signing-in/gate.js';

const restMilliseconds = 3000;

/** Each is left out until it is known, and for someone who lacks its duty. */
interface Status {
  /** Null where the server makes none. */
  readonly backups?: BackupStatus | null;
  readonly isOnDatabase?: boolean;
  /** All the staff are told this much, since any of them can plug the disk back in. */
  readonly areBackupsFailing?: boolean;
  readonly definition?: DefinitionState;
  readonly daily?: PrintoutList;
}

export interface SharedStatus extends Status {
  /** Asks again at once. */
  refresh(): void;
}

export const StatusContext = createContext<SharedStatus>({ refresh: () => undefined });

export function useStatus(): SharedStatus {
  return useContext(StatusContext);
}

function questionsFor({ access, duties }: Session, connection: Connection): (() => Promise<Status>)[] {
  const ask = <Answer>(path: string): Promise<Answer> => connection.ask(path, { isBackground: true });
  const byDuty: Partial<Record<Duty, () => Promise<Status>>> = {
    migrate: async () => ({ definition: await ask('definition') }),
    printouts: async () => ({ daily: await ask('printouts') }),
    async backups() {
      const { backups, isOnDatabase } = await ask<Status>('backups');
      return { backups, isOnDatabase, areBackupsFailing: backups?.warning !== undefined };
    },
  };
  const health = async (): Promise<Status> => ({
    areBackupsFailing: (await ask<{ warnings?: string[] }>('health')).warnings !== undefined,
  });
  const asksHealth = access !== 'public' && !duties.includes('backups');
  return [...duties.flatMap((duty) => byDuty[duty] ?? []), ...(asksHealth ? [health] : [])];
}

export function useWatchedStatus(): SharedStatus {
  const { session, connection } = useGate();
  const [status, setStatus] = useState<Status>({});
  const [refreshes, setRefreshes] = useState(0);

  useEffect(() => {
    let isOver = false;
    let timer: ReturnType<typeof setTimeout>;
    async function look(): Promise<void> {
      const questions = document.hidden ? [] : questionsFor(session, connection);
      // The desk itself tells of a server that does not answer.
      const answers = await Promise.all(questions.map((ask) => ask().catch((): Status => ({}))));
      if (isOver) return;
      setStatus((before) => {
        const after = Object.assign({}, before, ...answers) as Status;
        return JSON.stringify(after) === JSON.stringify(before) ? before : after;
      });
      timer = setTimeout(look, restMilliseconds);
    }
    void look();
    return () => {
      isOver = true;
      clearTimeout(timer);
    };
  }, [connection, session.duties.join(), refreshes]);

  return { ...status, refresh: () => setRefreshes((count) => count + 1) };
}

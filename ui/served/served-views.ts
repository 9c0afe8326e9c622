import type { Views } from '../../runtime/views/views.js';
import { remoteViews } from '../shell/remote-views.js';
import type { Connection } from './connection.js';

/** The pulse tells of a lost server, and a transaction is safe to send again. A long file takes what time it needs. */
const patienceFor: Partial<Record<keyof Views, number | null>> = {
  pulse: 8000,
  run: 20_000,
  undo: 20_000,
  report: null,
  tableFile: null,
};
const patienceForReading = 120_000;

export function servedViews(connection: Connection): Views {
  return remoteViews((method, argument) => {
    const { [method]: patience = patienceForReading } = patienceFor;
    return connection.ask(`views/${method}`, { body: argument ?? {}, patience });
  });
}

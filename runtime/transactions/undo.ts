/** The transaction that puts back the records of an entry in the history. */
import { Refused } from '../evaluation/frame.js';
import { noHistoryMessage } from '../history/recorder.js';
import { Sight } from '../history/sight.js';
import { cannotUndo, entryToUndo } from '../history/undoing.js';
import type { Schema } from '../records/schema.js';
import { Invalid } from './inputs.js';
import type { Execution, Request, UndoRequest } from './procedure.js';

export function undoRequest(undo: UndoRequest): Request {
  return { name: 'undo', inputs: { number: undo.number }, undo };
}

export function runUndo(schema: Schema, { records, today }: Execution, { number, files }: UndoRequest): void {
  if (!Number.isSafeInteger(number) || number < 1)
    throw new Invalid('number', 'number: it must be the number of an entry in the history');
  if (schema.tables.historyDays === undefined) throw new Refused(noHistoryMessage(schema));
  const { changes } = entryToUndo(schema, records.view, today, number, new Sight(files));
  try {
    records.putBack(changes);
  } catch (error) {
    throw error instanceof Refused ? cannotUndo(number, error.message) : error;
  }
}

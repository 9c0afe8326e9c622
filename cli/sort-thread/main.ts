/** The second thread of a large sort. */
import { parentPort, workerData } from 'node:worker_threads';
import { assert, CarrelError } from '../../runtime/errors.js';
import { formatNamed } from '../../runtime/exchange/formats.js';
import { sequenceOf } from '../../runtime/library/sequential.js';
import { sortPartnersShare } from '../../runtime/library/sorting-inputs.js';
import { fileInput } from '../../runtime/node/inputs.js';
import type { SortJob, SortMessage } from './starting.js';

function send(message: SortMessage, handedOver: ArrayBuffer[] = []): void {
  assert(parentPort, 'a thread that a sort has started');
  parentPort.postMessage(message, handedOver);
}

function sendRun(run: Uint8Array<ArrayBuffer>[]): void {
  const buffers = run.map((block) => block.buffer);
  send({ run }, buffers);
}

const { tables, file, order, path, options, format, memoryBytes } = workerData as SortJob;
const sequence = sequenceOf(tables, file, order, options);
const lines = (await formatNamed(format).lines?.())?.(sequence.kind);
assert(lines, 'a format of lines');
try {
  await sortPartnersShare(sequence, await fileInput(path), memoryBytes, lines.line, sendRun);
  send('done');
} catch (error) {
  if (!(error instanceof CarrelError)) throw error;
  send({ failure: error.message });
}

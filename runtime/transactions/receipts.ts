/** Answers that are kept for a day under their request ids, so that a request sent again does nothing more. */
import { numberPart, PartReader, rawTextPart } from '../records/key-parts.js';
import { requestAgeSpace, requestSpace, spaceBytes } from '../records/key-spaces.js';
import type { Overlay } from '../storage/overlay.js';
import { decodeUtf8, encodeUtf8, type Bytes } from '../values/bytes.js';
import type { Answer } from './answers.js';
import { Invalid } from './inputs.js';
import type { Request } from './procedure.js';

const keptMinutes = 24 * 60;
const longestId = 255;
/** Bounds the work that one commit does for old requests. It is more than a commit can add. */
const forgottenAtOnce = 2000;

interface Receipt {
  readonly body: string;
  readonly answer: Answer;
}

function keyOf({ caller = '', requestId = '' }: Request): Bytes {
  return rawTextPart(JSON.stringify([caller, requestId]));
}

/** No good input is deeper than a list, and writing out one of any depth would overflow the stack. */
function shallow(input: unknown): unknown {
  const scalar = (value: unknown): unknown => (typeof value === 'object' && value !== null ? {} : value);
  return Array.isArray(input) ? input.map(scalar) : scalar(input);
}

function bodyOf({ name, inputs, library }: Request): string {
  const entries = Object.entries(inputs).sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify([name, library, entries.map(([field, input]) => [field, shallow(input)])]);
}

/** The answer that this request had before, if it had one. */
export function earlierAnswer(overlay: Overlay, request: Request): Answer | undefined {
  const { requestId } = request;
  if (typeof requestId !== 'string' || requestId.length === 0 || requestId.length > longestId) {
    throw new Invalid('requestId', `requestId: it must be text of 1 to ${longestId} characters`);
  }
  const record = overlay.get(requestSpace + keyOf(request));
  if (record === undefined) return undefined;
  const { body, answer } = JSON.parse(decodeUtf8(record)) as Receipt;
  if (body !== bodyOf(request)) throw new Invalid('requestId', 'requestId: it has been used for a different request');
  return answer;
}

export function keepAnswer(overlay: Overlay, request: Request, answer: Answer, minute: number): void {
  const receipt: Receipt = { body: bodyOf(request), answer };
  overlay.set(requestSpace + keyOf(request), encodeUtf8(JSON.stringify(receipt)));
  overlay.set(requestAgeSpace + numberPart(minute) + keyOf(request), '');
}

/** Returns whether all that were due have gone. */
export function forgetOldAnswers(overlay: Overlay, minute: number): boolean {
  const cursor = overlay.scan({ low: requestAgeSpace, high: requestAgeSpace + numberPart(minute - keptMinutes) });
  const due: Bytes[] = [];
  while (due.length < forgottenAtOnce && cursor.next()) due.push(cursor.key);
  for (const key of due) {
    const reader = new PartReader(key, spaceBytes);
    reader.skip();
    overlay.set(key, undefined);
    overlay.set(requestSpace + key.slice(reader.at), undefined);
  }
  return due.length < forgottenAtOnce;
}

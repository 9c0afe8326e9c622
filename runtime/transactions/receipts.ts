/**
 * Answers that are kept for a day under their request ids, so that a request sent again does nothing more.
 *
 *   key      a hash of the caller and the id
 *   record   JSON: `digest`, a hash of the caller, the id and the request; `answer`; and any `entry` in the history
 *
 * The id itself is stored nowhere, so it is the secret that the digest is made with: someone who has a backup cannot try
 * each four-digit pin against a digest without also guessing the id.
 *
 * Release 0.1.0 stored plain receipts, whose key is the caller and id as they are, and whose record has the request as
 * `body` in place of `digest`. Those are still read, and are forgotten in the same way.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { limits } from '../limits.js';
import { numberPart, PartReader, rawTextPart } from '../records/key-parts.js';
import { requestAgeSpace, requestSpace, spaceBytes } from '../records/key-spaces.js';
import { getTogether } from '../storage/fetching.js';
import type { Overlay } from '../storage/overlay.js';
import { arrayFromBytes, bytesFromArray, decodeUtf8, encodeUtf8, type Bytes } from '../values/bytes.js';
import type { Watch } from '../watch.js';
import type { Answer } from './answers.js';
import { Invalid } from './inputs.js';
import type { Request } from './procedure.js';

const keptMinutes = 24 * 60;
const longestId = 255;
/** Bounds the work that one commit does for old requests. It is more than a commit can add. */
const forgottenAtOnce = 2000;
/** In base 64, a hash of this length takes 24 characters. */
const hashBytes = 18;
const abridgedMessageCharacters = 1000;

interface Outcome {
  readonly answer: Answer;
  readonly entry?: number;
}

type StoredReceipt = Outcome & ({ readonly digest: string } | { readonly body: string });

function hashOf(text: string): string {
  return btoa(bytesFromArray(sha256(arrayFromBytes(encodeUtf8(text))), 0, hashBytes));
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

/** Says what became of the request, and no more. */
function abridged(answer: Answer): Answer {
  if (answer.ok) return { ok: true, rows: [], abridged: true };
  return { ...answer, message: `${answer.message.slice(0, abridgedMessageCharacters)}…` };
}

/** The place of one request's answer in the store. */
export class Receipt {
  private readonly key: Bytes;
  private readonly plainKey: Bytes;
  private readonly body: string;
  private readonly digest: string;

  constructor(
    private readonly overlay: Overlay,
    request: Request,
    private readonly watch: Watch,
  ) {
    const { caller = '', requestId } = request;
    if (typeof requestId !== 'string' || requestId.length === 0 || requestId.length > longestId) {
      throw new Invalid('requestId', `requestId: it must be text of 1 to ${longestId} characters`);
    }
    const identity = JSON.stringify([caller, requestId]);
    this.key = rawTextPart(hashOf(identity));
    this.plainKey = rawTextPart(identity);
    this.body = bodyOf(request);
    this.digest = hashOf(identity + this.body);
  }

  /** What became of this request before, if it has been sent before. */
  earlierOutcome(): Outcome | undefined {
    const [hashed, plain] = getTogether(this.overlay, [requestSpace + this.key, requestSpace + this.plainKey]);
    const record = hashed ?? plain;
    if (record === undefined) return undefined;
    this.watch.grow(record.length);
    const stored = JSON.parse(decodeUtf8(record)) as StoredReceipt;
    const isSameRequest = 'digest' in stored ? stored.digest === this.digest : stored.body === this.body;
    if (!isSameRequest) throw new Invalid('requestId', 'requestId: it has been used for a different request');
    const { answer, entry } = stored;
    return entry === undefined ? { answer } : { answer, entry };
  }

  /** A request that wrote nothing may safely run again, so a long answer to one is not kept at all. */
  keep({ answer, entry }: Outcome, minute: number): void {
    const { overlay, key, digest } = this;
    const hasWritten = overlay.hasUnsettledWrites;
    const mostBytes = hasWritten ? limits.keptAnswerBytes : limits.keptReadingBytes;
    const recordOf = (kept: Answer): Bytes => encodeUtf8(JSON.stringify({ digest, answer: kept, entry }));
    // An answer that is plainly too long is not written out just to be measured.
    const whole = this.watch.answerSize > 2 * mostBytes ? undefined : recordOf(answer);
    const fits = whole !== undefined && whole.length <= mostBytes;
    if (!fits && !hasWritten) return;
    overlay.set(requestSpace + key, fits ? whole : recordOf(abridged(answer)));
    overlay.set(requestAgeSpace + numberPart(minute) + key, '');
  }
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

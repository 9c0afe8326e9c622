/** A record, as the pages get it. */
import type { AnswerRow } from '../transactions/answers.js';

export interface RecordAddress {
  readonly file: string;
  /** Empty where the caller cannot see them all. */
  readonly keys: readonly string[];
}

export interface RecordLink extends RecordAddress {
  /** What a person would call it. Empty where it has only its keys to be known by. */
  readonly label: string;
}

export interface ShownRecord extends RecordLink {
  /** Tells it from every other record. */
  readonly id: string;
  readonly values: AnswerRow;
  /** By field, the records that it refers to. */
  readonly links: Readonly<Record<string, readonly RecordLink[]>>;
  readonly header?: RecordLink;
  /** In a table or on its own page: the records that have its keys and refer to it, such as a copy's loan. */
  readonly companions?: readonly ShownRecord[];
}

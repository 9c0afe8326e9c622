/** All that the public catalogue asks. Its answers hold only what the public role grants, whoever is asking. */
import type { FileOutline, TransactionOutline } from './outline-views.js';
import type { RecordAddress, ShownRecord } from './record-views.js';
import type { Ran } from './views.js';

export interface CatalogueViews {
  outline(): Promise<CatalogueOutline>;
  search(query: CatalogueQuery): Promise<readonly CatalogueGroup[]>;
  entry(query: RecordAddress): Promise<{ readonly entry?: WholeEntry }>;
  enquire(query: EnquiryQuery): Promise<EnquiryAnswer>;
}

export const catalogueMethods = ['outline', 'search', 'entry', 'enquire'] as const satisfies (keyof CatalogueViews)[];

export interface CatalogueOutline {
  readonly system: string;
  readonly today: string;
  /** The files that are searched. Where there are none, there is no catalogue. */
  readonly listed: readonly ListedFile[];
  /** All that may be read. */
  readonly files: readonly FileOutline[];
  readonly enquiries: readonly Enquiry[];
  /** The public may also run or print something that has no place on these pages. */
  readonly offersMore: boolean;
}

export interface ListedFile {
  readonly file: string;
  /** The fields that are shown under a record's name in a list. */
  readonly summary: readonly string[];
  /** The fields whose values are worth searching for in turn, such as authors and subjects. */
  readonly leads: readonly string[];
}

/** A transaction that stores nothing, and says something of one record: whether it is in, or when it is free. */
export interface Enquiry {
  readonly file: string;
  readonly transaction: TransactionOutline;
  /** The inputs that the record does not fill. */
  readonly otherInputs: readonly string[];
  /** All of those may be left out, so it is answered without being asked for. */
  readonly isImmediate: boolean;
}

/** In an enquiry's answer, a flag of this name says whether the row is good news. */
export const availabilityColumn = 'available';

export interface CatalogueQuery {
  /** Without any, the records are simply listed. */
  readonly words?: string;
  /** By default, each that is listed. */
  readonly file?: string;
  /** The first is 1. */
  readonly page?: number;
}

export interface CatalogueGroup {
  readonly file: string;
  readonly entries: readonly CatalogueEntry[];
  readonly hasMore: boolean;
}

export interface CatalogueEntry {
  readonly record: ShownRecord;
  /** Its title or name alone. */
  readonly heading: string;
  /** Those of the immediate enquiries. */
  readonly answers: readonly EnquiryAnswer[];
}

export interface WholeEntry extends CatalogueEntry {
  /** Its details, and the records that refer to it. */
  readonly related: readonly RelatedRecords[];
}

export interface RelatedRecords {
  readonly file: string;
  /** The fields by which they refer to it. */
  readonly fields: readonly string[];
  readonly records: readonly ShownRecord[];
  readonly hasMore: boolean;
}

export interface EnquiryQuery extends RecordAddress {
  readonly name: string;
  /** Its other inputs. */
  readonly with?: Readonly<Record<string, unknown>>;
}

export interface EnquiryAnswer extends Pick<Ran, 'answer' | 'lines' | 'areSentences'> {
  readonly name: string;
}

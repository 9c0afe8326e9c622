/** Field descriptors and the files they describe. descriptor-rows.ts has the form that a descriptor takes in JSON. */
import type { Constraints, Scalar } from '../values/constraints.js';
import type { SearchTable } from './search.js';

/** How text is put in order. */
export interface Filing {
  readonly rule: FilingRule;
  /** For `title`: the leading articles to skip, where they are not the English ones. */
  readonly articles?: readonly string[];
  /** Letters that file after Z, in this order, each as a letter of its own: "åäö". */
  readonly alphabet?: string;
  /** Runs of digits compare by value. */
  readonly numbers?: boolean;
  /** File-as marks in the text are obeyed, and left out in print. */
  readonly marks?: boolean;
}

export const filingRules = ['words', 'title', 'lc', 'dewey', 'ebcdic', 'bytes'] as const;
export type FilingRule = (typeof filingRules)[number];

/** Where a field is: in the header record, in the detail record, or only in messages. */
export type Part = 'header' | 'detail' | 'io';

export interface Descriptor extends Constraints {
  readonly fileNumber: number;
  readonly number: number;
  readonly name: string;
  readonly part: Part;
  readonly isKey: boolean;
  /** A new record need not give it: it is `optional`, `auto` or `repeated`, has a `default`, or checks other fields. */
  readonly mayBeLeftOut: boolean;
  /** `internal`: never taken from a request. */
  readonly isInternal: boolean;
  /** `dropped`: checked on input, and then not passed to the steps. */
  readonly isDropped: boolean;
  /** Its width in the fixed part of a record. It is 0 for a field of variable length, and for an `io` field. */
  readonly bits: number;
  /** Where it starts in the fixed part. Null where `bits` is 0. */
  readonly startBit: number | null;
  /**
   * Its position in a Row: keys by number, then data by number. A detail's Row opens with its header's keys, so its own
   * fields count on from those. Null for an `io` field.
   */
  readonly rowPosition: number | null;
  /** Its position in output: as declared, a detail's fields counting on from its header's keys. Null for an `io` field. */
  readonly outputPosition: number | null;
  /** The bit of the fixed part that says whether the value is there. Only `optional` fields have one. */
  readonly presenceBit?: number;
  readonly default?: Scalar;
  /** A date whose default is the day on which its record is made. */
  readonly defaultsToToday?: boolean;
  readonly auto?: boolean;
  /** The header of `file` whose keys are the values of the fields `keys` of this record, this field among them. */
  readonly references?: { readonly file: number; readonly keys: readonly number[] };
  /** Every text field has one. */
  readonly filing?: Filing;
  readonly column?: string;
  readonly marc?: string;
  /** The element number in the tagged format; a repeated field takes those from `first` to `last`. */
  readonly tag?: { readonly first: number; readonly last: number };
  /** Where the field is punched: the card of its record and the columns, all counting from 1. */
  readonly card?: { readonly card: number; readonly first: number; readonly last: number };
  readonly doc?: string;
  /** What the pages call it. Files, details, transactions, reports and parameters may have one too. */
  readonly label?: string;
  /** The field's short name in another system's specification. Only `carrel tables` shows it. */
  readonly mnemonic?: string;
}

export interface CodeTable {
  /** A `type`'s name, or `File.field` for a code written in place. `Outcome` is always there. */
  readonly name: string;
  /** In the order declared. A tree is flattened to its ends. */
  readonly entries: readonly { readonly code: string; readonly meaning: string }[];
}

export const outcomes = ['exact', 'alternate', 'near', 'nearAlternate'] as const;
export type Outcome = (typeof outcomes)[number];

/** A stored `index` or an `order` that is sorted when asked for. */
export interface OrderTable {
  readonly name: string;
  /** Orders the details, not the headers. Its fields are then the detail's and the header's keys. */
  readonly detail: boolean;
  /** `filing` is there for every text field. In an index, only the first may be repeated, and none is descending. */
  readonly fields: readonly {
    readonly field: number;
    /** `else`: the field whose first value stands in where this one is absent. Never in an index. */
    readonly otherwise?: number;
    readonly descending?: boolean;
    readonly filing?: Filing;
  }[];
  readonly stored: boolean;
  readonly unique?: boolean;
  /** The definition's own words for refusing a duplicate, with fields of the record that is refused. */
  readonly refusal?: readonly (string | { readonly field: number })[];
}

/** The fields that play each role in booking. `copies` is in the header, the rest in the detail. */
export interface ScheduleTable {
  readonly copies: number;
  readonly copy: number;
  readonly from: number;
  readonly until: number;
  readonly use?: number;
  readonly return?: number;
  readonly outcome?: number;
  readonly out?: number;
  readonly pinned?: number;
  readonly rearrange: boolean;
}

export interface FileTable {
  readonly number: number;
  readonly name: string;
  readonly doc?: string;
  readonly label?: string;
  /** The header fields that name a record wherever another refers to it. */
  readonly knownBy?: readonly number[];
  /** The bits of the header's fixed part: its fields, unused bits, then presence bits. */
  readonly headerBits: number;
  readonly detail?: { readonly name: string; readonly bits: number; readonly doc?: string; readonly label?: string };
  /** Header, detail and `io` fields, by number. */
  readonly fields: readonly Descriptor[];
  readonly orders: readonly OrderTable[];
  readonly schedule?: ScheduleTable;
  readonly search?: SearchTable;
}

/** The headers of a file, or its details. */
export interface RecordName {
  readonly file: number;
  readonly detail: boolean;
}

export interface FieldName {
  readonly file: number;
  readonly field: number;
}

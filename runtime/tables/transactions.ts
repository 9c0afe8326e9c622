/** Transactions: their character record maps and their steps. */
import type { RecordName } from './descriptors.js';
import type { CalendarChoice, Expression, Query, Typed } from './expressions.js';

export interface MapEntry {
  /** A field of the transaction's file. */
  readonly field: number;
  readonly optional: boolean;
  /** Joined to the entry before it by `-`, not `/`. */
  readonly subfield: boolean;
}

/** The fields of a message, in order. The plain map has no `library`. */
export interface InputMap {
  readonly library?: number;
  readonly entries: readonly MapEntry[];
}

/** The columns of each row, by name, that one library's terminals are sent. */
export interface OutputMap {
  readonly library: number;
  readonly columns: readonly string[];
}

/** What a transaction, or the customer message, takes in. */
export interface Message {
  readonly file: number;
  /** Fields that a terminal takes from the transmission, by name. In JSON they are inputs like the others. */
  readonly given: readonly MapEntry[];
  /** The plain map first. */
  readonly maps: readonly InputMap[];
}

/** The value has the field's type and places; for a repeated field it may be one value or a list. */
export interface Assignment {
  readonly field: number;
  readonly value: Expression;
}

export interface Refusal {
  readonly message: Expression;
  /** The steps so far are stored all the same. */
  readonly keep?: boolean;
}

/** One way to get a value. */
export type Attempt =
  | { readonly kind: 'value'; readonly value: Expression }
  /** A header or, with `header`, a detail of that record. Gives the new record. */
  | {
      readonly kind: 'add';
      readonly record: RecordName;
      readonly header?: Expression;
      readonly replace: boolean;
      readonly values: readonly Assignment[];
    }
  /** Gives the new detail, or nothing. An assignment to the schedule's copy field asks for that copy. */
  | {
      readonly kind: 'reserve';
      readonly file: number;
      readonly header: Expression;
      readonly values: readonly Assignment[];
      /** The day of use or, with `end`, the start of just the range to book. */
      readonly wanted: Expression;
      readonly end?: Expression;
      readonly alternate?: Expression;
      readonly within?: Expression;
      readonly calendar: CalendarChoice;
    };

export interface Column extends Typed {
  readonly name: string;
}

/** A field that `amend` may choose, with its column heading or its tag. */
export interface FieldChoice {
  readonly chosenBy: string | number;
  readonly field: number;
}

export type Step =
  /** Makes each attempt until one gives something, and puts that in `slot`, if any. If none does, `refusal` applies. */
  | { readonly step: 'let'; readonly slot?: number; readonly attempts: readonly Attempt[]; readonly refusal?: Refusal }
  /** An absent value leaves its field as it is; the fields in `clear` lose theirs first. Keys never change. */
  | {
      readonly step: 'change';
      readonly record: RecordName;
      readonly target: Expression;
      readonly values: readonly Assignment[];
      readonly clear: readonly number[];
    }
  /** Puts the values at the end of a repeated field, or takes out all that equal them. */
  | ({
      readonly step: 'list';
      readonly how: 'append' | 'remove';
      readonly record: RecordName;
      readonly target: Expression;
    } & Assignment)
  /** Reads `value`, which is text, into the field that `choice` names. If it names none, `refusal` applies. */
  | {
      readonly step: 'amend';
      readonly record: RecordName;
      readonly target: Expression;
      readonly choice: Expression;
      readonly fields: readonly FieldChoice[];
      readonly value: Expression;
      readonly refusal?: Refusal;
    }
  | { readonly step: 'delete'; readonly record: RecordName; readonly target: Expression }
  /** `require` is an `if` with a `refuse` in its `else`. */
  | {
      readonly step: 'if';
      readonly condition: Expression;
      readonly then: readonly Step[];
      readonly else: readonly Step[];
    }
  | { readonly step: 'for'; readonly query: Query; readonly steps: readonly Step[] }
  /** A refusal in `steps` undoes their output and, unless it keeps them, their writes. Its message goes in `slot`. */
  | { readonly step: 'try'; readonly steps: readonly Step[]; readonly slot?: number; readonly refused: readonly Step[] }
  | { readonly step: 'output'; readonly columns: readonly Column[]; readonly wording?: Expression }
  | ({ readonly step: 'refuse' } & Refusal)
  /** Ends the whole transaction, successfully. */
  | { readonly step: 'stop' }
  | { readonly step: 'do'; readonly routine: string; readonly arguments: readonly Expression[] }
  /** Parameters that are not named take their defaults. */
  | {
      readonly step: 'print';
      readonly report: string;
      readonly arguments: readonly { readonly name: string; readonly value: Expression }[];
    };

export interface TransactionTable extends Message {
  readonly name: string;
  readonly doc?: string;
  readonly label?: string;
  /** The second half of its code; the first is `file`. */
  readonly function: number;
  /** Every field that is given, in a map, or supplied `through` one. Their values are slots 0, 1, 2 and so on. */
  readonly inputs: readonly number[];
  readonly outputMaps: readonly OutputMap[];
  /** For daily work: the time at which it is due, in minutes from midnight. */
  readonly dailyAt?: number;
  readonly slots: number;
  readonly steps: readonly Step[];
}

/** Shared steps. They have slots of their own, the first of which take the arguments, and never reach themselves. */
export interface RoutineTable {
  readonly name: string;
  readonly slots: number;
  readonly steps: readonly Step[];
}

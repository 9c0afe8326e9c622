/** Field descriptors and the files they describe. The column and flag names are those of the 1968 film network. */

/** One value. A date is a day number from 1970-01-01; money and decimals are whole numbers of their last place. */
export type Scalar = number | string | boolean;

export type ValueKind = 'text' | 'number' | 'decimal' | 'money' | 'date' | 'flag' | 'code';

export interface ValueType {
  readonly kind: ValueKind;
  /** Digits after the point: stated for a decimal, 2 for money, and absent otherwise. */
  readonly places?: number;
  /** The code table of a code, by name. */
  readonly codes?: string;
  /** A list of such values. */
  readonly repeated?: boolean;
}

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

/** The bits of EINPOP. */
export const InputFlag = {
  /** Text or a code, not a number, date or flag. */
  IALPHA: 0x80,
  /** May be left out of a new record: `optional`, `default`, `auto`, `repeated`, or a check digit `of` others. */
  IOPTNL: 0x40,
  /** `internal`: never taken from a request. */
  INOINP: 0x20,
  /** `dropped`: checked on input, and then not passed on. */
  INOMOV: 0x10,
  /** `in a, b, c`: must equal one of `allowed`. */
  IEQUAL: 0x08,
  /** `in a..b`: the definition states EFLDLOW and EFLDHI. */
  IRANGE: 0x04,
  /** `typed`: EINPSPL's `upper` or `picture` comes before conversion. */
  IPRECV: 0x02,
  /** `check`: EINPSPL's `check` comes after conversion. */
  IPSTCV: 0x01,
} as const;

/** The bits of EOUTOP. */
export const OutputFlag = {
  /** The last subfield of its group. */
  OLSUBF: 0x80,
  /** `hidden`: left out of answers. */
  ONOMOV: 0x10,
  /** A subfield of a group, the last one included. */
  OSUBFL: 0x08,
  /** Fetched from the detail record, not the header. */
  OREGSL: 0x04,
  /** `shown decoded`: EOUTSPL's `decoded` comes before conversion. */
  OPRECV: 0x02,
  /** `shown upper` or a picture: EOUTSPL's `upper` or `picture` shapes the converted text. */
  OPSTCV: 0x01,
} as const;

/** The bits of EMANOP. */
export const InternalFlag = {
  /** In `io`: not in the file. */
  MNOFIL: 0x40,
  MHDRKY: 0x20,
  MDTLKY: 0x10,
  /** Of variable length, so not in the fixed part: text that is not `fixed`, and every repeated field. */
  MDYNMC: 0x08,
  /** `through`: looked up in another file on input. */
  MCALTB: 0x04,
} as const;

export interface CheckDigit {
  readonly scheme: 'isbn' | 'issn' | 'luhn' | 'weights';
  /** The check digit is the weighted sum modulo `modulus`. The last weight goes with the last digit; they repeat leftwards. */
  readonly weights?: readonly number[];
  readonly modulus?: number;
  /**
   * The fields whose digits, each padded to its EFLDLNG, this one-digit field checks. Without it the value ends in its
   * own check digit; a number is then packed without that digit, though its limits and EFLDLNG include it.
   */
  readonly of?: readonly number[];
}

export interface InputProcessing {
  readonly upper?: boolean;
  /** A date picture, such as MDD. */
  readonly picture?: string;
  readonly check?: CheckDigit;
  /** Finds a header of `file` by the inputs `keys`, and gives its field `fetch` as the input `gives`. */
  readonly through?: {
    readonly file: number;
    readonly keys: readonly number[];
    readonly fetch: number;
    readonly gives: number;
  };
}

export interface OutputProcessing {
  readonly decoded?: boolean;
  readonly upper?: boolean;
  /** A date picture such as MMDD, or for a number the zeros to pad it to: "000". */
  readonly picture?: string;
}

/** How a value lies in its EFLDBIT bits. */
export type Packing =
  /** The value less `base`. A flag is 0 or 1, and a code is its place in the code table. */
  | { readonly kind: 'binary'; readonly base: number }
  /** `fixed`: a byte for each character of text (Latin-1, padded with spaces) or digit (padded with zeros). */
  | { readonly kind: 'characters' }
  /** `after` or `before`: days from the date field `from`, which is itself neither optional nor a displacement. */
  | { readonly kind: 'displacement'; readonly from: number; readonly backwards: boolean };

export interface Descriptor {
  readonly EFILNUM: number;
  readonly EFLDNUM: number;
  readonly EFLDNAM: string;
  /** The most characters of text or a code, or digits of a number, decimal or money; 10 for a date, 1 for a flag; 0 for text of any length. */
  readonly EFLDLNG: number;
  /** Width in the fixed part; 0 for a field that is MDYNMC or MNOFIL. */
  readonly EFLDBIT: number;
  readonly EINPOP: number;
  readonly EOUTOP: number;
  readonly EMANOP: number;
  /** The least and greatest value that the type, `in` and `bits` all allow. Null for text, codes and flags. */
  readonly EFLDLOW: number | null;
  readonly EFLDHI: number | null;
  readonly EINPSPL: InputProcessing;
  readonly EOUTSPL: OutputProcessing;
  /**
   * Position in the internal record: keys by number, then data by number. A detail's internal record opens with its
   * header's keys, so its own fields count on from those. Null for MNOFIL.
   */
  readonly EINTSTR: number | null;
  /** Start bit in the fixed part. Null where EFLDBIT is 0. */
  readonly EFILSTR: number | null;
  /** Position in the output record: as declared, a detail's fields counting on from its header's keys. Null for MNOFIL. */
  readonly EOUTSTR: number | null;

  readonly type: ValueType;
  /** Absent where EFLDBIT is 0. */
  readonly packing?: Packing;
  /** The bit of the fixed part that says whether the value is there. Only `optional` fields have one. */
  readonly presenceBit?: number;
  /** The most values of a repeated field, where the definition sets a limit. */
  readonly maxValues?: number;
  /** What parts the values of a repeated field that share one cell or message field. */
  readonly separator?: string;
  /** What follows the last of them. On cards, the field runs on to further cards until it comes. */
  readonly terminator?: string;
  readonly allowed?: readonly Scalar[];
  readonly default?: Scalar;
  readonly auto?: boolean;
  /** The header of `file` whose keys are the values of the fields `keys` of this record, this field among them. */
  readonly references?: { readonly file: number; readonly keys: readonly number[] };
  /** Every text field has one. */
  readonly filing?: Filing;
  /** The name of the group that this subfield is in. */
  readonly group?: string;
  readonly column?: string;
  readonly marc?: string;
  /** The element number in the tagged format; a repeated field takes those from `first` to `last`. */
  readonly tag?: { readonly first: number; readonly last: number };
  /** Where the field is punched: the card of its record and the columns, all counting from 1. */
  readonly card?: { readonly card: number; readonly first: number; readonly last: number };
  readonly doc?: string;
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
  readonly rearrange: boolean;
}

export interface FileTable {
  readonly number: number;
  readonly name: string;
  readonly doc?: string;
  /** The bits of the header's fixed part: its fields, unused bits, then presence bits. */
  readonly headerBits: number;
  readonly detail?: { readonly name: string; readonly bits: number; readonly doc?: string };
  /** Header, detail and `io` fields, by number. */
  readonly fields: readonly Descriptor[];
  readonly orders: readonly OrderTable[];
  readonly schedule?: ScheduleTable;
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

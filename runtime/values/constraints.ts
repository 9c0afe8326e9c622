/** What a field may hold, and how its values are typed and shown. A field's descriptor builds on this. */

/**
 * One value. A date is a day number from 1970-01-01, a time is minutes from midnight, and a datetime is minutes from
 * 1970-01-01 00:00. Money and decimals are whole numbers of their last place.
 */
export type Scalar = number | string | boolean;

export type ValueKind = 'text' | 'number' | 'decimal' | 'money' | 'date' | 'time' | 'datetime' | 'flag' | 'code';

export interface ValueType {
  readonly kind: ValueKind;
  /** Digits after the point: stated for a decimal, 2 for money, and absent otherwise. */
  readonly places?: number;
  /** The code table of a code, by name. */
  readonly codes?: string;
  /** A list of such values. */
  readonly repeated?: boolean;
}

export interface CheckDigit {
  readonly scheme: 'isbn' | 'issn' | 'luhn' | 'weights';
  /** The check digit is the weighted sum modulo `modulus`. The last weight goes with the last digit; they repeat leftwards. */
  readonly weights?: readonly number[];
  readonly modulus?: number;
  /**
   * The fields whose digits, each padded to its `length`, this one-digit field checks. Without it the value ends in its
   * own check digit; a number is then packed without that digit, though its limits and `length` include it.
   */
  readonly of?: readonly number[];
  /** `typed isbn`: an ISBN is taken in any form, and kept as its thirteen digits. */
  readonly asIsbn13?: boolean;
}

export interface InputProcessing {
  readonly upper?: boolean;
  /** A picture of a date or time, such as MDD or HHmm. */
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
  /** A picture of a date or time such as MMDD, or for a number the zeros to pad it to: "000". */
  readonly picture?: string;
}

/** How a value lies in its bits. */
export type Packing =
  /** The value less `base`. A flag is 0 or 1, and a code is its place in the code table. */
  | { readonly kind: 'binary'; readonly base: number }
  /** `fixed`: a byte for each character of text (Latin-1, padded with spaces) or digit (padded with zeros). */
  | { readonly kind: 'characters' }
  /** `after` or `before`: days from the date field `from`, which is itself neither optional nor a displacement. */
  | { readonly kind: 'displacement'; readonly from: number; readonly backwards: boolean };

export interface Constraints {
  readonly type: ValueType;
  /**
   * The most characters of text or a code, or the most digits of a number, decimal or money. It is 10 for a date, 5 for
   * a time, 16 for a datetime, 1 for a flag, and 0 for text of any length.
   */
  readonly length: number;
  /** The least and greatest value that the type, `in` and `bits` all allow. Null for text, codes and flags. */
  readonly low: number | null;
  readonly high: number | null;
  /** `in a..b`: the definition states `low` and `high`. */
  readonly hasRange: boolean;
  /** `in a, b, c`: the only values allowed. */
  readonly allowed?: readonly Scalar[];
  readonly onInput: InputProcessing;
  readonly onOutput: OutputProcessing;
  /** Absent for a field that is not in the fixed part of a record. */
  readonly packing?: Packing;
  /** The most values of a repeated field, where the definition sets a limit. */
  readonly maxValues?: number;
  /** The separator between the values of a repeated field that share one spreadsheet cell or message field. */
  readonly separator?: string;
  /** What follows the last of those values. On cards, the field runs on to further cards until it comes. */
  readonly terminator?: string;
  /** `hidden`: left out of answers. */
  readonly isHidden: boolean;
  /** The name of the group that this subfield is in. */
  readonly group?: string;
  readonly isLastOfGroup: boolean;
}

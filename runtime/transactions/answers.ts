/** What a request is answered with. These types are public. */

/** Numbers, decimals and flags are themselves; text, codes, dates and money are strings; a repeated field is an array. */
export type FieldValue = string | number | boolean | (string | number | boolean)[];

/** An absent value is left out. */
export type AnswerRow = Record<string, FieldValue>;

export interface PrintedReport {
  readonly report: string;
  readonly text: string;
}

export type Answer =
  /** `abridged`: the request was done when it was first sent, and that answer was too long to keep for its id. */
  | { readonly ok: true; readonly rows: AnswerRow[]; readonly printed?: PrintedReport[]; readonly abridged?: true }
  | { readonly ok: false; readonly error: 'refused'; readonly message: string }
  /** `field` is left out where the fault is in no one field. */
  | { readonly ok: false; readonly error: 'invalid'; readonly field?: string; readonly message: string };

export function invalid(message: string, field?: string): Answer {
  return field === undefined
    ? { ok: false, error: 'invalid', message }
    : { ok: false, error: 'invalid', field, message };
}

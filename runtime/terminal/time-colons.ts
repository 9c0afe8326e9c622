/**
 * A colon ends a message, except for the one between the hours and minutes of a `time` or `datetime`. What has come before
 * the colon decides this, and never what follows, so the answer is the same however the input is cut into pieces.
 */
import type { OpenLibrary } from '../library/open-library.js';
import type { Field } from '../records/field.js';
import { splitList } from '../values/lists.js';
import { readValue } from '../values/read.js';
import { Misfit } from '../values/value.js';
import { procedureFor } from './codes.js';
import { Form } from './forms.js';
import type { ColonJudge } from './message-reader.js';

export function holdsTime({ type }: Field): boolean {
  return type.kind === 'time' || type.kind === 'datetime';
}

function ifItHasTimes(form: Form | undefined): Form | undefined {
  return form?.fields.flat().some(({ field }) => holdsTime(field)) ? form : undefined;
}

/** Messages are cut before any of them is interpreted, so this follows the choice of transaction for itself. */
export class TimeColons implements ColonJudge {
  private chosen: Form | undefined;
  private readonly customer: Form | undefined;

  constructor(
    private readonly library: OpenLibrary,
    private readonly libraryNumber: number | undefined,
  ) {
    const { schema, tables } = library;
    this.customer = ifItHasTimes(tables.customer && new Form(schema, tables.customer, libraryNumber));
  }

  note(message: string): void {
    if (!/^@(?!@)/.test(message)) return;
    const { schema, executor } = this.library;
    const procedure = procedureFor(executor.procedures, message.slice(1).replace(/\/$/, '').trim());
    this.chosen = ifItHasTimes(procedure && new Form(schema, procedure, this.libraryNumber));
  }

  isInValue(before: string): boolean {
    if ((!this.chosen && !this.customer) || before.startsWith('@')) return false;
    const last = before.startsWith('/') ? this.customer?.lastTyped(before.slice(1)) : this.chosen?.lastTyped(before);
    if (!last || !holdsTime(last.field)) return false;
    const { field, text } = last;
    const value = field.type.repeated ? splitList(text, field.descriptor).at(-1)! : text;
    const endsInHour = /(^|\D)\d\d?$/.test(value) && !value.includes(':');
    // With a picture such as HHmm or H, a value may be whole without a colon.
    return endsInHour && readValue(field, value, this.library.settings.today()) instanceof Misfit;
  }
}

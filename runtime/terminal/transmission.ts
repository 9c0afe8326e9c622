/** What each message means, given those before it. Nothing is run here. */
import type { Records } from '../evaluation/frame.js';
import type { OpenLibrary } from '../library/open-library.js';
import { nearest } from '../spelling.js';
import type { Answer, AnswerRow } from '../transactions/answers.js';
import { Invalid, libraryInput } from '../transactions/inputs.js';
import type { Procedure, Request } from '../transactions/procedure.js';
import { quoted } from '../values/value.js';
import { codeOf, procedureFor } from './codes.js';
import { colonAdvice, isCutByColon } from './colons.js';
import { CustomerForm, type Customer } from './customers.js';
import { invalidExchange, type Echo, type Exchange } from './exchanges.js';
import { Form, type Blank } from './forms.js';
import type { TypedMessage } from './message-reader.js';

/** The bits of an output mode: `@@3` is both. */
export const OutputMode = { terminal: 1, printer: 2 } as const;

export interface TerminalSettings {
  /** The number of the library that the terminal stands in. */
  readonly library?: number;
  /** Takes what output modes 2 and 3 print. Without it those modes are invalid. */
  readonly printer?: (text: string) => void | Promise<void>;
}

/** A message that asks for a transaction to be run. */
export interface TransactionMessage extends Echo {
  readonly request: Request;
  readonly mode: number;
  readonly customer?: Customer;
}

export class Transmission {
  chosen: { readonly procedure: Procedure; readonly form: Form } | undefined;
  customer: Customer | undefined;
  mode: number = OutputMode.terminal;
  ended = false;
  /** The line of the first message that came after `END/`, and so was not read. */
  unreadLine: number | undefined;
  readonly customerForm: CustomerForm | undefined;
  /** The last row of the last answer, and the file of the transaction that gave it. */
  private shown: { readonly file: number; readonly row: AnswerRow } | undefined;
  /** What follows a colon that cut a value short. */
  private restOfValue: TypedMessage | undefined;

  constructor(
    readonly library: OpenLibrary,
    readonly settings: TerminalSettings,
  ) {
    const { customer } = library.tables;
    this.customerForm = customer && new CustomerForm(library.schema, customer, settings.library);
  }

  /** Whether the message comes too late. */
  passesOver({ line, text }: TypedMessage): boolean {
    if (this.ended && text !== '') this.unreadLine ??= line;
    return this.ended;
  }

  /** Whether `interpret` must be given the stored records. */
  needsRecords({ text }: TypedMessage): boolean {
    return this.customerForm?.needsRecords === true && text.startsWith('/');
  }

  /** Whether a `given` field comes from the record last shown, being neither the library nor the customer's. */
  isFromShown({ field: { name } }: Blank): boolean {
    return name !== libraryInput && !this.customerForm?.supplies(name);
  }

  /** Whether the message acts on the record last shown, so that those before it must be answered first. */
  needsShown({ text, endedByColon }: TypedMessage): boolean {
    const isOrder = text === '' ? endedByColon : !/^[@/*]/.test(text);
    return isOrder && this.chosen?.form.given.some((blank) => this.isFromShown(blank)) === true;
  }

  /** Notes what an answer showed. Without one, nothing is shown any more. */
  noteShown(answered?: { request: Request; answer: Answer }): void {
    const row = answered?.answer.ok ? answered.answer.rows.at(-1) : undefined;
    const procedure = answered && this.library.executor.procedures.get(answered.request.name);
    this.shown = row && procedure && { file: procedure.file, row };
  }

  interpret(message: TypedMessage, records?: Records): TransactionMessage | Exchange {
    const { line, text: typed, endedByColon, fault } = message;
    const text = endedByColon ? typed : typed.replace(/\/$/, '').trimEnd();
    const noted: Exchange = { line, message: endedByColon ? `${typed}:` : typed, status: 'noted', answer: [] };
    const echo = { line, message: `${text}:` };
    if (/^END\s*\/$/i.test(typed)) this.ended = true;
    if (this.ended || (text === '' && !endedByColon)) return noted;

    if (message === this.restOfValue || this.isCutShort(message)) {
      const reason = message === this.restOfValue ? 'This seems to be the rest of the message before' : colonAdvice;
      this.restOfValue = message.next;
      return invalidExchange(echo, fault ?? reason);
    }

    // What follows a bad code or customer was meant for that one, so the one before must not get it.
    if (text.startsWith('/')) this.customer = undefined;
    else if (/^@(?!@)/.test(text)) this.chosen = undefined;
    if (fault) return invalidExchange(echo, fault);
    try {
      if (text.startsWith('@@')) this.setMode(text.slice(2).trim());
      else if (text.startsWith('@')) this.choose(text.slice(1).trim());
      else if (text.startsWith('/')) this.setCustomer(text, records);
      else if (!text.startsWith('*')) return this.order(echo, text);
      return noted;
    } catch (error) {
      if (error instanceof Invalid) return invalidExchange(echo, error.message);
      throw error;
    }
  }

  private isCutShort(message: TypedMessage): boolean {
    if (!this.chosen || !message.next || /^[@/*]/.test(message.text)) return false;
    return isCutByColon(this.chosen.form, message, this.library.settings.today());
  }

  private setMode(typed: string): void {
    if (!/^0*[123]$/.test(typed)) {
      throw new Invalid(undefined, `${quoted(typed)} is not an output mode: 1 is the terminal, 2 the printer, 3 both`);
    }
    if (Number(typed) & OutputMode.printer && !this.settings.printer) {
      throw new Invalid(undefined, 'This terminal has no printer');
    }
    this.mode = Number(typed);
  }

  private choose(typed: string): void {
    const { schema, executor } = this.library;
    const procedure = procedureFor(executor.procedures, typed);
    if (!procedure) {
      const codes = [...executor.procedures.values()].flatMap((each) => codeOf(each) ?? []);
      const meant = nearest(typed, executor.procedures.keys());
      const known = meant ? `. Did you mean @${meant}?` : codes.length > 0 ? `. The codes are ${codes.join(', ')}` : '';
      throw new Invalid(undefined, `There is no transaction ${quoted(typed)}${known}`);
    }
    this.chosen = { procedure, form: new Form(schema, procedure, this.settings.library) };
  }

  private setCustomer(text: string, records: Records | undefined): void {
    const { customerForm: form, library } = this;
    if (!form) {
      const advice = 'To leave out the first field, type "" for it';
      throw new Invalid(undefined, `${library.tables.system} has no customer message. ${advice}`);
    }
    this.addGiven(form, {});
    this.customer = form.read(text, library.settings.today(), records);
  }

  private order({ line, message }: Echo, text: string): TransactionMessage {
    const { chosen, mode, customer } = this;
    if (!chosen) {
      const [example] = this.library.executor.procedures.values();
      const such = example ? `, such as @${codeOf(example) ?? example.name}` : '';
      throw new Invalid(undefined, `No transaction is chosen. Send its code first${such}`);
    }
    const { procedure, form } = chosen;
    const inputs = this.addGiven(form, form.fill(text));
    const request = { name: procedure.name, inputs, library: this.settings.library, fromTerminal: true, worded: true };
    return { line, message, request, mode, customer };
  }

  /** Adds the values that a form is given. The library's number travels beside them, in the request. */
  private addGiven(form: Form, inputs: Record<string, unknown>): Record<string, unknown> {
    for (const blank of form.given) {
      const { name, descriptor } = blank.field;
      const row = this.shown?.file === descriptor.fileNumber ? this.shown.row : {};
      const shownValue = Object.hasOwn(row, name) ? row[name] : undefined;
      const value = this.isFromShown(blank) ? shownValue : this.customer?.inputs.get(name);
      if (value !== undefined) inputs[name] = value;
      else if (blank.optional) continue;
      else if (this.isFromShown(blank)) {
        const file = this.library.schema.headers(descriptor.fileNumber).name;
        throw new Invalid(name, `${name}: this acts on the record last shown, so show one of ${file} first`);
      } else if (name !== libraryInput) {
        throw new Invalid(name, `${name}: send the customer first, as /${this.customerForm?.pattern}`);
      } else if (this.settings.library === undefined) {
        throw new Invalid(name, `${name}: this terminal has no library number. Give one with --library`);
      }
    }
    return inputs;
  }
}

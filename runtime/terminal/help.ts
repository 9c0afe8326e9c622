/** What a prompt shows, completes and explains. Nothing here changes the transmission. */
import type { Field } from '../records/field.js';
import { libraryInput } from '../transactions/inputs.js';
import type { Procedure } from '../transactions/procedure.js';
import { temporal } from '../values/temporal.js';
import { quoted } from '../values/value.js';
import { plainText } from '../values/write.js';
import { codeOf, procedureFor, titleOf } from './codes.js';
import { Form, type Blank } from './forms.js';
import { splitOutsideQuotes } from './quoting.js';
import type { Transmission } from './transmission.js';

/** `Book /3-3-6> ` */
export function promptFor({ library, chosen, customer }: Transmission): string {
  return `${chosen?.procedure.name ?? library.tables.system}${customer ? ` ${customer.text}` : ''}> `;
}

/** One line on what to type next, once a transaction has been chosen. */
export function hintFor({ chosen }: Transmission): string | undefined {
  if (!chosen) return undefined;
  return chosen.form.pattern ? `Type ${chosen.form.pattern}` : 'It takes no fields: type : to run it';
}

/** The words that could stand in place of `word`, which is the end of the line. */
export function completionsFor(transmission: Transmission, line: string): { word: string; choices: string[] } {
  const message = line.slice(line.lastIndexOf(':') + 1).trimStart();
  const starting = (word: string, choices: readonly string[]): { word: string; choices: string[] } => ({
    word,
    choices: choices.filter((choice) => choice.toLowerCase().startsWith(word.toLowerCase())),
  });
  if (message.startsWith('@@')) return starting(message, ['@@1', '@@2', '@@3']);
  if (/^[@?]/.test(message)) {
    const word = message.replace(/^\??\s*@?/, '');
    const procedures = [...transmission.library.executor.procedures.values()];
    const names = procedures.map(({ name }) => name);
    return starting(word, /^\d/.test(word) ? procedures.flatMap((each) => codeOf(each) ?? []) : names);
  }
  const isCustomer = message.startsWith('/');
  const fields = splitOutsideQuotes(message.slice(Number(isCustomer)), '/');
  const blanks = (isCustomer ? transmission.customerForm : transmission.chosen?.form)?.fields.at(fields.length - 1);
  const parts = blanks && blanks.length > 1 ? splitOutsideQuotes(fields[fields.length - 1], '-') : fields.slice(-1);
  const field = blanks?.at(parts.length - 1)?.field;
  const values = field ? valuesAllowed(field) : [];
  return starting(
    parts[parts.length - 1].trimStart(),
    /^e/i.test(line) && line === parts[0] ? [...values, 'END/'] : values,
  );
}

function valuesAllowed({ type, codes, descriptor }: Field): string[] {
  if (type.kind === 'flag') return ['yes', 'no'];
  return descriptor.allowed?.map((value) => plainText(type, value)) ?? [...(codes?.keys() ?? [])];
}

/** The answer to `?`, `??` or `?Book`. Undefined where the line is a message, not a question. */
export function helpFor(transmission: Transmission, line: string): string | undefined {
  const question = line.trim();
  if (!question.startsWith('?')) return undefined;
  const topic = question.replace(/^\?\s*@?/, '');
  const { chosen, library } = transmission;
  if (topic === '?' || (topic === '' && !chosen)) return overview(transmission);
  const procedure = topic === '' ? chosen?.procedure : procedureFor(library.executor.procedures, topic);
  return procedure
    ? explanation(transmission, procedure)
    : `There is no transaction ${quoted(topic)}. ?? lists them.\n`;
}

function overview({ library, settings, customerForm }: Transmission): string {
  const { executor, schema } = library;
  const declared = [...executor.procedures.values()].filter((procedure) => procedure.function !== undefined);
  const transactions = declared.map((each) => [titleOf(each), new Form(schema, each, settings.library).pattern]);
  const files = schema.kinds.map(({ name }) => name);
  return [
    ...(declared.length > 0 ? ['Choose a transaction by its code or name, and then type its messages:'] : []),
    ...table(transactions),
    `Every file has add, change, delete, show and list, as in @${files[0]}.list:`,
    `  ${files.join(', ')}`,
    'Other messages:',
    ...table([
      ...(customerForm ? [[`/${customerForm.pattern}`, 'the customer, for the messages that follow']] : []),
      ['@@1, @@2, @@3', 'output to the terminal, the printer, or both'],
      ['*', 'a comment'],
      ['?, ?NAME, ??', 'help on the chosen transaction, on another, or this list'],
      ['END/', 'ends the transmission'],
    ]),
    'Put double quotes round a value that holds / or :',
    '',
  ].join('\n');
}

function explanation(transmission: Transmission, procedure: Procedure): string {
  const { library, settings, customerForm } = transmission;
  const form = new Form(library.schema, procedure, settings.library);
  const needsCustomer = form.given.some(
    (blank) => !blank.optional && blank.field.name !== libraryInput && !transmission.isFromShown(blank),
  );
  return [
    titleOf(procedure),
    ...(procedure.doc ? [procedure.doc] : []),
    ...(needsCustomer ? [`Send the customer first: /${customerForm?.pattern}`] : []),
    ...(form.given.some((blank) => transmission.isFromShown(blank)) ? ['It acts on the record last shown'] : []),
    form.pattern || 'It takes no fields: type : to run it',
    ...table(form.fields.flat().map((blank) => [blank.field.name, describe(blank)])),
    '',
  ].join('\n');
}

function describe({ field, optional }: Blank): string {
  const { onInput, doc, separator = '|' } = field.descriptor;
  const facts = [
    whatFits(field),
    ...(onInput.check && !onInput.check.of ? ['ending in its check digit'] : []),
    ...(field.type.repeated ? [`several parted by ${separator}`] : []),
    ...(optional ? ['optional'] : []),
  ].join(', ');
  return doc ? `${facts}. ${doc.replace(/\s+/g, ' ')}` : facts;
}

function whatFits(field: Field): string {
  const { type, codes, descriptor } = field;
  const { length, low, high, hasRange, onInput } = descriptor;
  const values = valuesAllowed(field).map((value) => (codes?.get(value) ? `${value} (${codes.get(value)})` : value));
  if (values.length > 0) return values.slice(0, 8).join(' or ') + (values.length > 8 ? ' or others' : '');
  const forms = temporal[type.kind];
  if (forms) return `${forms.words} as ${onInput.picture ? `${onInput.picture} or ` : ''}${forms.form}`;
  if (low === null || high === null) return length > 0 ? `up to ${length} characters` : 'text';
  if (type.kind === 'money' && !hasRange) return 'an amount';
  return `${plainText(type, low)} to ${plainText(type, high)}`;
}

function table(rows: readonly (readonly string[])[]): string[] {
  const width = Math.max(0, ...rows.map(([first]) => first.length));
  return rows.map(([first, second]) => `  ${first.padEnd(width)}  ${second}`.trimEnd());
}

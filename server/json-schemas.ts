/** JSON Schemas for a definition's values, inputs and rows. */
import type { OpenLibrary } from '../runtime/library/open-library.js';
import type { Column, Step } from '../runtime/tables/transactions.js';
import { isHidden } from '../runtime/transactions/output.js';
import { fieldOutline } from '../runtime/views/field-outline.js';
import { Sight } from '../runtime/views/sight.js';
import type { FieldOutline, TransactionOutline } from '../runtime/views/outline-views.js';

export type JsonSchema = Readonly<Record<string, unknown>>;

function scalarSchema({ kind, length, places = 0, range, choices }: FieldOutline): JsonSchema {
  const listed = choices?.map(({ value }) => value);
  if (kind === 'flag') return { type: 'boolean' };
  if (kind === 'date') return { type: 'string', format: 'date', enum: listed };
  // JSON Schema's own formats for these need seconds and a zone.
  if (kind === 'time')
    return { type: 'string', pattern: '^-?[0-9]{2,}:[0-5][0-9]$', examples: ['09:30'], enum: listed };
  if (kind === 'datetime') {
    const pattern = '^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-5][0-9]$';
    return { type: 'string', pattern, examples: ['2027-01-12T09:30'], enum: listed };
  }
  if (kind === 'money') return { type: 'string', pattern: '^-?[0-9]+(\\.[0-9]{1,2})?$' };
  if (kind === 'text' || kind === 'code')
    return { type: 'string', maxLength: listed ? undefined : length, enum: listed };
  const widest = length === undefined ? undefined : (10 ** length - 1) / 10 ** places;
  const [minimum, maximum = widest] = range?.map(Number) ?? [];
  return { type: kind === 'number' ? 'integer' : 'number', minimum, maximum, enum: listed?.map(Number) };
}

export function valueSchema(field: FieldOutline): JsonSchema {
  const meanings = field.choices?.flatMap(({ value, meaning }) => (meaning ? [`${value}: ${meaning}`] : []));
  const preset = field.default === undefined ? undefined : `Default: ${field.default}`;
  const description = [field.doc, meanings?.join('; '), preset].filter(Boolean).join('\n\n') || undefined;
  const scalar = scalarSchema(field);
  return field.separator === undefined ? { ...scalar, description } : { type: 'array', items: scalar, description };
}

export function objectSchema(properties: Record<string, JsonSchema>, required: readonly string[]): JsonSchema {
  return { type: 'object', properties, required, additionalProperties: false };
}

export function recordSchema(fields: readonly FieldOutline[], shape = valueSchema): JsonSchema {
  const required = fields.filter(({ optional }) => !optional).map(({ name }) => name);
  return objectSchema(Object.fromEntries(fields.map((field) => [field.name, shape(field)])), required);
}

export function inputSchema({ name, code, inputs }: TransactionOutline): JsonSchema {
  if (code !== undefined) return recordSchema(inputs);
  return recordSchema(inputs, (field) => {
    // Only a new record takes defaults, and in a change null removes a value.
    const schema = valueSchema(name.endsWith('.add') ? field : { ...field, default: undefined });
    return name.endsWith('.change') && field.optional ? { anyOf: [schema, { type: 'null' }] } : schema;
  });
}

/** The columns of each `output` that these steps can reach. */
function outputsOf(library: OpenLibrary, steps: readonly Step[], entered: Set<string>): (readonly Column[])[] {
  return steps.flatMap((step) => {
    if (step.step === 'output') return [step.columns];
    if (step.step === 'for') return outputsOf(library, step.steps, entered);
    if (step.step === 'if') return outputsOf(library, [...step.then, ...step.else], entered);
    if (step.step !== 'do' || entered.has(step.routine)) return [];
    entered.add(step.routine);
    return outputsOf(library, library.tables.routines.find(({ name }) => name === step.routine)?.steps ?? [], entered);
  });
}

/** Each shape that a row of this transaction's answer can have. */
function rowShapes(library: OpenLibrary, { name, file }: TransactionOutline): FieldOutline[][] {
  const { schema, tables } = library;
  const declared = tables.transactions.find((each) => each.name === name);
  if (declared) {
    return outputsOf(library, declared.steps, new Set()).map((columns) =>
      columns.flatMap((column) => {
        const rules = schema.rulesOf(column);
        // A column is worked out, so the limits of the field that it is shown as need not hold for it.
        const outline = fieldOutline(column.name, { ...rules, descriptor: undefined }, true);
        return isHidden(rules) ? [] : [{ ...outline, doc: rules.descriptor?.doc }];
      }),
    );
  }
  if (/\.(change|delete)$/.test(name)) return [];
  const fields = new Sight(schema)
    .fieldsOf(schema.kindNamed(file))
    .filter(({ isKey }) => isKey || !name.endsWith('.add'));
  return [fields.map((field) => ({ ...fieldOutline(field.name, field, field.mayBeAbsent), default: undefined }))];
}

export function rowsSchema(library: OpenLibrary, transaction: TransactionOutline): JsonSchema {
  const schemas = rowShapes(library, transaction).map((fields) => recordSchema(fields));
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  if (distinct.length === 0) return { type: 'array', items: {}, maxItems: 0 };
  return { type: 'array', items: distinct.length === 1 ? distinct[0] : { anyOf: distinct } };
}

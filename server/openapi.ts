/** Describes, in OpenAPI 3.1, as much of the interface as one caller's outline shows. */
import manifest from '../package.json' with { type: 'json' };
import type { OpenLibrary } from '../runtime/library/open-library.js';
import { reportFormats } from '../runtime/printing/format-names.js';
import { fileTypes } from '../runtime/views/report-file.js';
import type { FileOutline, Outline, ReportOutline, TransactionOutline } from '../runtime/views/outline-views.js';
import { inputSchema, objectSchema, recordSchema, rowsSchema, valueSchema, type JsonSchema } from './json-schemas.js';
import { statuses } from './replies.js';
import { queryName } from './report-query.js';

const text = { type: 'string' };
const success = { type: 'boolean', const: true };
const printed = { type: 'array', items: objectSchema({ report: text, text }, ['report', 'text']) };
const abridged = { ...success, description: 'It was done before, and its answer was too long to keep.' };
const failureSchema = objectSchema(
  {
    ok: { type: 'boolean', const: false },
    error: { ...text, enum: Object.keys(statuses) },
    field: text,
    message: text,
  },
  ['ok', 'error', 'message'],
);

function inJson(description: string, schema: JsonSchema): object {
  return { description, content: { 'application/json': { schema } } };
}

function failure(description: string): object {
  return inJson(description, { $ref: '#/components/schemas/Failure' });
}

function query(name: string, description: string | undefined, schema: JsonSchema, required = false): object {
  return { name, in: 'query', description, required, schema };
}

const failures = {
  [statuses.invalid]: failure('The request is wrong, and nothing was done.'),
  default: failure('The request was turned away, or the server failed.'),
};

const requestId = {
  name: 'Idempotency-Key',
  in: 'header',
  description: 'Sent again within a day by the same caller, the request gets its first answer and does nothing more.',
  schema: { ...text, minLength: 1, maxLength: 255 },
};

function runOperation(library: OpenLibrary, transaction: TransactionOutline): object {
  const { name, doc, code, inputs } = transaction;
  const answer = objectSchema({ ok: success, rows: rowsSchema(library, transaction), printed, abridged }, [
    'ok',
    'rows',
  ]);
  return {
    operationId: `run.${name}`,
    tags: [code === undefined ? 'Maintenance' : 'Transactions'],
    summary: name,
    description: doc,
    parameters: [requestId],
    requestBody: {
      ...inJson('The inputs.', inputSchema(transaction)),
      required: inputs.some((each) => !each.optional),
    },
    responses: {
      200: inJson('Done, and safely stored.', answer),
      [statuses.refused]: failure('The request was well formed, but a rule stood in its way.'),
      ...failures,
    },
  };
}

function fileOperation({ name, doc, fields, keys }: FileOutline): object {
  const rows = { type: 'array', items: recordSchema(fields) };
  return {
    operationId: `files.${name}`,
    tags: ['Files'],
    summary: name,
    description: doc,
    parameters: [
      query('limit', 'The most rows in a page.', { type: 'integer', minimum: 1, maximum: 200, default: 50 }),
      query('after', 'The `next` of the page before.', text),
      query('search', 'A key, the start of indexed text, or words.', text),
      query('key', `The first of the keys, in order: ${keys.join(', ')}.`, { type: 'array', items: text }),
    ],
    responses: {
      200: inJson('A page. The last has no `next`.', objectSchema({ ok: success, rows, next: text }, ['ok', 'rows'])),
      ...failures,
    },
  };
}

function reportOperation({ name, doc, parameters }: ReportOutline): object {
  const content = Object.fromEntries(reportFormats.map((format) => [fileTypes[format].mediaType, {}]));
  return {
    operationId: `reports.${name}`,
    tags: ['Reports'],
    summary: name,
    description: doc,
    parameters: [
      query('format', undefined, { ...text, enum: reportFormats, default: 'text' }),
      ...parameters.map((each) => query(queryName(each.name), each.doc, valueSchema(each), !each.optional)),
    ],
    responses: { 200: { description: 'The report.', content }, ...failures },
  };
}

const healthOperation = {
  operationId: 'health',
  summary: 'Whether the server can read its store',
  security: [],
  responses: { 200: inJson('It can.', objectSchema({ ok: success }, ['ok'])), default: failures.default },
};

export function openApi(library: OpenLibrary, outline: Outline, needsToken: boolean): object {
  const path = (folder: string, name: string): string => `/${folder}/${encodeURIComponent(name)}`;
  return {
    openapi: '3.1.0',
    info: { title: outline.system, description: outline.doc, version: manifest.version },
    servers: [{ url: '.' }],
    security: needsToken ? [{ token: [] }] : [],
    paths: Object.fromEntries([
      ...outline.transactions.map((each) => [path('run', each.name), { post: runOperation(library, each) }]),
      ...outline.files.map((each) => [path('files', each.name), { get: fileOperation(each) }]),
      ...outline.reports.map((each) => [path('reports', each.name), { get: reportOperation(each) }]),
      ['/health', { get: healthOperation }],
    ]),
    components: { schemas: { Failure: failureSchema }, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}

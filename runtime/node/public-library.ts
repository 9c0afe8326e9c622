/** The public face of an open library. */
import { CarrelError } from '../errors.js';
import { bytesInput, type Input } from '../exchange/input.js';
import { writeExport } from '../library/exporting.js';
import { forget } from '../library/forgetting.js';
import { importInputs } from '../library/importing.js';
import { requestFrom } from '../library/json-lines.js';
import type { OpenLibrary } from '../library/open-library.js';
import { streamReport } from '../library/reporting.js';
import { verifyLibrary } from '../library/verifying.js';
import type { RecordKind } from '../records/record-kind.js';
import { checkedTables } from '../tables/read-tables.js';
import type { Filter } from '../tables/reports.js';
import type { Tables } from '../tables/tables.js';
import { isoDate } from '../values/dates.js';
import type { CompiledTables, Library, OpenOptions } from './api.js';
import { checkedOptions, readingOptions, unfitInput } from './arguments.js';
import { nodeFonts } from './fonts.js';
import { fileInput } from './inputs.js';
import { openInNode } from './open.js';

type FilterCompiler = (tables: Tables, kind: RecordKind, where: string) => Promise<Filter>;

function noCompiler(): never {
  throw new CarrelError('input', '`where` needs the compiler: import `open` from "carrel", not from "carrel/runtime"');
}

export async function openPublic(
  tables: CompiledTables,
  options: OpenOptions,
  compileFilter: FilterCompiler = noCompiler,
): Promise<Library> {
  const {
    data,
    today,
    now,
    readOnly,
    who,
    warn = (message: string): void => process.emitWarning(message),
  } = checkedOptions('open', options, {
    data: 'string',
    today: 'string',
    now: 'string',
    readOnly: 'boolean',
    warn: 'function',
    who: 'string',
  });
  if (data === '') throw new CarrelError('input', 'open: data is empty. Give a folder or a postgres:// URL');
  return publicLibrary(
    await openInNode(await checkedTables(tables, 'The first argument'), { data, today, now, readOnly, warn, who }),
    compileFilter,
  );
}

async function* asBytes(parts: AsyncIterable<string | Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const part of parts) yield typeof part === 'string' ? Buffer.from(part) : part;
}

async function inputFrom(source: Parameters<Library['import']>[1]): Promise<Input> {
  if (typeof source === 'string' && !source.includes('\n')) return fileInput(source);
  const { name, data } = Object(source) as Record<string, unknown>;
  if (typeof name === 'string' && (typeof data === 'string' || data instanceof Uint8Array))
    return bytesInput(name, data);
  throw new CarrelError('input', 'import: the input must be a path, or { name, data } where data is text or bytes');
}

function publicLibrary(library: OpenLibrary, compileFilter: FilterCompiler): Library {
  const { schema, settings } = library;
  return {
    async run(name, inputs = {}, options = {}) {
      const expected = { library: 'number', requestId: 'string', who: 'string' } as const;
      const { library: number, requestId, who } = checkedOptions('run', options, expected);
      // The inputs are copied, since the request may wait for its turn.
      const request = requestFrom({ run: name, with: inputs, requestId }, number);
      if ('ok' in request) return request;
      return (
        unfitInput(request.inputs) ??
        (await library.submit([{ ...request, who, inputs: { ...request.inputs } }]))[0].answer
      );
    },
    async import(file, source, given = {}) {
      const expected = { replace: 'boolean', skipBad: 'boolean', ...readingOptions } as const;
      const { replace, skipBad, ...reading } = checkedOptions('import', given, expected);
      const kind = schema.kindNamed(file);
      const input = await inputFrom(source);
      const options = { ...reading, today: isoDate(settings.today()) };
      const called = { replace: '`replace`', skipBad: '`skipBad`' };
      const { inputs, faults } = await importInputs(library, [{ kind, input, options }], { replace, skipBad, called });
      return { stored: inputs[0].stored, skipped: inputs[0].skipped, faults };
    },
    async *export(file, given = {}) {
      const expected = { format: 'string', order: 'string', where: 'string' } as const;
      const { format = 'jsonl', order, where } = checkedOptions('export', given, expected);
      const kind = schema.kindNamed(file);
      const filter = where === undefined ? undefined : await compileFilter(library.tables, kind, where);
      yield* asBytes(writeExport(library, kind, format, { order, filter }));
    },
    report(name, given = {}) {
      const { format = 'text', with: parameters } = checkedOptions('report', given, {
        format: 'string',
        with: 'object',
      });
      return asBytes(streamReport(library, name, { format, with: parameters, fonts: nodeFonts() }));
    },
    async *history(given = {}) {
      const query = checkedOptions('history', given, { file: 'string', key: 'object' });
      for (let page = await library.history(query); ; page = await library.history({ ...query, before: page.next })) {
        yield* page.entries;
        if (page.next === undefined) return;
      }
    },
    async undo(number, given = {}) {
      const { who, requestId } = checkedOptions('undo', given, { who: 'string', requestId: 'string' });
      return (await library.undo(number, who, { requestId })).answer;
    },
    async forget(file, key) {
      if (!Array.isArray(key))
        throw new CarrelError('input', "forget: give the values of the record's keys, as an array");
      return forget(library, file, key);
    },
    verify: async () => (await verifyLibrary(library)).faults,
    reorganize: () => library.reorganize(),
    close: () => library.close(),
  };
}

/** Files of records, on their way in and out. */
import { compileDefinition } from '../../language/compiler/compile.js';
import { CarrelError } from '../../runtime/errors.js';
import { bytesInput, joinChunks } from '../../runtime/exchange/input.js';
import type { ReadOptions } from '../../runtime/exchange/options.js';
import { writeRecords } from '../../runtime/exchange/write.js';
import { exportRows } from '../../runtime/library/exporting.js';
import { importInputs, kindOfInput } from '../../runtime/library/importing.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { isoDate } from '../../runtime/values/dates.js';
import { counted } from '../../runtime/wording.js';

export interface DataFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The file of the definition that it goes into. A sample's name may say that instead. */
  readonly into?: string;
  readonly options?: Omit<ReadOptions, 'note' | 'progress'>;
}

export interface ImportRequest {
  readonly files: readonly (DataFile & { readonly into: string })[];
  readonly replace?: boolean;
  readonly skipBad?: boolean;
}

/** Stores all of the files or none. Gives a line for each, and then whatever is worth checking. */
export async function importFiles(library: OpenLibrary, { files, ...how }: ImportRequest): Promise<string[]> {
  const notes: string[] = [];
  const today = isoDate(library.settings.today());
  const imports = files.map(({ name, bytes, into, options }) => ({
    kind: library.schema.kindNamed(into),
    input: bytesInput(name, bytes),
    options: { ...options, today, note: (note: string) => void notes.push(note) },
  }));
  const called = { replace: '“Replace”', skipBad: '“Skip bad rows”' };
  const { inputs, faults } = await importInputs(library, imports, { ...how, called });
  const totals = inputs.map(({ stored, skipped, copies }, at) => {
    const rest = skipped > 0 ? `, and skipped ${counted(skipped, 'bad row')}` : '';
    const along = copies ? ` with ${copies.stored.toLocaleString('en-US')} in ${copies.kind.name}` : '';
    return `Stored ${counted(stored, 'record')} in ${files[at].into}${along}${rest}.`;
  });
  return [...totals, ...notes, ...faults];
}

/**
 * Loads a sample by the names of its files and columns, and gives warnings. A sample that an edited definition will not
 * take is left out, since the definition is still good.
 */
export async function loadSample(library: OpenLibrary, sample: readonly DataFile[]): Promise<string[]> {
  const { schema } = library;
  const files = schema.kinds.flatMap((kind) =>
    sample
      .filter(({ name, into }) => (into ?? kindOfInput(schema, name)?.name) === kind.name)
      .map((file) => ({ ...file, into: kind.name })),
  );
  try {
    if (files.length > 0) await importFiles(library, { files });
    return [];
  } catch (error) {
    if (!(error instanceof CarrelError)) throw error;
    return [`The sample does not fit this definition, so the files are empty. ${error.message.split('\n')[0]}`];
  }
}

/** A definition that takes this file whole, with the file as its sample. */
export async function definitionFor(file: DataFile): Promise<{ text: string; sample: DataFile }> {
  const { inferDefinition } = await import('../../runtime/inference/infer.js');
  const text = await inferDefinition(bytesInput(file.name, file.bytes), file.options);
  const { tables } = await compileDefinition(text);
  return { text, sample: { ...file, into: tables?.files[0].name } };
}

/** `texts`, and a folder `records` that `carrel import` takes as it is. */
export async function zipped(library: OpenLibrary, texts: Readonly<Record<string, string>>): Promise<Uint8Array> {
  const { zipSync, strToU8 } = await import('fflate');
  const entries = Object.entries(texts).map(([name, text]): [string, Uint8Array] => [name, strToU8(text)]);
  for (const kind of library.schema.kinds) {
    const chunks: Uint8Array[] = [];
    for await (const part of writeRecords(kind, exportRows(library, kind), 'csv')) {
      chunks.push(typeof part === 'string' ? strToU8(part) : part);
    }
    entries.push([`records/${kind.name}.csv`, joinChunks(chunks)]);
  }
  return zipSync(Object.fromEntries(entries));
}

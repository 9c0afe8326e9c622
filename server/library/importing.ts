/** The library thread's part in an import from the page. */
import { CarrelError } from '../../runtime/errors.js';
import { formatNames } from '../../runtime/exchange/format-names.js';
import { dateOrders, decimalMarks, type ReadOptions } from '../../runtime/exchange/options.js';
import { previewImport } from '../../runtime/library/import-preview.js';
import { importInputs, type Imported } from '../../runtime/library/importing.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { fileInput } from '../../runtime/node/inputs.js';
import { isoDate } from '../../runtime/values/dates.js';
import type { ImportChoices, ImportOutcome } from '../../runtime/views/managing.js';
import type { SavedFile } from '../../runtime/views/views.js';
import { serverLimits } from '../limits.js';

type ImportedInput = Imported['inputs'][number];

function oneOf<T extends string>(name: string, given: string | undefined, choices: readonly T[]): T | undefined {
  if (given === undefined || choices.includes(given as T)) return given as T | undefined;
  throw new CarrelError('input', `${name} must be one of ${choices.join(', ')}`);
}

function wholeNumber(name: string, given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  if (/^\d{1,4}$/.test(given)) return Number(given);
  throw new CarrelError('input', `${name} must be a whole number, of up to four digits`);
}

function readOptionsIn({ reading }: ImportChoices): ReadOptions {
  const { sheet, encoding } = reading;
  const quotes = oneOf('quotes', reading.quotes, ['true', 'false']);
  return {
    sheet,
    encoding,
    separator: oneOf('separator', reading.separator, [',', ';', '\t', '|']),
    quotes: quotes && quotes === 'true',
    format: oneOf('format', reading.format, formatNames),
    heading: wholeNumber('heading', reading.heading),
    dateOrder: oneOf('dateOrder', reading.dateOrder, dateOrders),
    yearsFrom: wholeNumber('yearsFrom', reading.yearsFrom),
    decimal: oneOf('decimal', reading.decimal, decimalMarks),
  };
}

async function rejectsOf(inputName: string, input: ImportedInput): Promise<SavedFile | undefined> {
  if (input.skipped === 0) return undefined;
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const part of input.rejects()) {
    parts.push(Buffer.from(part));
    if ((bytes += parts[parts.length - 1].length) > serverLimits.rejectsBytes) return undefined;
  }
  return {
    fileName: `${inputName.replace(/\.[^.]*$/, '')}.bad.${input.rejectsExtension}`,
    mediaType: 'application/octet-stream',
    content: Buffer.concat(parts).toString('base64'),
    isBase64: true,
  };
}

function copiesIn({ copies }: Pick<ImportedInput, 'copies'>): ImportOutcome['copies'] {
  return copies && { file: copies.kind.name, stored: copies.stored };
}

export interface Upload extends ImportChoices {
  /** The file of records that it goes to. */
  readonly file: string;
  /** All that its sender may import to. */
  readonly permittedFiles: readonly string[];
  /** Where it has been saved. */
  readonly path: string;
  readonly who: string | undefined;
}

export async function importUpload(library: OpenLibrary, upload: Upload): Promise<ImportOutcome> {
  const { file, path, name, replace, skipBad, preview, permittedFiles, who } = upload;
  const notes: string[] = [];
  const note = (text: string): void => void notes.push(text);
  const options = { ...readOptionsIn(upload), today: isoDate(library.settings.today()), note };
  const wanted = { kind: library.schema.kindNamed(file), input: await fileInput(path, name), options };
  const choices = { replace, permittedFiles, called: { replace: '“Replace”', skipBad: 'skipBad' } };
  if (preview) {
    const { copies, ...previewed } = await previewImport(library, wanted, choices);
    return { ...previewed, copies: copiesIn({ copies }), notes };
  }
  // Whoever imports closed days must hear of the bookings on them, and may be far from the server's window.
  const heeding = Object.create(library, { settings: { value: { ...library.settings, warn: note } } }) as OpenLibrary;
  const { inputs, faults } = await importInputs(heeding, [wanted], { ...choices, skipBad, who });
  const [input] = inputs;
  const { stored, skipped } = input;
  return { stored, skipped, copies: copiesIn(input), faults, notes: [...notes], rejects: await rejectsOf(name, input) };
}

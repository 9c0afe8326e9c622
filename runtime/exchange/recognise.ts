/** Which format an input is in. */
import type { RecordKind } from '../records/record-kind.js';
import { bytesFromArray } from '../values/bytes.js';
import type { FormatName } from './format-names.js';
import { inputError, type FormatReader } from './format.js';
import { formatNamed, formatOfName, formatOfStart } from './formats.js';
import { countMatches } from './grid/headings.js';
import { bytesBetween, type Input } from './input.js';
import type { ReadOptions } from './options.js';

const picture = 'this is a picture, not a file of records. Ask its source for CSV, XLSX or MARC';

const unreadable: readonly (readonly [start: string, advice: string])[] = [
  ['\xd0\xcf\x11\xe0', 'this is an old .xls workbook, or one with a password. Save it as plain .xlsx or as CSV'],
  ['\x1f\x8b', 'this is compressed with gzip. Unpack it first'],
  ['%PDF-', 'this is a PDF, which holds pages and not records. Ask its source for CSV, XLSX or MARC'],
  ['\x89PNG', picture],
  ['\xff\xd8\xff', picture],
  ['GIF8', picture],
  ['{\\rtf', 'this is a document in RTF. Copy its table into a spreadsheet, and save that as .xlsx or as CSV'],
  ['SQLite format', 'this is an SQLite database. Export its table as CSV'],
];

const viaZotero = 'Open it in a reference manager such as Zotero, and export it from there as CSV';

/** Text that holds records, but would only be misread as rows. */
const otherFormats: readonly (readonly [start: RegExp, advice: string])[] = [
  [/^([^\r\n,;\t]*[\r\n]+){0,6}TY {1,2}- [A-Z]+ *[\r\n]/, `this is RIS, a format for citations. ${viaZotero}`],
  [
    /^(\s*%.*[\r\n])*\s*@[a-z]+\s*[{(]\s*([^\s,{}]*\s*,\s*[\w-]+\s*=|[\w-]+\s*=|jabref|")/i,
    `this is BibTeX, a format for citations. ${viaZotero}`,
  ],
  [/^\s*%0 [A-Z].*[\r\n]+%\S /, `this is EndNote's tagged format, for citations. ${viaZotero}`],
  [/^\s*PMID- \d/, `this is PubMed's format, for citations. ${viaZotero}`],
  [
    /^\s*BEGIN:VCALENDAR/i,
    'this is a calendar. A definition can take its closed days from it, with `closed "NAME.ics"`',
  ],
  [/^\s*BEGIN:VCARD/i, 'this is an address book in vCard. Export it as CSV from the program that made it'],
  [/^\s*-- (MySQL|MariaDB|phpMyAdmin SQL) dump/i, 'this is the dump of a database. Export its table as CSV'],
];

/** Text has few control codes, and only in UTF-16 or UTF-32, whose letters may hold any byte, does it have many. */
function isBinary(bytes: string): boolean {
  if (/^(\xff\xfe|\xfe\xff)/.test(bytes)) return false;
  const controls = new Set([...bytes].filter((byte) => byte < ' ' && !'\t\n\r\f'.includes(byte)));
  return controls.size > 8 && bytes.includes('\0\0\0');
}

export async function formatOf(input: Input, kind?: RecordKind): Promise<FormatName> {
  const bytes = bytesFromArray(await bytesBetween(input, 0, 1024));
  // Without its byte-order mark and zero bytes, the start of UTF-16 looks like any other text.
  const start = bytes.replaceAll('\0', '').replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');
  if (/^\s*<(!doctype html|html|table)[\s>]/i.test(start)) {
    throw inputError(input, undefined, 'this is a web page. Open it in a spreadsheet, and save it as .xlsx or as CSV');
  }
  const refusal =
    unreadable.find(([signature]) => start.startsWith(signature)) ?? otherFormats.find(([form]) => form.test(start));
  if (refusal) throw inputError(input, undefined, refusal[1]);
  const shown = formatOfStart(start);
  if (!shown && isBinary(bytes)) {
    const advice = 'Save or export it from the program that made it, as CSV, XLSX or MARC';
    throw inputError(input, undefined, `this is neither text nor any format that Carrel reads. ${advice}`);
  }
  const format = shown ?? formatOfName(input.name);
  if (format) return format;
  const punched = kind?.fields.some(({ descriptor }) => descriptor.card);
  return kind && punched && countMatches(kind, start.split(/["\r\n,;\t|]/)) < 1 ? 'cards' : 'csv';
}

export async function readerFor(input: Input, options: ReadOptions, kind?: RecordKind): Promise<FormatReader> {
  return formatNamed(options.format ?? (await formatOf(input, kind))).reader();
}

/** An input may be read several times, and yet each note is heard once. */
export function notingOnce(input: Input, options: ReadOptions): ReadOptions {
  const said = new Set<string>();
  return {
    ...options,
    note(message): void {
      if (!said.has(message)) options.note?.(`${input.name}: ${message}`);
      said.add(message);
    },
  };
}

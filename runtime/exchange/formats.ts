/** The formats. To add one, name it in format-names.ts and describe it here. Its code loads only when it is used. */
import { CarrelError } from '../errors.js';
import { quoted } from '../values/value.js';
import { formatNames, type FormatName } from './format-names.js';
import { lineWriter, type LineFormat, type FormatReader, type FormatWriter } from './format.js';

interface Format {
  readonly extensions: readonly string[];
  /** Matches how such a file starts, whatever it is called. */
  readonly signature?: RegExp;
  reader(): Promise<FormatReader>;
  writer(): Promise<FormatWriter>;
  lines?(): Promise<LineFormat>;
}

function inLines(lines: () => Promise<LineFormat>): Pick<Format, 'lines' | 'writer'> {
  return { lines, writer: async () => lineWriter(await lines()) };
}

const formats: Readonly<Record<FormatName, Format>> = {
  csv: {
    extensions: ['csv'],
    reader: async () => (await import('./delimited/read.js')).delimitedReader(','),
    ...inLines(async () => (await import('./delimited/write.js')).delimitedLines(',')),
  },
  tsv: {
    extensions: ['tsv', 'tab'],
    reader: async () => (await import('./delimited/read.js')).delimitedReader('\t'),
    ...inLines(async () => (await import('./delimited/write.js')).delimitedLines('\t')),
  },
  xlsx: {
    extensions: ['xlsx', 'xlsm'],
    signature: /^PK\p{Cc}{2}/u,
    reader: async () => (await import('./xlsx/read.js')).xlsxReader,
    writer: async () => (await import('./xlsx/write.js')).writeXlsx,
  },
  jsonl: {
    extensions: ['jsonl', 'ndjson', 'json'],
    signature: /^\s*(\[\s*)?\{\s*"/,
    reader: async () => (await import('./jsonl/read.js')).jsonReader,
    ...inLines(async () => (await import('./jsonl/write.js')).jsonLines),
  },
  marc: {
    extensions: ['mrc', 'marc'],
    signature: /^\d{5}[a-z ]{2}.{3}22\d{5}.{3}45/,
    reader: async () => (await import('./marc/read.js')).iso2709Reader,
    writer: async () => (await import('./marc/write.js')).writeMarc,
  },
  marc8: {
    extensions: [],
    reader: async () => (await import('./marc/read.js')).iso2709Reader,
    writer: async () => (await import('./marc/write.js')).writeMarc8,
  },
  marcxml: {
    extensions: ['xml', 'marcxml'],
    signature: /^\s*<(\?xml|!--|(\w+:)?(collection|record)[\s>])/,
    reader: async () => (await import('./marc/read.js')).marcXmlReader,
    writer: async () => (await import('./marc/write.js')).writeMarcXml,
  },
  marcjson: {
    extensions: ['marcjson', 'mij'],
    signature: /^\s*(\[\s*)?\{\s*("leader"\s*:\s*"[^"]*"\s*,\s*)?"fields"\s*:\s*\[\s*\{\s*"\w{3}"\s*:/,
    reader: async () => (await import('./marc/read.js')).marcJsonReader,
    writer: async () => (await import('./marc/write.js')).writeMarcJson,
  },
  mrk: {
    extensions: ['mrk', 'mrk8'],
    signature: /^\s*=(LDR|00\d) [ \\\d]/,
    reader: async () => (await import('./marc/read.js')).mrkReader,
    writer: async () => (await import('./marc/write.js')).writeMrk,
  },
  cards: {
    extensions: ['cards', 'crd'],
    reader: async () => (await import('./cards/read.js')).cardReader,
    writer: async () => (await import('./cards/write.js')).writeCards,
  },
  tagged: {
    extensions: ['tagged'],
    // An element and then another, or the end of its item. The £ may be in UTF-8 or a code page.
    signature: /^\s*(DELETE[^#]{0,9})?# *\d+(?![\d,;|])[^#\t]*[\xa3\x9c]\s*[#*D]/,
    reader: async () => (await import('./tagged/read.js')).taggedReader,
    writer: async () => (await import('./tagged/write.js')).writeTagged,
  },
};

/** The name may come from a program that has no types. */
export function formatNamed(name: FormatName): Format {
  if (formatNames.includes(name)) return formats[name];
  throw new CarrelError('input', `There is no format ${quoted(name)}. The formats are: ${formatNames.join(', ')}`);
}

/** Of two that fit, the later is the more particular: MARC as JSON is also JSON. */
function formatWhere(test: (format: Format) => boolean | undefined): FormatName | undefined {
  return formatNames.findLast((name) => test(formats[name]));
}

export function formatOfName(fileName: string): FormatName | undefined {
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase();
  return extension === undefined ? undefined : formatWhere((format) => format.extensions.includes(extension));
}

export function formatOfStart(start: string): FormatName | undefined {
  return formatWhere((format) => format.signature?.test(start));
}

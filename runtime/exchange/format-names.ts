/** Every format is both read and written. */
export const formatNames = [
  'csv',
  'tsv',
  'xlsx',
  'jsonl',
  'marc',
  'marc8',
  'marcxml',
  'marcjson',
  'mrk',
  'cards',
  'tagged',
] as const;
export type FormatName = (typeof formatNames)[number];

/** A store's bookings can also be written as iCalendar, which is not read back. */
export const exportFormatNames = [...formatNames, 'ics'] as const;
export type ExportFormatName = (typeof exportFormatNames)[number];

/** The ending for a file in each format, where that is not the format's name. */
export const exportExtensions: Partial<Record<ExportFormatName, string>> = {
  marc: 'mrc',
  marc8: 'mrc',
  marcxml: 'xml',
  marcjson: 'json',
  cards: 'txt',
  tagged: 'txt',
};

export const marcFormatNames: readonly ExportFormatName[] = ['marc', 'marc8', 'marcxml', 'marcjson', 'mrk'];

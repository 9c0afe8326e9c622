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

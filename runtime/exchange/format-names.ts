export const readFormats = ['csv', 'tsv', 'xlsx', 'jsonl', 'marc', 'marc8', 'marcxml', 'cards', 'tagged'] as const;
export type ReadFormat = (typeof readFormats)[number];

/** Every format goes both ways. */
export const writeFormats = readFormats;
export type WriteFormat = ReadFormat;

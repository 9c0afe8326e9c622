/** Every format is both read and written. */
export const formatNames = ['csv', 'tsv', 'xlsx', 'jsonl', 'marc', 'marc8', 'marcxml', 'cards', 'tagged'] as const;
export type FormatName = (typeof formatNames)[number];

/** Everything has a limit. docs/limits.md states them for users. */
export const limits = {
  definitionBytes: 10 * 1024 * 1024,
  expressionDepth: 200,
  messageBytes: 1024 * 1024,
  recordBytes: 1024 * 1024,
  withinDays: 366,
  /** In `i in a..b`. */
  rangeValues: 100_000,
  answerRows: 100_000,
  /** Kept under the id of a request that stored something, and of one that only read. */
  keptAnswerBytes: 1024 * 1024,
  keptReadingBytes: 16 * 1024,
  workbookBytes: 512 * 1024 * 1024,
  /** JavaScript numbers are exact up to 2^53, which has 16 digits. */
  numberDigits: 15,
  /** Above or below the line of a quotient that has not been rounded: about a million digits. */
  fractionBits: 3_400_000,
  libraryNumber: 999_999_999,
  /** In one file. An index's entries are told apart by one byte of their key. */
  indexes: 254,
  /** In the text that `matching` is given. */
  queryCharacters: 4000,
  searchWeight: 100,
  fieldBits: 2048,
  repeatedValues: 1_000_000,
  advanceDays: 36_600,
  /** The open days that can be counted from a date, and the length of a range whose open days are listed. */
  openDays: 36_600,
  historyDays: 36_600,
  /** An entry of the history that would have more changes, or bytes, has a summary instead. */
  entryChanges: 10_000,
  entryBytes: 4 * 1024 * 1024,
  /** In a page of the history. */
  pageEntries: 1000,
  /** That an import reads past, unless it is to skip them. */
  badRows: 200_000,
  pageLines: 100_000,
  pageColumns: 10_000,
  /** Each side of the paper. A PDF's page can be no more than 200 inches. */
  leastPaperMillimetres: 10,
  paperMillimetres: 2000,
  labelsInRow: 100,
  barcodeLines: 50,
} as const;

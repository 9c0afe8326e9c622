/** docs/http.md states these for users. */
export const serverLimits = {
  connections: 2000,
  lines: 500,
  /** Requests that are not yet answered. Those whose callers have gone still count. */
  requestsAtOnce: 4000,
  /** A request that is sent behind another, on one connection, is taken only while there are fewer than this. */
  requestsWhenPipelined: 1000,
  /** Each may sort in 16 MB, and holds a snapshot for as long as its reader takes. */
  reportsAtOnce: 4,
  /** Pages of records, searches and timelines. Others wait. */
  readingsAtOnce: 4,
  /** Longer bodies and messages are read and run a few at a time. Once parsed, JSON can take twenty times its length. */
  shortBodyBytes: 4 * 1024,
  shortMessageCharacters: 16 * 1024,
  longInputsAtOnce: 8,
  /** Well within `requestMs`, at which Node would just drop the connection. */
  longBodyWaitMs: 30_000,
  /** A longer answer is made only while those that wait for their readers come to less than `unsentBytes`. */
  shortAnswerCharacters: 64 * 1024,
  unsentBytes: 128 * 2 ** 20,
  answerCharacters: 64 * 2 ** 20,
  /** A shorter answer gains little from gzip, and a longer one would hold up the main thread. */
  packedAnswerBytes: { least: 2048, most: 2 ** 20 },
  requestMs: 60_000,
  stalledReaderMs: 60_000,
  answerbackMs: 30_000,
  answerbackCharacters: 200,
  idleLineMs: 30 * 60_000,
  /** How long /health waits for a new check of the store; and, beyond the time limit, how long a check may take. */
  healthMs: 400,
  silentStoreMs: 10_000,
  /** After a signal, how long a transaction or report may go on; and how long connections may stay. */
  longWorkMs: 400,
  shutdownMs: 10_000,
  /** How often the server looks for a first token or account, and how often for a renewed certificate. */
  accessWatchMs: 1000,
  certificateWatchMs: 60_000,
  /** How often the backup folder is looked at, and how long it may take to answer. */
  backupWatchMs: 500,
  silentBackupDiskMs: 10_000,
  unsentJournalBytes: 64 * 2 ** 20,
  /** How long stopping waits for the journal, and for a generation that is under way. */
  lastBackupMs: 60_000,
  definitionWatchMs: 400,
  dailyWatchMs: 10_000,
  /** Daily work may take this many times the time limit. */
  dailyTimeLimits: 30,
  uploadBytes: 512 * 2 ** 20,
  /** The bad rows of an import are sent back, to be put right, if they come to no more than this. */
  rejectsBytes: 8 * 2 ** 20,
  /** The oldest makes way for a new one. */
  sessionsOfAccount: 50,
  /** A session's end is moved on no more often than this. */
  sessionRenewalMs: 60_000,
  /** From browsers in which the account has not signed in before. */
  signInsWaiting: 40,
} as const;

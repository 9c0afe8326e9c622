/** All that the main thread may ask of the library's. Callers have been identified, and their grants checked, by then. */
import type { ExportFormatName } from '../../runtime/exchange/format-names.js';
import type { HistoryQuery } from '../../runtime/history/pages.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { streamReport } from '../../runtime/library/reporting.js';
import { hasGuards, identityOf, recordGuards, type Guards } from '../../runtime/migration/identity.js';
import { readStoredTables, type Identity } from '../../runtime/migration/stored-tables.js';
import { nodeFonts } from '../../runtime/node/fonts.js';
import { storePlace } from '../../runtime/node/stores.js';
import type { PrintOptions } from '../../runtime/printing/report.js';
import type { StoreState } from '../../runtime/recovery/keeper.js';
import { frameOf, type JournalFrame } from '../../runtime/storage/backups/journal.js';
import { stampNow } from '../../runtime/storage/backups/stamp.js';
import type { StoreChange } from '../../runtime/storage/blocks/changes.js';
import { fetching } from '../../runtime/storage/store.js';
import type { Tables } from '../../runtime/tables/tables.js';
import type { Result } from '../../runtime/transactions/executor.js';
import type { Request } from '../../runtime/transactions/procedure.js';
import type { CatalogueViews } from '../../runtime/views/catalogue-views.js';
import { catalogueViews } from '../../runtime/views/catalogue.js';
import { grantsOf } from '../../runtime/views/history-pages.js';
import { Sight } from '../../runtime/views/sight.js';
import type { RecordQuery, Views } from '../../runtime/views/views.js';
import { AccountBook } from '../accounts/book.js';
import { parsedBody } from '../body.js';
import type { Channel, Parcel } from '../channel.js';
import { may, submitFor, type Caller } from '../grants.js';
import { outcomeOf, type LineEnd, type LineRun, type LoggedOutcome } from '../log.js';
import { openApi } from '../openapi.js';
import { writeExport } from '../../runtime/library/exporting.js';
import { Places } from '../places.js';
import { jsonText } from '../replies.js';
import { serverLimits } from '../limits.js';
import { SharedState } from '../shared-state.js';
import { viewOptionsOf, viewsFor } from './caller-views.js';
import { Conversation } from './conversation.js';
import { Managing } from './managing.js';
import { OpenedLibrary, type OpeningSettings } from './opened-library.js';
import { ReadingWatch, Supervision } from './supervision.js';
import type { TextOrBytes } from '../../runtime/values/bytes.js';

export interface ThreadSettings extends OpeningSettings {
  readonly tables: Tables;
  readonly timeLimitMs: number;
  /** The main thread is to hear of each change to the store. */
  readonly keepsJournal: boolean;
  readonly shared: SharedArrayBuffer;
  readonly argv: string[];
}

/** What the library's thread may ask of the main one. */
export interface MainThread {
  warn(message: string): void;
  noteLineRuns(end: LineEnd, runs: readonly LineRun[]): void;
  addToJournal(frame: JournalFrame): void;
}

export interface OpenedStore extends StoreState {
  /** What messages call it. */
  readonly place: string;
  /** Undefined where nothing is stored yet. */
  readonly identity: Identity | undefined;
}

/** JSON, labelled with what became of the request. */
export type Reply = Parcel<LoggedOutcome>;

export class LibraryWork {
  readonly accounts = new AccountBook(() => this.library);
  readonly opened: OpenedLibrary;
  readonly managing: Managing;
  private readonly supervision: Supervision;
  private readonly readers = new Places(serverLimits.readingsAtOnce);
  /** Each by the number of its job. */
  private readonly reports = new Map<number, { watch: ReadingWatch; parts?: AsyncIterator<TextOrBytes, undefined> }>();
  private readonly conversations = new Map<number, Conversation>();

  constructor(
    private readonly settings: ThreadSettings,
    private readonly channel: Channel<MainThread>,
  ) {
    this.supervision = new Supervision(settings.timeLimitMs, new SharedState(settings.shared), () => channel.flush());
    const warn = (message: string): void => void channel.other.warn(message);
    const onChange = settings.keepsJournal ? (change: StoreChange): void => this.journal(change) : undefined;
    this.opened = new OpenedLibrary(settings, { warn, onChange }, this.supervision, (work) =>
      channel.exclusively(work),
    );
    this.managing = new Managing(() => this.library, this.supervision);
  }

  /** The first call. */
  async open(hasTokens: boolean): Promise<OpenedStore> {
    await this.opened.open(this.settings.tables, hasTokens);
    const { storedTables, mark = '' } = this.library.store;
    const place = storePlace(this.settings.data);
    return {
      storedTables,
      mark,
      place: place.name,
      identity: storedTables === undefined ? undefined : identityOf(readStoredTables(storedTables), place),
    };
  }

  /** False where there is no store yet to record it in. */
  async recordGuards(guards: Guards): Promise<boolean> {
    const { library } = this;
    const { storedTables } = library.store;
    if (storedTables === undefined) return false;
    if (!hasGuards(readStoredTables(storedTables).identity, guards))
      await library.alone((store) => recordGuards(store, storePlace(this.settings.data), guards));
    return true;
  }

  /** Throws what is wrong with the store. */
  async checkHealth(): Promise<void> {
    const { library } = this;
    await library.reading((snapshot) => fetching(() => snapshot.get(library.schema.kinds[0]?.space ?? '\x00')));
    await library.store.checkWritable?.();
  }

  async close(): Promise<void> {
    await this.opened.close();
  }

  /** A body comes as text, which is cheaper to copy than what it stands for, and may be nested to any depth. */
  async run(caller: Caller, name: string, body: string, requestId: string | undefined): Promise<Reply> {
    const [result] = await submitFor(this.library, caller, [{ name, inputs: parsedBody(body), requestId }]);
    const { answer } = finished(result);
    return this.supervision.parcel(jsonText(answer), outcomeOf(answer));
  }

  async undo(caller: Caller, number: number, requestId: string | undefined): Promise<Reply> {
    const { answer } = await this.pageViews(caller).undo({ number, requestId });
    return this.supervision.parcel(jsonText(answer), outcomeOf(answer));
  }

  history(caller: Caller, query: HistoryQuery): Promise<Reply> {
    const files = grantsOf(new Sight(this.library.schema, (subject, name) => may(caller, subject, name)));
    return this.read(caller, 'the history', async (_, library) => ({
      ok: true,
      ...(await library.history({ ...query, files })),
    }));
  }

  /** For the page, which is also told what changed. */
  async runForPage(caller: Caller, method: 'run' | 'undo', body: string): Promise<Reply> {
    // The views check the shape of what they are asked.
    const ran = await this.pageViews(caller)[method](parsedBody(body) as never);
    return this.supervision.parcel(jsonText(ran), outcomeOf(ran.answer));
  }

  async outline(caller: Caller): Promise<Reply> {
    return this.readingReply('The outline', await viewsFor(caller, this.library).outline());
  }

  async pulse(caller: Caller): Promise<Reply> {
    return this.readingReply('The pulse', await viewsFor(caller, this.library).pulse());
  }

  async openApi(caller: Caller): Promise<Reply> {
    const outline = await viewsFor(caller, this.library).outline();
    return this.readingReply(
      'The description',
      openApi(this.library, outline, caller.access === 'token' || caller.access === 'account'),
    );
  }

  filePage(caller: Caller, query: RecordQuery): Promise<Reply> {
    return this.read(caller, query.file, async (views) => {
      const { records, next } = await views.records(query);
      return { ok: true, rows: records.map(({ values }) => values), next };
    });
  }

  readForPage(
    caller: Caller,
    method: Exclude<keyof Views, 'run' | 'undo' | 'report'>,
    file: string,
    body: string,
  ): Promise<Reply> {
    return this.read(caller, file, (views) => views[method](parsedBody(body) as never));
  }

  catalogue(visitor: Caller, method: keyof CatalogueViews, body: string): Promise<Reply> {
    return this.read(visitor, 'the catalogue', (_, library) =>
      catalogueViews(library, viewOptionsOf(visitor))[method](parsedBody(body) as never),
    );
  }

  /** A whole report in one reply. `endReport` must follow. */
  async reportForPage(job: number, caller: Caller, name: string, body: string): Promise<Reply> {
    const watch = new ReadingWatch(this.supervision, name);
    this.reports.set(job, { watch });
    return this.readingReply(name, await viewsFor(caller, watch.over(this.library)).report(parsedBody(body) as never));
  }

  /** A report that is printed as its parts are asked for. `endReport` must follow. */
  beginReport(job: number, name: string, options: Pick<PrintOptions, 'format' | 'with'>): void {
    const watch = new ReadingWatch(this.supervision, name);
    const warn = (message: string): void => void this.channel.other.warn(message);
    const parts = streamReport(watch.over(this.library), name, { ...options, fonts: nodeFonts(), warn });
    this.reports.set(job, { watch, parts });
  }

  /** The same for all the records of a file. Unlike `carrel export`, this leaves out the hidden fields. */
  beginExport(job: number, file: string, format: ExportFormatName): void {
    const watch = new ReadingWatch(this.supervision, `The export of ${file}`);
    const library = watch.over(this.library);
    const parts = writeExport(library, library.schema.kindNamed(file), format, { withoutHidden: true });
    this.reports.set(job, { watch, parts: parts[Symbol.asyncIterator]() });
  }

  /** Undefined after the last. */
  async nextPart(job: number): Promise<TextOrBytes | undefined> {
    const next = await this.reports.get(job)?.parts?.next();
    return next?.done ? undefined : next?.value;
  }

  /** Stops the report, if it is not over, and frees what it holds. */
  async endReport(job: number): Promise<void> {
    const report = this.reports.get(job);
    if (!report) return;
    this.reports.delete(job);
    report.watch.isAbandoned = true;
    await report.parts?.return?.(undefined);
  }

  /** `endConversation` must follow. */
  beginConversation(job: number, caller: Caller, end: LineEnd): void {
    const note = (runs: LineRun[]): void => void this.channel.other.noteLineRuns(end, runs);
    this.conversations.set(job, new Conversation(this.library, caller, note));
  }

  /** Gives the next answers of a line, after feeding it any `text`. When there are no more, says whether it has ended. */
  async converse(job: number, text?: string): Promise<Parcel | { isEnded: boolean; why?: string }> {
    const conversation = this.conversations.get(job);
    if (!conversation) return { isEnded: true };
    if (conversation.library !== this.library)
      return { isEnded: true, why: 'The definition has changed. Connect, and send that again' };
    if (text !== undefined) conversation.feed(text);
    const answers = await conversation.nextAnswers();
    return answers === undefined ? { isEnded: conversation.isEnded } : this.supervision.parcel(answers, undefined);
  }

  endConversation(job: number): void {
    this.conversations.delete(job);
  }

  private get library(): OpenLibrary {
    return this.opened.library;
  }

  /** It is sent at once, as a long transaction may come next. */
  private journal(change: StoreChange): void {
    void this.channel.other.addToJournal(frameOf(change, stampNow(this.settings.today)));
    this.channel.flush();
  }

  private pageViews(caller: Caller): Views {
    const { library } = this;
    const submit = async (requests: readonly Request[]): Promise<Result[]> =>
      (await library.submit(requests)).map(finished);
    return viewsFor(caller, Object.create(library, { submit: { value: submit } }) as OpenLibrary);
  }

  private read(
    caller: Caller,
    file: string,
    ask: (views: Views, library: OpenLibrary) => Promise<unknown>,
  ): Promise<Reply> {
    return this.readers.during(async () => {
      const subject = `The reading of ${file}`;
      const library = new ReadingWatch(this.supervision, subject).over(this.library);
      return this.readingReply(subject, await ask(viewsFor(caller, library), library));
    });
  }

  /** What only reads can be turned away even when it is done. A transaction's watch must do that before it commits. */
  private readingReply(subject: string, result: unknown): Reply {
    const text = jsonText(result);
    this.supervision.checkRoom(subject, text.length);
    return this.supervision.parcel(text, 'ok');
  }
}

/** Over HTTP, a transaction that was interrupted is a failure with a status of its own. */
function finished(result: Result): Result {
  if (result.interrupted) throw result.interrupted;
  return result;
}

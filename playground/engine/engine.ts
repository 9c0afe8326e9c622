/** One project at work: the real compiler, runtime and block engine, on a disk that is in memory. */
import { compileWithScenarios, type Diagnostic } from '../../language/compiler/compile.js';
import { CarrelError } from '../../runtime/errors.js';
import type { OpenLibrary, LibrarySettings } from '../../runtime/library/open-library.js';
import { tableSections, type Section } from '../../runtime/printing/describe-tables.js';
import type { Fonts } from '../../runtime/printing/formats/fonts.js';
import { runScenario } from '../../runtime/scenarios/run-scenario.js';
import type { Scenario, ScenarioFailure } from '../../runtime/scenarios/scenario.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { parseIsoDate } from '../../runtime/values/dates.js';
import { libraryViews } from '../../runtime/views/library-views.js';
import type { Ran, RunRequest, Views } from '../../runtime/views/views.js';
import { bitMap, type BitMap } from './bit-map.js';
import { definitionFor, importFiles, loadSample, zipped, type DataFile, type ImportRequest } from './data-files.js';
import { neighbourIn, type Neighbours } from './neighbours.js';
import { Recording } from './recording.js';
import {
  obstacleTo,
  openCopy,
  openMigratedSample,
  type DiskContents,
  type Obstacle,
  type Opened,
} from './redefining.js';
import { writeScenario, type WrittenScenario } from './scenario-writing.js';
import { blockEntries, storeMap, type StoredEntry, type StoreMap } from './store-map.js';
import { Terminal, type TypedMessage } from './terminal.js';

export interface DefinitionSource {
  readonly text: string;
  readonly neighbours: Neighbours;
}

/** The data of a project, with the last good definition, which it was written with. */
export interface SavedData extends DefinitionSource {
  readonly project: string;
  readonly disk: DiskContents;
}

interface SystemToOpen {
  readonly project: string;
  readonly today: string;
  readonly library?: number;
  readonly sample: readonly DataFile[];
  /** The definition that the sample was made for, of which `source` may be an edit. */
  readonly sampleSource?: DefinitionSource;
  readonly source: DefinitionSource;
  readonly saved?: SavedData;
}

/** Keep all of the data or change nothing; drop what has no place; or go back to the sample. */
export type DataChoice = 'keep' | 'drop' | 'afresh';

export interface ApplyResult {
  readonly diagnostics: readonly Diagnostic[];
  /** Whether the text that was given is the one that runs. */
  readonly applied: boolean;
  /** The name of the system that runs, if any does. */
  readonly running?: string;
  /** Why a good definition was not applied. */
  readonly obstacle?: Obstacle;
  /** What was done to the data. */
  readonly changes: readonly string[];
  readonly warnings: readonly string[];
}

export interface ScenarioResult extends Omit<Scenario, 'lines'> {
  readonly failures: readonly ScenarioFailure[];
}

interface Running extends Opened {
  readonly source: DefinitionSource;
  readonly terminal: Terminal;
  readonly views: Views;
}

function compiled({ text, neighbours }: DefinitionSource): ReturnType<typeof compileWithScenarios> {
  return compileWithScenarios(text, { readFile: (path) => neighbourIn(neighbours, path) });
}

export class PlaygroundEngine {
  private opening!: SystemToOpen;
  private today = 0;
  private running?: Running;
  /**
   * The data as the user last changed it. Each edit is applied to this and not to the last edit's result, so a default
   * that is half typed, or a field that is tried and taken out, leaves no trace.
   */
  private basis?: DiskContents;
  private isUnsaved = false;
  /** Those of the definition that runs. */
  private declaredScenarios: readonly Scenario[] = [];
  /** It ends when the rules change, or the records change other than through a form. */
  private recording?: Recording;

  constructor(private readonly fonts?: () => Promise<Fonts>) {}

  async open(opening: SystemToOpen): Promise<ApplyResult> {
    const { today, saved, source } = opening;
    await this.running?.library.close();
    [this.opening, this.running, this.basis] = [opening, undefined, saved?.disk];
    this.setToday(today);
    let verdict = await this.define({ source });
    if (!verdict.applied && saved) {
      await this.define({ source: { text: saved.text, neighbours: saved.neighbours } });
      verdict = await this.define({ source });
    }
    // An example that has only been looked at is not kept, so that it follows the playground's own copy.
    this.isUnsaved = false;
    return verdict;
  }

  async define({ source, data = 'keep' }: { source: DefinitionSource; data?: DataChoice }): Promise<ApplyResult> {
    const { tables, scenarios, diagnostics } = await compiled(source);
    const hasSameRules = JSON.stringify(tables) === JSON.stringify(this.running?.library.tables);
    const outcome = tables && (await this.apply(tables, source, data));
    if (outcome?.applied) {
      this.declaredScenarios = scenarios;
      if (!hasSameRules || data !== 'keep') this.forgetTried();
    }
    const running = this.running?.library.tables.system;
    return { diagnostics, applied: false, changes: [], warnings: [], running, ...outcome };
  }

  private async apply(tables: Tables, source: DefinitionSource, data: DataChoice): Promise<Partial<ApplyResult>> {
    const { library: number, sample } = this.opening;
    const settings: LibrarySettings = { today: () => this.today };
    const basis = data === 'afresh' ? undefined : (this.basis ??= this.running?.disk.contents());
    const migratedSample = basis ? undefined : await this.migratedSample(tables, source, settings);
    let opened: Opened;
    try {
      opened = migratedSample ?? (await openCopy(basis, tables, settings, data === 'drop'));
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
      return { obstacle: await obstacleTo(error, basis, tables, settings) };
    }
    const { library, disk, plan } = opened;
    const warnings = basis || migratedSample ? plan.remarks : await loadSample(library, sample);
    await this.running?.library.close();
    const views = libraryViews(library, { library: number, fonts: this.fonts });
    this.running = { ...opened, source, views, terminal: new Terminal(library, number) };
    if (data !== 'keep') this.basis = undefined;
    this.isUnsaved = true;
    disk.onChange(() => {
      this.basis = undefined;
      this.isUnsaved = true;
    });
    return { applied: true, changes: plan.changes, warnings: data === 'drop' ? [] : warnings };
  }

  private async migratedSample(
    tables: Tables,
    source: DefinitionSource,
    settings: LibrarySettings,
  ): Promise<Opened | undefined> {
    const { sample, sampleSource } = this.opening;
    if (sample.length === 0 || !sampleSource || sampleSource.text === source.text) return undefined;
    const { tables: madeFor } = await compiled(sampleSource);
    return madeFor && openMigratedSample(sample, madeFor, tables, settings);
  }

  /** What must be kept to come back to this state, if it has changed since the last time of asking. */
  takeUnsaved(): SavedData | undefined {
    if (!this.isUnsaved || !this.running) return undefined;
    this.isUnsaved = false;
    return { project: this.opening.project, ...this.running.source, disk: this.running.disk.contents() };
  }

  setToday(date: string): void {
    const day = parseIsoDate(date);
    if (day === undefined) throw new CarrelError('input', 'Today must be a date in the form YYYY-MM-DD');
    this.today = day;
  }

  view({ method, argument }: { method: keyof Views; argument: unknown }): Promise<unknown> {
    // A scenario has no way to say that something was undone.
    if (method === 'undo') this.forgetTried();
    return method === 'run' ? this.runForm(argument as RunRequest) : this.current.views[method](argument as never);
  }

  private async runForm(request: RunRequest): Promise<Ran> {
    const recording = this.recording ?? (await Recording.start(this.library));
    const ran = await this.current.views.run(request);
    recording.note(this.library, request, ran.answer, this.opening.library);
    if (recording.lines.length > 0) this.recording = recording;
    return ran;
  }

  /** What has been run at the desk, as lines of a scenario. */
  tried(): readonly string[] {
    return this.recording?.lines ?? [];
  }

  forgetTried(): void {
    this.recording = undefined;
  }

  writeTried(title: string): Promise<WrittenScenario> {
    if (!this.recording) throw new CarrelError('input', 'Nothing has been tried yet');
    return writeScenario(this.library, this.current.source, this.recording, title);
  }

  async scenarios(): Promise<ScenarioResult[]> {
    const results: ScenarioResult[] = [];
    for (const scenario of this.declaredScenarios) {
      const { title, span } = scenario;
      results.push({ title, span, failures: await runScenario(this.library.tables, scenario) });
    }
    return results;
  }

  async type(text: string): Promise<TypedMessage> {
    const typed = await this.current.terminal.type(text);
    if (typed.changes.length > 0) this.forgetTried();
    return typed;
  }

  prompt(): ReturnType<Terminal['prompt']> {
    return this.current.terminal.prompt();
  }

  complete(line: string): ReturnType<Terminal['complete']> {
    return this.current.terminal.complete(line);
  }

  tables(): Section[] {
    return tableSections(this.library.tables);
  }

  bits({ file, id }: { file: string; id?: string }): Promise<BitMap> {
    return bitMap(this.library, file, id);
  }

  blocks(): StoreMap {
    return storeMap(this.library);
  }

  block({ run, number }: { run: string; number: number }): StoredEntry[] {
    return blockEntries(this.library, run, number);
  }

  reorganize(): Promise<void> {
    return this.library.reorganize();
  }

  import(request: ImportRequest): Promise<string[]> {
    this.forgetTried();
    return importFiles(this.library, request);
  }

  infer(file: DataFile): ReturnType<typeof definitionFor> {
    return definitionFor(file);
  }

  /** The definition that runs, and its records. */
  archive(): Promise<Uint8Array> {
    const { text, neighbours } = this.current.source;
    return zipped(this.library, { ...neighbours, [`${this.library.tables.system}.carrel`]: text });
  }

  private get current(): Running {
    if (this.running) return this.running;
    throw new CarrelError('definition', 'Nothing is running yet. Put the definition right first');
  }

  private get library(): OpenLibrary {
    return this.current.library;
  }
}

/** The state of the page, and all that changes it. */
import type { DataChoice, ApplyResult } from '../engine/engine.js';
import { remoteViews } from '../../ui/shell/remote-views.js';
import { messageOf } from '../../ui/parts/use-answer.js';
import type { DefinitionEditor } from '../panels/scenarios.js';
import { remoteEngine } from '../workers/remote-engine.js';
import { examples, ownProject, type EditedProject, type Project, type ProjectName } from './projects.js';
import { readFragment, shareMark } from './share-link.js';
import { ProjectStorage } from './project-storage.js';

export interface PageNotice {
  readonly tone: 'good' | 'wary' | 'bad';
  readonly text: string;
}

export interface Open {
  readonly project: Project;
  readonly draft: EditedProject;
  readonly verdict: ApplyResult;
  /** Differs for each opening, so that the editor and the panels start afresh. */
  readonly opening: number;
}

export interface PageState {
  readonly open?: Open;
  readonly own: readonly ProjectName[];
  /** Goes up when the definition, the date or the records change behind the panels' backs. */
  readonly revision: number;
  /** The verdict is of an earlier text. */
  readonly isChecking: boolean;
  readonly message?: PageNotice;
}

/** Long enough that most half-typed words are never judged. */
const typingPauseMilliseconds = 300;

export class PlaygroundSession {
  state: PageState = { own: [], revision: 0, isChecking: false };
  onChange?: (state: PageState) => void;
  /** There while the editor is on the page. */
  editor?: DefinitionEditor;

  private hasWarned = false;
  private readonly projectStorage = new ProjectStorage(
    (error) => this.warnUnkept(error),
    (id) => this.followOtherTab(id),
  );
  readonly engine = remoteEngine((data) => this.projectStorage.write('data', data.project, data));
  readonly views = remoteViews((method, argument) => this.engine('view', { method, argument }));

  private timer?: ReturnType<typeof setTimeout>;
  private openings = 0;

  private update(changes: Partial<PageState>): void {
    this.state = { ...this.state, ...changes };
    this.onChange?.(this.state);
  }

  /** Undefined while another project is on its way, so that nothing meant for the old one reaches the new. */
  private get settled(): Open | undefined {
    return this.state.open?.opening === this.openings ? this.state.open : undefined;
  }

  private warnUnkept(error: unknown): void {
    const text = `This browser is not keeping your work, so download it before you leave. ${messageOf(error)}`;
    if (!this.hasWarned) this.say({ tone: 'bad', text });
    this.hasWarned = true;
  }

  /** Otherwise this tab's next change would write old work over new. */
  private followOtherTab(id: string): void {
    if (id !== this.state.open?.project.id) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.attempt(this.choose(id)), typingPauseMilliseconds);
  }

  say(message: PageNotice | undefined): void {
    this.update({ message });
  }

  /** For work that a click or a key starts. */
  attempt(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.say({ tone: 'bad', text: messageOf(error) }));
  }

  refresh(): void {
    this.update({ revision: this.state.revision + 1 });
  }

  async start(): Promise<void> {
    this.update({ own: await this.projectStorage.ownProjects() });
    addEventListener('hashchange', () => this.attempt(this.followLink()));
    try {
      await this.followLink();
    } finally {
      if (!this.state.open) await this.choose(await this.projectStorage.lastOpened());
    }
  }

  /** A link becomes a project of its own, so it never replaces work that is here. */
  private async followLink(): Promise<void> {
    const { hash } = location;
    if (!hash.startsWith(shareMark)) return;
    history.replaceState(null, '', location.href.split('#')[0]);
    const { example, ...draft } = await readFragment(hash);
    const lender = examples.find(({ id }) => id === example);
    await this.add(ownProject(`Shared: ${lender?.title ?? 'a definition'}`, 'From a share link.', draft, lender));
  }

  async add(project: Project): Promise<void> {
    const { own } = this.state;
    let { title } = project;
    for (let count = 2; own.some((each) => each.title === title); count++) title = `${project.title} (${count})`;
    await this.projectStorage.add({ ...project, title });
    this.update({ own: [...own, { id: project.id, title }] });
    await this.open({ ...project, title });
  }

  async choose(id = ''): Promise<void> {
    await this.open(
      examples.find((each) => each.id === id) ?? (await this.projectStorage.read('project', id)) ?? examples[0],
    );
  }

  /** Forgets the edits and the records of the open project. */
  async reset(project: Project): Promise<void> {
    clearTimeout(this.timer);
    await this.projectStorage.forget(['draft', 'data'], project.id);
    await this.open(project);
  }

  async remove({ id }: Project): Promise<void> {
    await this.choose();
    await this.projectStorage.remove(id);
    this.update({ own: this.state.own.filter((each) => each.id !== id) });
  }

  private async open(project: Project): Promise<void> {
    clearTimeout(this.timer);
    const opening = ++this.openings;
    const { id, library, sample } = project;
    const draft = (await this.projectStorage.read('draft', id)) ?? project.draft;
    const saved = await this.projectStorage.read('data', id);
    if (opening !== this.openings) return;
    const verdict = await this.engine('open', {
      project: id,
      today: draft.today,
      library,
      sample,
      sampleSource: (examples.find((each) => each.id === project.example) ?? project).draft,
      source: draft,
      saved,
    });
    await this.projectStorage.noteOpened(id);
    if (opening === this.openings) this.show({ project, draft, verdict, opening });
  }

  private show(open: Open): void {
    const { applied, warnings } = open.verdict;
    this.update({ open, isChecking: false, revision: this.state.revision + Number(applied) });
    if (warnings.length > 0) this.say({ tone: 'wary', text: warnings.join('\n') });
  }

  private redraft(changes: Partial<EditedProject>): boolean {
    const open = this.settled;
    if (!open) return false;
    const draft = { ...open.draft, ...changes };
    void this.projectStorage.write('draft', open.project.id, draft);
    this.update({ open: { ...open, draft } });
    return true;
  }

  edit(changes: Partial<Pick<EditedProject, 'text' | 'neighbours'>>): void {
    if (!this.redraft(changes)) return;
    this.update({ isChecking: true });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.attempt(this.apply('keep')), typingPauseMilliseconds);
  }

  async apply(data: DataChoice): Promise<void> {
    const before = this.settled;
    if (!before) return;
    const verdict = await this.engine('define', { source: before.draft, data });
    const after = this.settled;
    if (after?.opening !== before.opening) return;
    this.show({ ...after, verdict });
    if (after.draft.text !== before.draft.text) this.update({ isChecking: true });
  }

  async setToday(today: string): Promise<void> {
    if (!this.settled) return;
    await this.engine('setToday', today);
    this.redraft({ today });
    this.refresh();
  }
}

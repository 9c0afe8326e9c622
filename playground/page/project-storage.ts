/** Keeps work in the browser's own storage. Where that fails the page goes on, and says so. */
import { createStore, delMany, get, set, update } from 'idb-keyval';
import type { SavedData } from '../engine/engine.js';
import type { EditedProject, Project, ProjectName } from './projects.js';

interface SavedProject {
  readonly project: Project;
  readonly draft: EditedProject;
  readonly data: SavedData;
}

const store = createStore('carrel-playground', 'work');

export class ProjectStorage {
  private readonly otherTabs = new BroadcastChannel('carrel-playground');

  constructor(
    private readonly onFailure: (error: unknown) => void,
    onChangeElsewhere: (id: string) => void,
  ) {
    this.otherTabs.onmessage = ({ data }: MessageEvent<string>) => onChangeElsewhere(data);
  }

  private async trying<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.onFailure(error);
      return undefined;
    }
  }

  read<K extends keyof SavedProject>(what: K, id: string): Promise<SavedProject[K] | undefined> {
    return this.trying(() => get<SavedProject[K]>([what, id], store));
  }

  write<K extends keyof SavedProject>(what: K, id: string, value: SavedProject[K]): Promise<void> {
    return this.trying(() => set([what, id], value, store).then(() => this.otherTabs.postMessage(id)));
  }

  forget(what: readonly (keyof SavedProject)[], id: string): Promise<void> {
    const keys = what.map((each) => [each, id]);
    return this.trying(() => delMany(keys, store).then(() => this.otherTabs.postMessage(id)));
  }

  lastOpened(): Promise<string | undefined> {
    return this.trying(() => get<string>('last', store));
  }

  noteOpened(id: string): Promise<void> {
    return this.trying(() => set('last', id, store));
  }

  async ownProjects(): Promise<readonly ProjectName[]> {
    return (await this.trying(() => get<ProjectName[]>('own', store))) ?? [];
  }

  async add(project: Project): Promise<void> {
    const { id, title } = project;
    await this.write('project', id, project);
    await this.trying(() => update<ProjectName[]>('own', (all = []) => [...all, { id, title }], store));
  }

  async remove(id: string): Promise<void> {
    await this.trying(() => update<ProjectName[]>('own', (all = []) => all.filter((each) => each.id !== id), store));
    await this.forget(['project', 'draft', 'data'], id);
  }
}

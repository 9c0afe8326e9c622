/** What can be opened: the examples, and whatever came from a link or a file. */
import { arrayFromBytes, decodeUtf8, type Bytes } from '../../runtime/values/bytes.js';
import type { DataFile } from '../engine/data-files.js';
import type { DefinitionSource } from '../engine/engine.js';
import type { ReportPresets } from '../../ui/reports/report-page.js';

/** What the user can change, apart from the records. */
export interface EditedProject extends DefinitionSource {
  readonly today: string;
}

export interface ProjectName {
  readonly id: string;
  readonly title: string;
}

/** A project as it first was. Resetting goes back to this. */
export interface Project extends ProjectName {
  readonly about: string;
  readonly draft: EditedProject;
  readonly sample: readonly DataFile[];
  /** The example that lends its sample, script and reports. */
  readonly example?: string;
  /** Marks the example that heads the list, and opens on a first visit. */
  readonly first?: boolean;
  readonly library?: number;
  /** Terminal messages that show it off. */
  readonly script?: string;
  readonly reports?: ReportPresets;
}

/** The files of each folder in examples/, by path. The build supplies them. */
declare const EXAMPLES: Record<string, Record<string, Bytes>>;

function exampleFrom([name, files]: [string, Record<string, Bytes>]): Project {
  const text = (path: string): string => decodeUtf8(files[path] ?? '');
  const paths = Object.keys(files);
  const { today, title, about, library, reports, first } = JSON.parse(text('demo.json')) as Project & EditedProject;
  const neighbours = Object.fromEntries(paths.filter(isNeighbour).map((path) => [path, text(path)]));
  return {
    id: name,
    title,
    about,
    example: name,
    first,
    library,
    reports,
    script: text('demo.txt'),
    draft: { text: text(`${name}.carrel`), neighbours, today },
    sample: paths
      .filter((path) => path.startsWith('sample/'))
      .map((path) => ({ name: path.slice('sample/'.length), bytes: arrayFromBytes(files[path]) })),
  };
}

/** The only files that a definition can name are calendars. */
export function isNeighbour(name: string): boolean {
  return /\.ics$/i.test(name);
}

export const examples: readonly Project[] = Object.entries(EXAMPLES)
  .map(exampleFrom)
  .sort((a, b) => Number(b.first === true) - Number(a.first === true));

export function ownProject(title: string, about: string, draft: EditedProject, rest?: Partial<Project>): Project {
  return { sample: [], ...rest, id: `own-${crypto.getRandomValues(new Uint32Array(1))[0]}`, title, about, draft };
}

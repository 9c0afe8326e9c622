/** What the panels of one workspace share. */
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { FileOutline, Outline } from '../runtime/views/outline-views.js';
import type { Change, Views } from '../runtime/views/views.js';

export interface Title {
  readonly file: string;
  readonly keys: readonly string[];
}

/** Where a link leads. A panel follows each new one that names it. */
export interface Destination {
  readonly panel: string;
  readonly file?: string;
  /** The first keys of the records to show. */
  readonly keys?: readonly string[];
  readonly field?: string;
  readonly transaction?: string;
  readonly inputs?: Readonly<Record<string, string>>;
}

export interface ViewContextValue {
  readonly views: Views;
  readonly outline: Outline;
  /** Differs whenever the records may. */
  readonly revision: string;
  /** What the last transaction that changed anything did. */
  readonly changes: readonly Change[];
  /** The title last looked at or booked. */
  readonly title?: Title;
  readonly destination: Destination;
  noteChanges(changes: readonly Change[]): void;
  noteTitle(title: Title): void;
  go(destination: Destination): void;
}

export const SharedContext = createContext<ViewContextValue | undefined>(undefined);

export { VisibleContext } from './parts/use-answer.js';

export function useShared(): ViewContextValue {
  const shared = useContext(SharedContext);
  if (!shared) throw new Error('A panel must be inside a Workspace');
  return shared;
}

export function fileNamed(outline: Outline, name: string | undefined): FileOutline | undefined {
  return outline.files.find((file) => file.name === name);
}

/** The label of the one of these that has the name. */
export function labelIn(named: readonly { name: string; label: string }[] | undefined, name: string): string {
  return named?.find((one) => one.name === name)?.label ?? name;
}

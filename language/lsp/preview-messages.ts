/** What passes between the language server, the VS Code extension and the page that previews a definition. */

/** Asks the server, with a `textDocument`, for a {@link PreviewSource}. */
export const sourceRequest = 'carrel/source';

export interface PreviewSource {
  readonly text: string;
  /** The text of the files that the definition names, by path. */
  readonly neighbours: Readonly<Record<string, string>>;
}

export const previewCommands = [
  'carrel.showTables',
  'carrel.browseRecords',
  'carrel.tryTransaction',
  'carrel.previewReport',
] as const;

export interface PreviewSubject {
  readonly command: (typeof previewCommands)[number];
  readonly name?: string;
}

export interface Sample {
  /** Where the files came from. Absent if there is no such folder. */
  readonly folder?: string;
  readonly files: readonly { readonly name: string; readonly bytes: Uint8Array }[];
  /** What could not be read, and why. */
  readonly warnings: readonly string[];
  readonly today?: string;
  readonly library?: number;
  readonly reports: readonly { readonly name: string; readonly with?: Readonly<Record<string, unknown>> }[];
}

export type ToPreview =
  | { readonly kind: 'open'; readonly source: PreviewSource; readonly sample: Sample }
  | { readonly kind: 'edit'; readonly source: PreviewSource }
  | { readonly kind: 'show'; readonly subject: PreviewSubject };

/** The page has started, or wants to start again from the sample. */
export type FromPreview = { readonly kind: 'start' } | { readonly kind: 'restart' };

/** A TrueType, OpenType or WOFF font. It is read only if it is needed. */
export interface FontFile {
  readonly name: string;
  read(): Uint8Array;
}

/** The fonts of a PDF. The caller supplies them, since a browser and Node find them in different ways. */
export interface Fonts {
  /** These two are of fixed width. */
  readonly regular: FontFile;
  readonly bold: FontFile;
  /** Tried in turn for characters that those lack. */
  readonly fallbacks: readonly FontFile[];
  /** How the user can add another, where that is not by turning to the command. */
  readonly advice?: string;
}

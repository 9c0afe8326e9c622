/** The current revision of each document. */
import { DocumentCache, type LangiumDocument, type LangiumSharedCoreServices } from 'langium';
import { Revision } from './revision.js';

/** Gives the text of a file beside the definition at `definitionUri`, or undefined if there is none. */
export type ReadNeighbour = (
  definitionUri: string,
  relativePath: string,
) => string | undefined | Promise<string | undefined>;

export class Revisions {
  /** Langium drops a document's entry whenever it builds the document again. */
  private readonly cache: DocumentCache<'revision', Revision>;

  constructor(
    shared: LangiumSharedCoreServices,
    private readonly readNeighbour?: ReadNeighbour,
  ) {
    this.cache = new DocumentCache(shared);
  }

  of(document: LangiumDocument): Revision {
    const uri = document.uri.toString();
    return this.cache.get(uri, 'revision', () => new Revision(document, (path) => this.readNeighbour?.(uri, path)));
  }
}

import { DefaultLangiumDocuments, type LangiumDocument, type URI } from 'langium';

export class CarrelDocuments extends DefaultLangiumDocuments {
  /** A request may be overtaken by the closing of a document that is on no disk. It gets the answer for an empty one. */
  override async getOrCreateDocument(uri: URI): Promise<LangiumDocument> {
    try {
      return await super.getOrCreateDocument(uri);
    } catch {
      return this.langiumDocumentFactory.fromString('', uri);
    }
  }
}

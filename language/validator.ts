/** Gives an editor the compiler's own diagnostics, in place of Langium's messages about parsing and linking. */
import { UriUtils, type DocumentValidator, type FileSystemProvider, type LangiumDocument, type URI } from 'langium';
import { analyse, type Analysis } from './definition.js';

type EditorDiagnostics = ReturnType<DocumentValidator['validateDocument']>;

/** Reads a file that lies beside a definition, and gives undefined if there is none. */
export interface Neighbours {
  read(definition: URI, relativePath: string): Promise<string | undefined>;
}

export function neighboursOnFileSystem(files: FileSystemProvider): Neighbours {
  return {
    async read(definition, relativePath) {
      const uri = UriUtils.resolvePath(UriUtils.dirname(definition), relativePath);
      return (await files.exists(uri)) ? files.readFile(uri) : undefined;
    },
  };
}

export class CarrelValidator implements DocumentValidator {
  private readonly analyses = new WeakMap<object, Promise<Analysis>>();

  constructor(private readonly neighbours: Neighbours) {}

  /** The problems, descriptors and tables of the document's present text. */
  analysisOf(document: LangiumDocument): Promise<Analysis> {
    let analysis = this.analyses.get(document.parseResult);
    analysis ??= analyse(document, (path) => this.neighbours.read(document.uri, path));
    this.analyses.set(document.parseResult, analysis);
    return analysis;
  }

  /** A diagnostic that one edit would mend has that `Fix` as `data.fix`. */
  async validateDocument(document: LangiumDocument): EditorDiagnostics {
    const { problems } = await this.analysisOf(document);
    return problems.map(({ severity, code, message, range, fix }) => {
      return { severity: severity === 'error' ? 1 : 2, code, message, range, source: 'carrel', data: { code, fix } };
    });
  }
}

/**
 * What Langium's providers of definitions, references and highlights ask. Its own answers go by cross-references alone,
 * and so miss the field that a shorthand such as `{ copies }` gives its value to, and the columns of `output for`.
 */
import { AstUtils, CstUtils, DefaultReferences, isLeafCstNode, stream } from 'langium';
import type {
  AstNode,
  CstNode,
  FindReferencesOptions,
  LangiumCoreServices,
  ReferenceDescription,
  Stream,
} from 'langium';
import { isBuiltin } from '../generated/ast.js';
import { nameNodeOf, occurrenceOf, occurrencesOf, type Occurrence } from './occurrences.js';
import type { Revisions } from './revisions.js';

/** Langium's description of a reference, which also tells the declaration from a use. */
export interface OccurrenceDescription extends ReferenceDescription {
  readonly declares: boolean;
}

export class CarrelReferences extends DefaultReferences {
  constructor(
    private readonly revisions: Revisions,
    services: LangiumCoreServices,
  ) {
    super(services);
  }

  /** What is built in lies in no document. The use under the cursor stands in for it, to say where to search. */
  override findDeclarations(source: CstNode): AstNode[] {
    const target = occurrenceIn(source)?.target;
    if (!target) return [];
    return [isBuiltin(target) ? source.astNode : target];
  }

  /** A shorthand has two: its value's, and that of the field that it is given to. */
  override findDeclarationNodes(source: CstNode): CstNode[] {
    const occurrence = occurrenceIn(source);
    const targets = new Set([occurrence?.target, occurrence?.implied]);
    return [...targets].flatMap((target) => (target && nameNodeOf(target)) ?? []);
  }

  override findReferences(target: AstNode, options: FindReferencesOptions): Stream<OccurrenceDescription> {
    const document = AstUtils.getDocument(target);
    const targetPath = this.nodeLocator.getAstNodePath(target);
    return stream(occurrencesOf(this.revisions.of(document), new Set([builtinNamedBy(target) ?? target])))
      .filter(({ declares }) => !declares || options.includeDeclaration === true)
      .map(({ leaf, declares }) => ({
        sourceUri: document.uri,
        sourcePath: this.nodeLocator.getAstNodePath(leaf.astNode),
        targetUri: document.uri,
        targetPath,
        segment: CstUtils.toDocumentSegment(leaf),
        local: true,
        declares,
      }));
  }
}

function builtinNamedBy(node: AstNode): AstNode | undefined {
  return AstUtils.streamReferences(node)
    .flatMap(({ reference }) => AstUtils.getReferenceNodes(reference))
    .find(isBuiltin);
}

function occurrenceIn(source: CstNode): Occurrence | undefined {
  return isLeafCstNode(source) ? occurrenceOf(source) : undefined;
}

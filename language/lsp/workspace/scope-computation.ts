/** What goes in Langium's index. Only the search for symbols reads it, since names/scopes.ts works from the tree. */
import { DefaultScopeComputation, MultiMap } from 'langium';
import type { AstNode, AstNodeDescription, LangiumDocument, LocalSymbols } from 'langium';
import * as ast from '../../generated/ast.js';
import { fieldsOf, groupsOf } from '../../names/outline.js';

export class CarrelScopeComputation extends DefaultScopeComputation {
  override collectExportedSymbols(document: LangiumDocument): Promise<AstNodeDescription[]> {
    const root = document.parseResult.value as ast.Definition;
    const files = root.declarations.filter(ast.isFile);
    const partsOfFiles = files.flatMap((file) => [...file.members, ...groupsOf(file), ...fieldsOf(file)]);
    const symbols = [root.system ?? [], root.declarations, partsOfFiles].flat();
    return this.collectExportedSymbolsForNode(root, document, () => symbols);
  }

  override collectLocalSymbols(): Promise<LocalSymbols> {
    return Promise.resolve(new MultiMap<AstNode, AstNodeDescription>());
  }
}

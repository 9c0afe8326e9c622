/** Offers the scopes of scopes.ts to Langium's linker. */
import {
  AstUtils,
  stream,
  URI,
  type AstNodeDescription,
  type LangiumCoreServices,
  type ReferenceInfo,
  type Scope,
  type ScopeProvider,
} from 'langium';
import { isBuiltin } from '../generated/ast.js';
import { lookUp, namesIn, type NamedNode } from './layers.js';
import { perNode } from './outline.js';
import { layersFor } from './scopes.js';

const builtinUri = URI.parse('builtin:/carrel');

export class CarrelScopeProvider implements ScopeProvider {
  constructor(private readonly services: LangiumCoreServices) {}

  getScope({ container, property }: ReferenceInfo): Scope {
    const layers = layersFor(container, property);
    const getElement = (name: string): AstNodeDescription | undefined => {
      const node = lookUp(layers, name);
      return node && this.describe(node);
    };
    return {
      getElement,
      getElements: (name) => stream([getElement(name)]).nonNullable(),
      getAllElements: () => stream(namesIn(layers)).map(getElement).nonNullable(),
    };
  }

  private readonly describe = perNode((node: NamedNode): AstNodeDescription => {
    if (isBuiltin(node)) return { node, name: node.name, type: node.$type, documentUri: builtinUri, path: node.name };
    const descriptions = this.services.workspace.AstNodeDescriptionProvider;
    return descriptions.createDescription(node, node.name, AstUtils.getDocument(node));
  });
}

/**
 * Wires Carrel's lexer, parser and scopes into Langium's core services. lsp/module.ts adds the editor's services to
 * these. It is a file apart so that the compiler never loads `langium/lsp`.
 */
import {
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  DocumentState,
  EmptyFileSystem,
  inject,
  URI,
  type LangiumCoreServices,
  type LangiumDocument,
  type Module,
  type PartialLangiumCoreServices,
} from 'langium';
import { CarrelGeneratedModule, CarrelGeneratedSharedModule } from './generated/module.js';
import { CarrelScopeProvider } from './names/scope-provider.js';
import { CarrelLexer } from './syntax/lexer.js';
import { CarrelParser } from './syntax/parser.js';

export interface CarrelAddedServices {
  readonly parser: { readonly LangiumParser: CarrelParser };
}

type CarrelServices = CarrelAddedServices & LangiumCoreServices;

export const CarrelModule: Module<CarrelServices, PartialLangiumCoreServices & CarrelAddedServices> = {
  parser: {
    Lexer: (services) => new CarrelLexer(services.Grammar),
    LangiumParser: (services) => new CarrelParser(services),
  },
  references: { ScopeProvider: (services) => new CarrelScopeProvider(services) },
};

let services: CarrelServices | undefined;

/** The compiler's services, made when first needed. They hold no documents, so one set serves every definition. */
export function carrelServices(): CarrelServices {
  if (services) return services;
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), CarrelGeneratedSharedModule);
  services = inject(createDefaultCoreModule({ shared }), CarrelGeneratedModule, CarrelModule);
  shared.ServiceRegistry.register(services);
  return services;
}

/** Scopes are worked out from the tree as they are needed, and each reference is resolved when it is first followed. */
export function documentOf(text: string): LangiumDocument {
  const document = carrelServices().shared.workspace.LangiumDocumentFactory.fromString(text, URI.file('/a.carrel'));
  document.state = DocumentState.ComputedScopes;
  return document;
}

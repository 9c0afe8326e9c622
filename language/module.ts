/** Wires Carrel's services into Langium's. A language server adds its own to {@link carrelModule}. */
import {
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  EmptyFileSystem,
  inject,
  type LangiumCoreServices,
  type Module,
  type PartialLangiumCoreServices,
} from 'langium';
import { CarrelGeneratedModule, CarrelGeneratedSharedModule } from './generated/module.js';
import { CarrelScopeProvider, noSymbolTables } from './names/scope-provider.js';
import { CarrelLexer } from './syntax/lexer.js';
import { CarrelParser } from './syntax/parser.js';
import { CarrelValidator, neighboursOnFileSystem, type Neighbours } from './validator.js';

export interface CarrelAddedServices {
  readonly parser: { readonly LangiumParser: CarrelParser };
  readonly validation: { readonly DocumentValidator: CarrelValidator };
  readonly workspace: { readonly Neighbours: Neighbours };
}

export type CarrelServices = CarrelAddedServices & LangiumCoreServices;

export const carrelModule: Module<CarrelServices, PartialLangiumCoreServices & CarrelAddedServices> = {
  parser: {
    Lexer: (services) => new CarrelLexer(services.Grammar),
    LangiumParser: (services) => new CarrelParser(services),
  },
  references: {
    ScopeProvider: (services) => new CarrelScopeProvider(services),
    ScopeComputation: () => noSymbolTables,
  },
  validation: { DocumentValidator: (services) => new CarrelValidator(services.workspace.Neighbours) },
  workspace: { Neighbours: (services) => neighboursOnFileSystem(services.shared.workspace.FileSystemProvider) },
};

/** The services that compiling needs, with no editor and no file system. */
export function createCarrelServices(): CarrelServices {
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), CarrelGeneratedSharedModule);
  const services = inject(createDefaultCoreModule({ shared }), CarrelGeneratedModule, carrelModule);
  shared.ServiceRegistry.register(services);
  return services;
}

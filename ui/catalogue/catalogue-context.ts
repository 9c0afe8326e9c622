import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { catalogueMethods, type CatalogueOutline, type CatalogueViews } from '../../runtime/views/catalogue-views.js';
import type { Connection } from '../served/connection.js';

export interface SharedCatalogue {
  readonly views: CatalogueViews;
  readonly outline: CatalogueOutline;
}

export const CatalogueContext = createContext<SharedCatalogue | undefined>(undefined);

export function useCatalogue(): SharedCatalogue {
  const catalogue = useContext(CatalogueContext);
  if (!catalogue) throw new Error('A page must be inside a Catalogue');
  return catalogue;
}

export function servedCatalogue(connection: Connection): CatalogueViews {
  const methods = catalogueMethods.map((method) => [
    method,
    (body: unknown = {}) => connection.ask(`catalogue/${method}`, { body }),
  ]);
  return Object.fromEntries(methods) as CatalogueViews;
}

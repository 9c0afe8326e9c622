/** The address of each page. It follows the `#`, so that it works under any path and needs nothing of a server. */
import type { RecordAddress } from '../../runtime/views/views.js';

/** `/files/Titles/12?edit=title` has the section `files`, and the parts `Titles` and `12`. */
export interface Address {
  readonly section: string;
  readonly parts: readonly string[];
  readonly query: Readonly<Record<string, string>>;
}

type Query = Readonly<Record<string, string | undefined>>;

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

export function readAddress(href: string): Address {
  const [path, ...search] = href.split('?');
  const [section = '', ...parts] = path.split('/').filter(Boolean).map(decoded);
  return { section, parts, query: Object.fromEntries(new URLSearchParams(search.join('?'))) };
}

/** What is empty is left out of the query. */
export function addressOf(path: readonly string[], query: Query = {}): string {
  const search = new URLSearchParams(Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : [])));
  return `/${path.map(encodeURIComponent).join('/')}${search.size > 0 ? `?${search}` : ''}`;
}

export const addresses = {
  home: '/',
  history: '/history',
  reports: '/reports',
  search: (words: string): string => addressOf(['search'], { q: words }),
  table: (file: string, query?: Query): string => addressOf(['files', file], query),
  record: ({ file, keys }: RecordAddress): string => addressOf(['files', file, ...keys]),
  newRecord: (file: string, inputs?: Query): string => addressOf(['new', file], inputs),
  task: (name: string, inputs?: Query): string => addressOf(['do', name], inputs),
  report: (name: string, parameters?: Query): string => addressOf(['reports', name], parameters),
};

import type { VNode } from 'preact';
import { NoPage } from '../parts/page-head.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed } from '../shell/outline.js';
import { useRouter } from '../shell/router.js';
import { TablePage } from '../tables/table-page.js';
import { RecordPage } from './record-page.js';

/** A file's table or, where the address goes on with keys, one of its records. */
export function FilePage(): VNode {
  const [name, ...keys] = useRouter().address.parts;
  const file = fileNamed(useLibrary().outline, name);
  if (!file) return <NoPage />;
  return keys.length > 0 ? <RecordPage file={file} keys={keys} /> : <TablePage file={file} />;
}

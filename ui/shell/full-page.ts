import type { RecordPage, RecordQuery, ShownRecord, Views } from '../../runtime/views/views.js';

/** Goes on asking while pages come back short, until there is a full one, the file ends or `tries` are used up. */
export async function fullPage(
  views: Views,
  query: RecordQuery & { readonly limit: number },
  tries: number,
  signal?: AbortSignal,
): Promise<RecordPage> {
  const records: ShownRecord[] = [];
  let next = query.after;
  do {
    const page = await views.records({ ...query, after: next, limit: query.limit - records.length });
    records.push(...page.records);
    next = page.next;
  } while (next !== undefined && records.length < query.limit && --tries > 0 && !signal?.aborted);
  return { records, next };
}

import type { VNode } from 'preact';
import type { FieldOutline } from '../../runtime/views/outline-views.js';
import type { RecordLink, ShownRecord } from '../../runtime/views/views.js';
import { ownValue } from '../parts/own-value.js';
import { addresses } from '../shell/addresses.js';
import { keyBeside, keyText } from '../shell/record-text.js';
import { Link } from '../shell/router.js';
import { valueText } from '../words/values.js';

export function LinkTo({ record }: { record: RecordLink }): VNode {
  const name = record.label || keyText(record);
  const key = keyBeside(record);
  return (
    <>
      {record.keys.length > 0 ? <Link to={addresses.record(record)}>{name}</Link> : name}
      {key && <small class="quiet"> {key}</small>}
    </>
  );
}

/** The records that a field leads to. The last of a detail's header keys leads to its header. */
export function linksIn(record: ShownRecord, field: FieldOutline, keys: readonly string[]): readonly RecordLink[] {
  const { header, links } = record;
  if (header && keys[header.keys.length - 1] === field.name) return [header];
  return ownValue(links, field.name) ?? [];
}

interface FieldValueProps {
  readonly record: ShownRecord;
  readonly field: FieldOutline;
  /** The names of its file's keys. */
  readonly keys: readonly string[];
  /** Each value of a list gets a line. */
  readonly isTall?: boolean;
}

/** A value in the reader's own way, or a link to the record that it names. */
export function FieldValue({ record, field, keys, isTall }: FieldValueProps): VNode {
  const links = linksIn(record, field, keys);
  const values = [ownValue(record.values, field.name) ?? []].flat();
  const shown =
    links.length === values.length
      ? links.map((link) => <LinkTo key={keyText(link)} record={link} />)
      : values.map((value) => valueText(value, field));
  return <>{shown.flatMap((one, at) => (at === 0 ? [one] : [isTall ? <br key={at} /> : '; ', one]))}</>;
}

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FileOutline } from '../../runtime/views/outline-views.js';
import type { ShownRecord } from '../../runtime/views/views.js';
import { ownValue } from '../parts/own-value.js';
import { recordWords as words } from '../words/records.js';
import { FieldValue } from '../tables/field-value.js';

/** A record with more empty fields than this leaves them out until they are asked for. */
const mostBlanksShown = 6;

interface RecordFieldsProps {
  readonly file: FileOutline;
  readonly record: ShownRecord;
  readonly omitted?: readonly string[];
  /** Called on a double click, for those who use a mouse. */
  onEdit?(field: string): void;
}

/** A record's values, each under its label. */
export function RecordFields({ file, record, omitted = [], onEdit }: RecordFieldsProps): VNode {
  const [showsBlanks, setShowsBlanks] = useState(false);
  const fields = file.fields.filter(({ name }) => !omitted.includes(name));
  const blanks = fields.filter(({ name }) => ownValue(record.values, name) === undefined);
  const isAbridged = blanks.length > mostBlanksShown && !showsBlanks;
  return (
    <>
      <dl class="facts">
        {fields
          .filter((field) => !(isAbridged && blanks.includes(field)))
          .flatMap((field) => [
            <dt key={`${field.name}:`} title={field.doc}>
              {field.label}
            </dt>,
            <dd key={field.name} onDblClick={() => onEdit?.(field.name)}>
              {blanks.includes(field) ? (
                <span class="quiet" role="img" aria-label={words.blank}>
                  –
                </span>
              ) : (
                <bdi>
                  <FieldValue record={record} field={field} keys={file.keys} isTall />
                </bdi>
              )}
            </dd>,
          ])}
      </dl>
      {isAbridged && (
        <p>
          <button type="button" class="link" onClick={() => setShowsBlanks(true)}>
            {words.showBlanks(blanks.length)}
          </button>
        </p>
      )}
    </>
  );
}

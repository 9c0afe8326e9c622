/** MARC 21 gives a field in another script as an 880. Each names the other in `$6`: `880-01` and `100-01`. */
import type { MarcField, MarcRecord, Subfield } from './record.js';

function linkOf({ subfields }: MarcField): Subfield | undefined {
  return subfields.find(([code]) => code === '6');
}

/** Removes the 880s of a field. One that a field of the definition reads stays, with the number 00 of those unlinked. */
export function unlink(record: MarcRecord, field: MarcField): void {
  const own = linkOf(field);
  const number = /^880-(\d+)/.exec(own?.[1] ?? '')?.[1];
  if (!Number(number)) return;
  field.subfields = field.subfields.filter((subfield) => subfield !== own);
  record.fields = record.fields.filter((other) => {
    const link = other.tag === '880' ? linkOf(other) : undefined;
    if (!link || link[1].split('/')[0].trim() !== `${field.tag}-${number}`) return true;
    link[1] = link[1].replace(/-\d+/, '-00');
    return other.subfields.some(([, , isTaken]) => isTaken);
  });
}

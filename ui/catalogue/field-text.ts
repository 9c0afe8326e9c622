import type { FieldOutline } from '../../runtime/views/outline-views.js';
import type { ShownRecord } from '../../runtime/views/record-views.js';
import { valueText } from '../words/values.js';

/** A reference is given by the name of what it refers to, if the public may see that. Empty where there is no value. */
export function fieldText({ values, links }: ShownRecord, field: FieldOutline): string {
  const names = Object.hasOwn(links, field.name) ? links[field.name].map(({ label }) => label).filter(Boolean) : [];
  if (names.length > 0) return names.join('; ');
  return Object.hasOwn(values, field.name) ? valueText(values[field.name], field) : '';
}

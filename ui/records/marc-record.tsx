import type { VNode } from 'preact';
import type { ShownMarc } from '../../runtime/views/views.js';
import { recordWords as words } from '../words/records.js';

/** A record in MARC, as a cataloguer reads it. A blank indicator is shown as `#`. */
export function MarcRecord({ marc: { leader, fields } }: { marc: ShownMarc }): VNode {
  const all: ShownMarc['fields'] = [{ tag: 'LDR', value: leader, subfields: [] }, ...fields];
  return (
    <details class="card marc">
      <summary>{words.marc}</summary>
      <table aria-label={words.marc}>
        <tbody>
          {all.map(({ tag, indicators, value, subfields }, at) => (
            <tr key={at}>
              <th scope="row">{tag}</th>
              <td class="quiet">{indicators?.replaceAll(' ', '#')}</td>
              <td>
                {value}
                {subfields.map((subfield, place) => (
                  <span key={place}>
                    <b>${subfield.code}</b> <bdi>{subfield.value}</bdi>{' '}
                  </span>
                ))}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}

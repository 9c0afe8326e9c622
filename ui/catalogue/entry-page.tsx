/** One title: whether it is in, its fields, and the records about it that the public may read. */
import { Fragment, type VNode } from 'preact';
import type { RelatedRecords, WholeEntry } from '../../runtime/views/catalogue-views.js';
import type { FieldOutline } from '../../runtime/views/outline-views.js';
import type { ShownRecord } from '../../runtime/views/record-views.js';
import { Icon } from '../parts/icons.js';
import { Table } from '../parts/parts.js';
import { servedAddresses } from '../served/served-addresses.js';
import { NotLoaded, useLoaded } from '../served/use-loaded.js';
import { useTitle } from '../served/use-title.js';
import { labelIn, named, systemLabel } from '../shell/outline.js';
import { Link, useRouter } from '../shell/router.js';
import { catalogueWords as words } from '../words/catalogue.js';
import { AnswerLines } from './answer-lines.js';
import { useCatalogue } from './catalogue-context.js';
import { EnquiryForm } from './enquiry-form.js';
import { fieldText } from './field-text.js';
import { useArrival } from './use-arrival.js';

/** An author or a subject leads to a search for it, and a reference to a listed record leads to its page. */
function Value({ record, field }: { record: ShownRecord; field: FieldOutline }): VNode {
  const { listed, files } = useCatalogue().outline;
  const isLead = listed.some(({ file, leads }) => file === record.file && leads.includes(field.name));
  const { header } = record;
  const isHeaderKey = header !== undefined && named(files, header.file)?.keys.at(-1) === field.name;
  const links = isHeaderKey ? [header] : Object.hasOwn(record.links, field.name) ? record.links[field.name] : [];
  const leads = links
    .filter((link) => link.label !== '' && link.keys.length > 0 && listed.some(({ file }) => file === link.file))
    .map((link) => ({ text: link.label, to: servedAddresses.entry(link) }));
  if (isLead && links.length === 0) {
    const texts = [record.values[field.name]].flat().map(String);
    leads.push(...texts.map((text) => ({ text, to: servedAddresses.catalogue({ q: text }) })));
  }
  if (leads.length === 0) return <>{fieldText(record, field)}</>;
  return (
    <ul class="leads">
      {leads.map(({ text, to }) => (
        <li key={to}>
          <Link to={to}>{text}</Link>
        </li>
      ))}
    </ul>
  );
}

/** A record that goes with one of these, as a loan goes with a copy, adds its columns to theirs. */
function Related({ related, about }: { related: RelatedRecords; about: string }): VNode {
  const { file, fields: referring, records, hasMore } = related;
  const { files } = useCatalogue().outline;
  // On a kit's own page, "Part (Kits)" need only be "Part".
  const label = labelIn(files, file).replace(` (${labelIn(files, about)})`, '');
  const partOf = (record: ShownRecord, name: string): ShownRecord | undefined =>
    [record, ...(record.companions ?? [])].find((each) => each.file === name);
  const companions = new Set(records.flatMap((record) => record.companions?.map((each) => each.file) ?? []));
  const columns = [file, ...companions].flatMap((name) => {
    const { fields = [], keys = [] } = named(files, name) ?? {};
    const hasValue = (field: FieldOutline): boolean =>
      records.some((record) => partOf(record, name)?.values[field.name] !== undefined);
    return fields
      .filter((field) => !(name === file ? referring : keys).includes(field.name) && hasValue(field))
      .map((field) => ({ name, field }));
  });
  return (
    <section class="stack">
      <h2>{label}</h2>
      <Table label={label}>
        <thead>
          <tr>
            {columns.map(({ name, field }) => (
              <th key={`${name}.${field.name}`}>{field.label}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {records.map((record) => (
            <tr key={record.id}>
              {columns.map(({ name, field }) => {
                const part = partOf(record, name);
                return (
                  <td key={`${name}.${field.name}`} dir="auto">
                    {part?.values[field.name] !== undefined && <Value record={part} field={field} />}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </Table>
      {hasMore && <p class="quiet">{words.onlyFirst(records.length)}</p>}
    </section>
  );
}

function Entry({ entry: { record, heading, answers, related } }: { entry: WholeEntry }): VNode {
  const { outline } = useCatalogue();
  const file = named(outline.files, record.file);
  const shown = (file?.fields ?? []).filter((field) => field.name !== file?.knownBy && fieldText(record, field) !== '');
  const isKey = ({ name }: FieldOutline): boolean => file?.keys.includes(name) === true;
  const facts = [...shown.filter((field) => !isKey(field)), ...shown.filter(isKey)];
  const byline = named(shown, outline.listed.find((each) => each.file === record.file)?.summary[0]);
  return (
    <>
      <div>
        <h1 dir="auto">{heading}</h1>
        {byline?.kind === 'text' && (
          <p class="byline quiet" dir="auto">
            {fieldText(record, byline)}
          </p>
        )}
      </div>
      {outline.enquiries
        .filter((enquiry) => enquiry.file === record.file)
        .map((enquiry) => {
          const answer = named(answers, enquiry.transaction.name);
          return (
            <section key={enquiry.transaction.name} class="card stack">
              <h2>{enquiry.transaction.label}</h2>
              {answer && enquiry.otherInputs.length === 0 ? (
                <AnswerLines answer={answer} />
              ) : (
                <EnquiryForm enquiry={enquiry} record={record} />
              )}
            </section>
          );
        })}
      {related.map((each) => (
        <Related key={`${each.file} ${each.fields.join()}`} related={each} about={record.file} />
      ))}
      {facts.length > 0 && (
        <section class="card stack">
          <h2>{words.details}</h2>
          <dl class="facts">
            {facts.map((field) => (
              <Fragment key={field.name}>
                <dt>{field.label}</dt>
                <dd dir="auto">
                  <Value record={record} field={field} />
                </dd>
              </Fragment>
            ))}
          </dl>
        </section>
      )}
    </>
  );
}

export function EntryPage(): VNode {
  const { views, outline } = useCatalogue();
  const { address, history } = useRouter();
  const [file, ...keys] = address.parts;
  const isThere = named(outline.files, file)?.keys.length === keys.length;
  const loaded = useLoaded(address.parts, async () => (isThere ? views.entry({ file, keys }) : { entry: undefined }));
  const entry = loaded.value?.entry;
  useTitle(entry?.heading, systemLabel(outline));
  useArrival(loaded.value !== undefined);
  return (
    <>
      {history.canGoBack() && (
        <button type="button" class="link back" onClick={() => history.back()}>
          <Icon name="back" />
          {words.back}
        </button>
      )}
      {!loaded.value && <NotLoaded loaded={loaded} />}
      {entry && <Entry entry={entry} />}
      {loaded.value && !entry && (
        <div>
          <h1>{words.gone}</h1>
          <p class="quiet">{words.goneAdvice}</p>
        </div>
      )}
    </>
  );
}

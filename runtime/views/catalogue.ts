/** {@link CatalogueViews}, made of the questions that its caller could ask one by one. So it can show them no more. */
import { CarrelError } from '../errors.js';
import type { OpenLibrary } from '../library/open-library.js';
import type { RecordKind } from '../records/record-kind.js';
import { printedText } from '../sorting/filing/filing.js';
import { quoted } from '../values/value.js';
import { catalogueOutline } from './catalogue-outline.js';
import type { CatalogueEntry, CatalogueOutline, CatalogueViews, RelatedRecords } from './catalogue-views.js';
import { answerEnquiries } from './enquiring.js';
import { libraryViews, type ViewOptions } from './library-views.js';
import { objectIn, searchIn, textIn } from './questions.js';
import { namingField } from './record-names.js';
import type { ShownRecord } from './record-views.js';
import { indexesSeen } from './search-passes.js';
import { Sight } from './sight.js';
import type { TableSelection } from './table-views.js';

const entriesInPage = 20;
/** Of each file, where several are shown together. */
const entriesInGroup = 8;
const mostRelated = 100;

export function catalogueViews(library: OpenLibrary, options: ViewOptions): CatalogueViews {
  const views = libraryViews(library, options);
  const sight = new Sight(library.schema, options.may);
  const outline = async (): Promise<CatalogueOutline> => catalogueOutline(sight, await views.outline());

  /** By name where an index has that order. Sorting a whole file is too much work to do for every passer-by. */
  function browsingOrder(kind: RecordKind): TableSelection['order'] {
    const name = namingField(sight, kind);
    const isIndexed = indexesSeen(sight, kind).some(({ fields }) => fields[0].field === name);
    return name && isIndexed && !name.type.repeated ? { field: name.name } : undefined;
  }

  function headingOf({ file, values, label, keys }: ShownRecord): string {
    const field = namingField(sight, library.schema.kindNamed(file));
    const name = field && values[field.name];
    return typeof name === 'string' ? printedText(field?.descriptor.filing, name) : label || keys.join(' ');
  }

  async function entriesOf(
    { enquiries }: CatalogueOutline,
    records: readonly ShownRecord[],
  ): Promise<CatalogueEntry[]> {
    // A record whose keys are not to be seen cannot fill in an enquiry.
    const asked = records.flatMap((record) =>
      enquiries
        .filter(({ file, isImmediate }) => isImmediate && file === record.file && record.keys.length > 0)
        .map((enquiry) => ({ enquiry, record })),
    );
    const answers = await answerEnquiries(library, options, asked);
    return records.map((record) => ({
      record,
      heading: headingOf(record),
      answers: answers.filter((_, at) => asked[at].record === record),
    }));
  }

  async function relatedTo({ files }: CatalogueOutline, { file, keys }: ShownRecord): Promise<RelatedRecords[]> {
    const referrers = files.find(({ name }) => name === file)?.referrers ?? [];
    const related: RelatedRecords[] = [];
    for (const { file: referrer, fields } of referrers) {
      const filters = fields.map((field, at) => ({ field, equal: keys[at] }));
      const { records, hasMore } = await views.table({ file: referrer, filters, limit: mostRelated });
      if (records.length > 0) related.push({ file: referrer, fields, records, hasMore });
    }
    return related;
  }

  return {
    outline,

    async search(query) {
      const { file: asked, page } = objectIn('The query', query);
      const search = searchIn('words', query.words);
      const catalogue = await outline();
      const files = catalogue.listed.map(({ file }) => file).filter((file) => asked === undefined || file === asked);
      if (asked !== undefined && files.length === 0)
        throw new CarrelError('input', `The catalogue has no file ${quoted(textIn('file', asked))}`);
      const limit = files.length === 1 ? entriesInPage : entriesInGroup;
      const groups = [];
      for (const file of files) {
        const order = search === '' ? browsingOrder(library.schema.kindNamed(file)) : undefined;
        const { records, hasMore } = await views.table({ file, search, order, page, limit });
        const entries = await entriesOf(catalogue, records);
        if (entries.length > 0) groups.push({ file, entries, hasMore });
      }
      return groups;
    },

    async entry(query) {
      const { record } = await views.record(query);
      if (!record) return {};
      const catalogue = await outline();
      const [entry] = await entriesOf(catalogue, [record]);
      return { entry: { ...entry, related: await relatedTo(catalogue, record) } };
    },

    async enquire(query) {
      const { record } = await views.record(query);
      if (!record) throw new CarrelError('input', 'That is no longer in the catalogue');
      const name = textIn('name', query.name);
      const { enquiries } = await outline();
      const enquiry = enquiries.find(({ file, transaction }) => file === record.file && transaction.name === name);
      if (!enquiry) throw new CarrelError('input', `There is no enquiry ${quoted(name)} about ${record.file}`);
      const otherInputs = objectIn('with', query.with ?? {});
      return (await answerEnquiries(library, options, [{ enquiry, record, otherInputs }]))[0];
    },
  };
}

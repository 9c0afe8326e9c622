/** What a catalogue has, worked out from what its caller may read and run. */
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { wordIndexOf } from '../search/word-index.js';
import type { CatalogueOutline, Enquiry, ListedFile } from './catalogue-views.js';
import type { Outline, TransactionOutline } from './outline-views.js';
import { identifiersOf, namingField } from './record-names.js';
import type { Sight } from './sight.js';

const fieldsInSummary = 3;
/** Longer text is a note or a synopsis, which is neither scanned in a list nor searched for whole. */
const longestShortText = 300;

/** Copies have text too, such as a shelf mark, but they are looked for through the title that they refer to. */
function isListed(sight: Sight, kind: RecordKind): boolean {
  if (kind.header) return false;
  if (wordIndexOf(kind)?.fields.some(({ field }) => sight.sees(kind, field))) return true;
  const name = namingField(sight, kind);
  if (!name) return false;
  return kind.file.knownBy !== undefined || /title|name/i.test(name.name) || sight.referencesFrom(kind).length === 0;
}

function listedFile(sight: Sight, kind: RecordKind): ListedFile {
  const apart = [namingField(sight, kind), ...identifiersOf(sight, kind)];
  const described = sight
    .fieldsOf(kind)
    .filter((field) => !field.isKey && !apart.includes(field) && field.descriptor.length <= longestShortText);
  const isKnownBy = ({ number }: Field): boolean => kind.file.knownBy?.includes(number) === true;
  return {
    file: kind.name,
    summary: [...described.filter(isKnownBy), ...described.filter((field) => !isKnownBy(field))]
      .slice(0, fieldsInSummary)
      .map(({ name }) => name),
    leads: described
      .filter((field) => field.type.kind === 'text' && wordIndexOf(kind)?.covers(field))
      .map(({ name }) => name),
  };
}

function enquiriesBy(transaction: TransactionOutline): Enquiry[] {
  if (transaction.writes) return [];
  return transaction.takes.map(({ file, inputs: filled }) => {
    const others = transaction.inputs.filter(({ name }) => !filled.some(([input]) => input === name));
    return {
      file,
      transaction,
      otherInputs: others.map(({ name }) => name),
      isImmediate: others.every(({ optional }) => optional),
    };
  });
}

export function catalogueOutline(sight: Sight, outline: Outline): CatalogueOutline {
  const { system, today, files, transactions, reports } = outline;
  const enquiries = transactions.flatMap(enquiriesBy);
  // The maintenance that only shows and lists comes with the right to read.
  const hasItsPlace = (transaction: TransactionOutline): boolean =>
    (transaction.code === undefined && !transaction.writes) ||
    enquiries.some((enquiry) => enquiry.transaction === transaction);
  return {
    system,
    today,
    listed: sight.kinds.filter((kind) => isListed(sight, kind)).map((kind) => listedFile(sight, kind)),
    files,
    enquiries,
    offersMore: reports.length > 0 || !transactions.every(hasItsPlace),
  };
}

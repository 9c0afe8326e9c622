/** Files: their fields first, and then what refers to fields. */
import { limits } from '../../../runtime/limits.js';
import type { FileTable } from '../../../runtime/tables/descriptors.js';
import { byPlace } from '../../diagnostics/problem.js';
import { at, firstWord } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { contentsOf, detailOf, docOf, fieldsIn, fieldsOf, groupsOf, keysOf, sectionsOf } from '../../names/outline.js';
import { present, type Compilation } from '../compilation.js';
import { describeField } from './descriptors.js';
import { checkFieldNumbers, checkHasKey } from './field-numbers.js';
import { checkImportPlaces } from './import-places.js';
import { layOut } from './layout.js';
import { linkFields } from './links.js';
import { headingLabel, lowerKnownBy } from './names-for-people.js';
import type { FieldOptions } from './option-rules.js';
import { lowerOrder } from './orders.js';
import { lowerSchedule } from './schedules.js';
import { lowerSearch } from './search.js';

export function lowerFiles(compilation: Compilation, files: readonly ast.File[]): FileTable[] {
  const { problems } = compilation;
  const optionsOf = new Map<ast.Field, FieldOptions>();
  for (const file of files) {
    const errors = problems.errors;
    checkSections(compilation, file);
    for (const field of fieldsOf(file)) {
      const options = describeField(compilation, file, field);
      if (options) optionsOf.set(field, options);
    }
    if (problems.errors > errors || !fieldsOf(file).every((field) => optionsOf.has(field))) {
      compilation.doubtful.add(file);
    }
  }
  return files.map((file) => {
    const errors = problems.errors;
    linkFields(compilation, file, optionsOf);
    checkImportPlaces(compilation, file);
    const table = lowerFile(compilation, file, optionsOf);
    if (problems.errors > errors) compilation.doubtful.add(file);
    compilation.files.set(file, table);
    return table;
  });
}

function checkSections({ problems }: Compilation, file: ast.File): void {
  const errors = problems.errors;
  const ofKind = (kind: string): ast.Section[] => sectionsOf(file).filter((section) => section.kind === kind);
  const header = problems.single(ofKind('header'), "The file's header");
  const elsewhere = `Make this a file of its own, with a key that 'references ${file.name}'.`;
  const detail = problems.single(ofKind('detail'), "The file's one kind of detail", elsewhere);
  const messages = problems.single(ofKind('io'), "'io'");
  if (!header && problems.errors === errors) problems.report('missing-header', at(file, 'name'), file.name);
  // A field in a section that should not be there has the wrong number only for that reason.
  if (problems.errors > errors) return;

  if (header) checkHasKey(problems, header, file.name);
  if (detail) checkHasKey(problems, detail, `${file.name}.${detail.name}`);
  for (const member of messages ? contentsOf(messages) : []) {
    const word = ast.isUnused(member) ? 'unused' : member.key ? 'key' : undefined;
    if (word) problems.report('wrong-option', firstWord(member), word, 'the header and the detail');
  }
  checkFieldNumbers(problems, file);
  const named = [...fieldsOf(file), ...groupsOf(file)].sort((a, b) => byPlace(a.$cstNode!, b.$cstNode!));
  problems.distinctNames(named, 'a field');
  for (const group of groupsOf(file)) {
    if (fieldsIn(group).length === 0) problems.report('empty-group', at(group, 'name'), group.name);
  }
}

function lowerFile(
  compilation: Compilation,
  file: ast.File,
  optionsOf: ReadonlyMap<ast.Field, FieldOptions>,
): FileTable {
  const { problems, descriptors } = compilation;
  const header = sectionsOf(file).find(({ kind }) => kind === 'header');
  const detail = detailOf(file);
  for (const section of present([header, detail])) {
    const [, second] = fieldsIn(section).filter((field) => descriptors.get(field)?.auto);
    if (second) problems.report('stated-twice', at(second, 'name'), "The record's one 'auto' field");
  }
  const orders = problems.distinctNames(file.members.filter(ast.isOrder), 'an index or order');
  const indexes = orders.filter(({ kind }) => kind === 'index');
  const extra = indexes.at(limits.indexes);
  if (extra) problems.report('out-of-range', at(extra, 'name'), "A file's indexes", 0, limits.indexes);
  const schedule = problems.single(file.members.filter(ast.isSchedule), "The file's schedule");
  const search = problems.single(
    file.members.filter(ast.isSearch),
    "The file's search",
    'List all of its fields in one.',
  );
  return {
    number: file.number,
    name: file.name,
    doc: docOf(file),
    label: headingLabel(compilation, file),
    knownBy: lowerKnownBy(compilation, file),
    headerBits: header ? layOut(compilation, header, optionsOf, 0) : 0,
    detail: detail && {
      name: detail.name!,
      bits: layOut(compilation, detail, optionsOf, keysOf(file, 'header').length),
      doc: docOf(detail),
      label: headingLabel(compilation, detail),
    },
    fields: present(fieldsOf(file).map((field) => descriptors.get(field))).sort((a, b) => a.number - b.number),
    orders: present(orders.map((order) => lowerOrder(compilation, order))),
    schedule: schedule && lowerSchedule(compilation, schedule),
    search: search && lowerSearch(compilation, search),
  };
}

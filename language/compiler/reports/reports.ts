/** Reports to print layouts. */
import type { Query, Typed } from '../../../runtime/tables/expressions.js';
import {
  firstLabelName,
  type Group,
  type Line,
  type Parameter,
  type ReportTable,
} from '../../../runtime/tables/reports.js';
import { byPlace } from '../../diagnostics/problem.js';
import { at, type Problems } from '../../diagnostics/problems.js';
import type { Body, ReportView } from '../expressions/body.js';
import { newBody } from '../expressions/expressions.js';
import { warnIfHidden } from '../expressions/hidden-values.js';
import { checkServed } from '../expressions/index-advice.js';
import { declaredTypeOf, passed, shownAs } from '../expressions/parameters.js';
import { settled, takesFractions } from '../expressions/quotients.js';
import { lowerOrderBy } from '../expressions/selections.js';
import { constant, plain, tableName, typed, types } from '../expressions/values.js';
import * as ast from '../../generated/ast.js';
import { present, type Compilation } from '../compilation.js';
import { headingLabel } from '../files/names-for-people.js';
import { filingOf, overlaid, sizedType } from '../files/types.js';
import { filedUnder, pageNumber } from '../../names/builtins.js';
import { docOf, fieldsOf, partOf, type RecordDeclaration } from '../../names/outline.js';
import { recordOf } from '../../names/shapes.js';
import { lowerEntryPart, lowerLine } from './lines.js';
import { pageOf } from './pages.js';

export function lowerReport(compilation: Compilation, node: ast.Report): ReportTable | undefined {
  const { problems } = compilation;
  const { members } = node;
  const file = problems.resolve(node.file, 'file');
  if (file && node.detail) problems.resolve(node.detail, `detail of ${file.name}`);
  const kind = file && recordOf(node);
  if (!kind) return undefined;

  const body = newBody(compilation);
  // A filter is lowered as a report's `where`, and finds its record in slot 0.
  const slot = body.slots++;
  const record = { category: 'record', ...kind, value: { op: 'variable', slot }, mayBeMissing: false } as const;
  body.report = { record, accumulators: [], seesRecord: true, inTotal: false, inPageHeading: false };
  checkNames(problems, node, kind);
  const declared = seeing(body, { seesRecord: false }, () =>
    present(members.filter(ast.isParameter).map((parameter) => lowerParameter(body, parameter))),
  );
  const parameters = withFirstLabel(body, node, declared);
  const lookups = members.filter(ast.isLookup).flatMap((lookup) => {
    const value = body.single(lookup.value);
    return value ? [{ slot: body.bind(lookup, value), value: value.value }] : [];
  });

  const condition = problems.single(members.filter(ast.isWhere), "The report's 'where'")?.condition;
  const where = condition && body.condition(condition);
  const order = lowerOrderBy(body, problems.single(members.filter(ast.isOrderBy), "The report's order"));
  const query: Query = { source: { kind: 'file', ...tableName(kind) }, slot, where, order };
  if (where || !condition) checkServed(compilation, node, query, [slot, ...lookups.map((lookup) => lookup.slot)]);
  const first = order.at(0);
  const filed = first?.type.repeated && {
    ...plain(first.value, { ...first.type, repeated: undefined }),
    filing: first.filing,
  };
  // After a mistake the first key may have been meant as a list. Any type will do, since no tables come of it.
  const filedUnderSlot = body.bind(
    filedUnder,
    filed || (problems.errors > 0 ? plain(constant(''), types.text) : undefined),
  );
  const pageNumberSlot = body.bind(pageNumber, plain(constant(0), types.number));

  const { page, pageWidth, entryWidth } = pageOf(problems, node);
  const lines = members.filter(ast.isLine);
  const headings = seeing(body, { seesRecord: false, inPageHeading: true }, () =>
    linesOf(body, lines, 'heading', pageWidth),
  );
  const groups = members.filter(ast.isGrouping).map((group) => lowerGroup(body, group, entryWidth));
  const parts = members.filter((member) => ast.isRepetition(member) || (ast.isLine(member) && member.word === 'line'));
  const entry = present(parts.map((part) => lowerEntryPart(body, part as ast.EntryPart, entryWidth)));
  const totals = seeing(body, { seesRecord: false, inTotal: true }, () => linesOf(body, lines, 'total', entryWidth));
  const space = problems.single(members.filter(ast.isSpace), "The report's spacing");
  if (space && pageWidth < Infinity) problems.within(space.lines, 0, page.lines - 1, at(space, 'lines'), 'The spacing');
  return {
    name: node.name,
    doc: docOf(node),
    label: headingLabel(compilation, node),
    parameters,
    query,
    lookups,
    page,
    headings,
    groups,
    entry,
    spacing: space?.lines ?? 0,
    totals,
    accumulators: body.report.accumulators,
    pageNumberSlot,
    filedUnderSlot,
    slots: body.slots,
  };
}

function seeing<T>(body: Body, view: Partial<ReportView>, work: () => T): T {
  const before = body.report!;
  body.report = { ...before, ...view };
  const result = work();
  body.report = before;
  return result;
}

/** A parameter named as a field would leave no way to compare the two. */
function checkNames(problems: Problems, { members }: ast.Report, { file, detail }: RecordDeclaration): void {
  const parameters = members.filter(ast.isParameter);
  const named = [...parameters, ...members.filter(ast.isLookup)].sort((a, b) => byPlace(a.$cstNode!, b.$cstNode!));
  problems.distinctNames(named, 'a parameter or value');
  const fields = fieldsOf(file).filter((field) => partOf(field) === 'header' || (detail && partOf(field) === 'detail'));
  for (const parameter of parameters.filter(({ name }) => fields.some((field) => field.name === name))) {
    problems.report('duplicate-name', at(parameter, 'name'), `a field of ${file.name}`, parameter.name);
  }
}

function lowerParameter(body: Body, node: ast.Parameter): Parameter | undefined {
  const { compilation } = body;
  const sized = sizedType(compilation, node.type, `report ${node.$container.name}.${node.name}`, false);
  if (!sized) return undefined;
  const { type } = sized;
  const options = overlaid(compilation, sized.inherited, node.options);
  const rule = options.find(ast.isFiling);
  if (rule && type.kind !== 'text') body.problems.report('wrong-option', rule, 'filing', 'text');
  const filing = type.kind === 'text' ? filingOf(compilation, rule) : undefined;
  const fallback = options.find(ast.isDefault);
  const shown = shownAs(declaredTypeOf(compilation, node));
  const fractions = takesFractions(node, type) || undefined;
  const parameter = {
    name: node.name,
    type,
    filing,
    optional: options.some(({ word }) => word === 'optional' || word === 'default'),
    default: fallback && passed(body, fallback.value, node, type),
    slot: body.bind(node, { ...plain(constant(0), type), filing, shown, isFraction: fractions }),
    fractions,
    doc: docOf(node),
    label: options.filter(ast.isTextOption).find(({ word }) => word === 'label')?.text || undefined,
  };
  compilation.parameters.set(node, parameter);
  return parameter;
}

/** A report on labels that does not declare this parameter is given it. */
function withFirstLabel(body: Body, node: ast.Report, parameters: Parameter[]): Parameter[] {
  if (!node.members.some(ast.isLabels)) return parameters;
  const declared = node.members.filter(ast.isParameter).find(({ name }) => name === firstLabelName);
  if (declared) {
    const kind = body.compilation.parameters.get(declared)?.type.kind ?? 'number';
    const advice = `On labels, '${firstLabelName}' is the label to start from, so it must be a number.`;
    if (kind !== 'number') body.problems.report('wrong-paper', declared.type, advice);
    return parameters;
  }
  const firstLabel = {
    name: firstLabelName,
    type: types.number,
    optional: true,
    default: constant(1),
    slot: body.slots++,
    doc: 'For a sheet that is partly used: the label to start from, counting along each row from 1.',
  };
  return [...parameters, firstLabel];
}

function linesOf(body: Body, lines: readonly ast.Line[], word: ast.Line['word'], width: number): Line[] {
  return lines.filter((line) => line.word === word).map((line) => lowerLine(body, line, width));
}

function lowerGroup(body: Body, node: ast.Grouping, width: number): Group {
  const by = node.by.flatMap((key): Typed[] => {
    const value = body.lower(key);
    warnIfHidden(body.compilation, key, "the report's CSV, which has a column for each group");
    if (value?.category === 'group') return value.members.map(typed);
    return value?.category === 'plain'
      ? [typed(settled(value))]
      : ((value && body.mismatch(key, 'a value to group by', value)) ?? []);
  });
  const headings = linesOf(body, node.lines, 'heading', width);
  const totals = seeing(body, { inTotal: true }, () => linesOf(body, node.lines, 'total', width));
  return { by, newPage: node.newPage, headings, totals };
}

/** A report's values must be of the sorts that it says, and lie on its page. */
import { labelsFit, paperSizes, textArea } from '../paper.js';
import { entryColumns, firstLabelName, type Cell, type EntryPart, type ReportTable } from '../reports.js';
import { distinct, insist, type Directory } from './directory.js';
import { Scope } from './expressions.js';
import { flag, number, runtimeTypeOfParameter, runtimeTypeOf, text } from './runtime-types.js';

export function checkReport(directory: Directory, report: ReportTable): void {
  const { query, page } = report;
  const entryWidth = entryColumns(page);
  insist(entryWidth >= 1, page, `it is too narrow for ${page.across} across`);
  insist(page.lines > Math.max(report.headings.length, report.spacing), page, 'it leaves no line for entries');
  insist(query.source.kind === 'file' && !query.limit, query, 'a report is of a whole file, with no limit');
  checkLabels(report);

  const scope = new Scope(directory, report.slots);
  distinct(report.parameters, 'name');
  for (const parameter of report.parameters) {
    directory.codes(parameter.type);
    scope.expect(parameter.default, runtimeTypeOfParameter(parameter));
    scope.bind(parameter.slot, runtimeTypeOfParameter(parameter), parameter);
  }
  scope.query(query, () => {
    for (const lookup of report.lookups) scope.bind(lookup.slot, scope.sortOf(lookup.value), lookup);
  });
  const firstKey = query.order.at(0);
  scope.bind(
    report.filedUnderSlot,
    firstKey ? { is: runtimeTypeOf(firstKey.type).is, fraction: firstKey.fractions } : text,
    report,
  );
  scope.bind(report.pageNumberSlot, number, report);
  for (const accumulator of report.accumulators) {
    scope.bind(accumulator.slot, scope.figure(accumulator.aggregate, accumulator.value), accumulator);
  }

  checkParts(scope, report.headings, page.columns);
  for (const { by, headings, totals } of report.groups) {
    for (const key of by) scope.typed(key);
    checkParts(scope, [...headings, ...totals], entryWidth);
  }
  checkParts(scope, [...report.entry, ...report.totals], entryWidth);
}

function checkLabels(report: ReportTable): void {
  const { labels, paper = paperSizes.A4, across } = report.page;
  if (!labels) return;
  const area = textArea(paper, labels);
  insist(labelsFit(labels, paper), labels, 'they do not fit on the paper');
  insist(area.width > 0 && area.height > 0, labels, 'they leave no room for text');
  const outsideEntries = [report, ...report.groups].flatMap(({ headings, totals }) => [...headings, ...totals]);
  insist(across === 1 && outsideEntries.length === 0, report, 'labels have one entry each, and no headings or totals');
  const first = report.parameters.find(({ name }) => name === firstLabelName);
  insist(first?.type.kind === 'number', report, `a report on labels needs the parameter ${firstLabelName}, a number`);
}

function checkParts(scope: Scope, parts: readonly EntryPart[], width: number): void {
  for (const part of parts) {
    if (part.kind === 'for') {
      scope.query(part.query);
      checkParts(scope, part.body, width);
    } else if (part.kind === 'let') {
      scope.bind(part.slot, scope.sortOf(part.value), part);
    } else {
      scope.expect(part.when, flag);
      for (const cell of part.cells) checkCell(scope, cell, width);
    }
  }
}

function checkCell(scope: Scope, cell: Cell, width: number): void {
  scope.typed(cell);
  const start = Math.max(cell.at ?? 1, cell.continue ?? 1);
  insist(Math.max(start, cell.stop ?? 1, (cell.gap ?? 0) + 1) <= width, cell, `it lies beyond column ${width}`);
  insist(start <= (cell.stop ?? width), cell, 'it stops before it starts');
}

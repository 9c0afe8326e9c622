/** The lines of a report, and where their values go. */
import { limits } from '../../../runtime/limits.js';
import type { Cell, EntryPart, Line, Placement } from '../../../runtime/tables/reports.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { problem } from '../../diagnostics/problem.js';
import { at, firstWord, type Problems } from '../../diagnostics/problems.js';
import type { Body } from '../expressions/body.js';
import { warnIfHidden } from '../expressions/hidden-values.js';
import { lowerSelection } from '../expressions/selections.js';
import { typed } from '../expressions/values.js';
import { oneLine } from '../../format/spacing.js';
import * as ast from '../../generated/ast.js';
import { present } from '../compilation.js';
import { impliedName } from '../../names/outline.js';

const usualBarcodeLines = 3;

/** `width` is the columns that the line may use, or Infinity where the page itself has a mistake. */
export function lowerLine(body: Body, node: ast.Line, width: number): Line {
  const when = node.when && body.condition(node.when);
  const cells = node.text
    ? [lowerCell(body, node.text, { at: 1 })]
    : node.cells.map((cell) => lowerCell(body, cell.value, placementOf(body.problems, cell, width)));
  return { kind: 'line', when, cells: present(cells) };
}

export function lowerEntryPart(body: Body, node: ast.EntryPart, width: number): EntryPart | undefined {
  if (ast.isLine(node)) return lowerLine(body, node, width);
  if (ast.isLookup(node)) {
    const value = body.single(node.value);
    return value && { kind: 'let', slot: body.bind(node, value), value: value.value };
  }
  const query = lowerSelection(body, node.selection)?.query;
  body.problems.distinctNames(node.parts.filter(ast.isLookup), 'a value');
  const parts = present(node.parts.map((part) => lowerEntryPart(body, part, width)));
  return query && { kind: 'for', query, body: parts };
}

function lowerCell(body: Body, node: ast.Expression, placement: Placement): Cell | undefined {
  const value = body.printable(node);
  warnIfHidden(body.compilation, node, 'the report');
  const name = impliedName(node) ?? oneLine(node);
  return value && { name, ...typed(value), ...placement };
}

function placementOf(problems: Problems, cell: ast.Cell, width: number): Placement {
  const settings = problems.distinct(
    cell.settings,
    ({ word }) => (word === 'contract' ? 'cut' : word),
    (setting, first) =>
      setting.word === first.word
        ? problems.report('stated-twice', firstWord(setting), quoted(setting.word))
        : problems.report('conflicting-options', firstWord(setting), first.word, setting.word),
  );
  const find = (word: string): ast.CellSetting | undefined => settings.find((setting) => setting.word === word);
  const wrap = find('continue');
  const stop = find('stop');
  const shorten = find('cut') ?? find('contract');

  const columns = [
    { column: cell.at ?? (cell.gap ?? 0) + 1, place: () => at(cell, cell.at === undefined ? 'gap' : 'at') },
    ...present([wrap, stop]).map((setting) => ({ column: setting.number!, place: () => at(setting, 'number') })),
    ...(cell.gap === undefined ? [] : [{ column: cell.gap + 1, place: () => at(cell, 'gap') }]),
  ];
  const outside = columns.find(({ column }) => column < 1 || column > width);
  const start = Math.max(cell.at ?? 1, wrap?.number ?? 1);
  if (outside) {
    // The mistake may be the size of the page.
    const found = problem('off-the-page', outside.place(), outside.column, width);
    if (width < Infinity) problems.addOnce(found, found.code);
  } else if (stop && stop.number! < start) problems.report('crossed-columns', stop, stop.number!, start);
  if (shorten) problems.within(shorten.number!, 1, limits.pageLines, at(shorten, 'number'), 'The number of lines');
  const barcode = find('as');
  const barcodeLines = barcode?.number ?? usualBarcodeLines;
  if (barcode) {
    problems.within(barcodeLines, 1, limits.barcodeLines, at(barcode, 'number'), "A barcode's lines");
    const forText = wrap ?? shorten ?? find('right');
    if (forText) problems.report('conflicting-options', firstWord(forText), barcode.word, forText.word);
  }
  return {
    at: cell.at,
    gap: cell.gap,
    continue: wrap?.number,
    stop: stop?.number,
    right: find('right') && true,
    shorten: shorten && { how: shorten.word === 'cut' ? 'cut' : 'contract', lines: shorten.number! },
    barcode: barcode && { symbology: barcode.symbology!, lines: barcodeLines },
  };
}

/** A report's paper, its labels, and the lines and columns of its page. */
import { limits } from '../../../runtime/limits.js';
import {
  columnEms,
  labelsFit,
  leastLineEms,
  millimetresPerInch,
  paperSizes,
  pointsPerMillimetre,
  reachOf,
  textArea,
  typeSizeFor,
  type LabelSheet,
  type Paper,
  type TextArea,
} from '../../../runtime/tables/paper.js';
import { entryColumns, type PageShape } from '../../../runtime/tables/reports.js';
import { at, firstWord, type Problems } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';

export interface CheckedPage {
  readonly page: PageShape;
  /** The columns that page headings, and other lines, may use. Infinity where the page has a mistake. */
  readonly pageWidth: number;
  readonly entryWidth: number;
}

const usualGrid = { lines: 60, columns: 80 };
/** In points: the type on labels and measured paper where there is no `page`, and the least that can be read. */
const smallType = 8;
const leastType = 4;
/** A page on a roll is no longer than this, which keeps it within the longest that a PDF may have. */
const rollLines = 1000;

export function pageOf(problems: Problems, node: ast.Report): CheckedPage {
  const errors = problems.errors;
  const stated = problems.single(node.members.filter(ast.isPage), "The report's page");
  const ownPaper = problems.single(node.members.filter(ast.isPaper), "The report's paper");
  const paperNode = ownPaper ?? node.$container.system?.settings.find(ast.isPaper);
  const labelsNode = problems.single(node.members.filter(ast.isLabels), "The report's labels");
  const paper = paperNode && paperOf(paperNode);
  const isPaperSound = !paperNode || isPossible(paperNode);
  if (ownPaper) checkPaper(problems, ownPaper);
  const labels = labelsNode && isPaperSound ? labelsOf(problems, labelsNode, paper ?? paperSizes.A4) : undefined;
  if (labelsNode) checkLabelMembers(problems, node, stated);

  const area = labelsNode || paperNode?.unit ? textArea(paper ?? paperSizes.A4, labels) : undefined;
  const { lines, columns } = stated ?? (area ? gridOf(area) : usualGrid);
  const page = { lines, columns, across: stated?.across ?? 1, paper, labels };
  if (isPaperSound && problems.errors === errors) checkGrid(problems, node, stated, page, area);
  return !isPaperSound || problems.errors > errors
    ? { page, pageWidth: Infinity, entryWidth: Infinity }
    : { page, pageWidth: columns, entryWidth: entryColumns(page) };
}

/** To a thousandth of a millimetre. */
function millimetres(length: number, unit: ast.Paper['unit']): number {
  return Math.round(length * (unit === 'mm' ? 1 : millimetresPerInch) * 1000) / 1000;
}

function paperOf({ size, width, height, unit }: ast.Paper): Paper {
  if (size) return paperSizes[size];
  return { width: millimetres(width!, unit), height: height === undefined ? undefined : millimetres(height, unit) };
}

function isSide(length: number): boolean {
  return length >= limits.leastPaperMillimetres && length <= limits.paperMillimetres;
}

function isPossible(node: ast.Paper): boolean {
  const { width, height = width } = paperOf(node);
  return isSide(width) && isSide(height);
}

export function checkPaper(problems: Problems, node: ast.Paper): void {
  if (isPossible(node)) return;
  const range = `${limits.leastPaperMillimetres} to ${limits.paperMillimetres} mm`;
  problems.report('wrong-paper', node, `Each side of the paper must be from ${range}.`);
}

/** Without a `margin`, the labels are in the middle of the sheet, as those of most makers are. */
function labelsOf(problems: Problems, node: ast.Labels, paper: Paper): LabelSheet | undefined {
  const { across, down, unit } = node;
  if (paper.height === undefined) {
    const advice = "Labels need paper with a height. For a roll of labels, give 'paper' the size of one label.";
    return void problems.report('wrong-paper', firstWord(node), advice);
  }
  const isInRange =
    problems.within(across, 1, limits.labelsInRow, at(node, 'across'), 'The number across') &&
    problems.within(down, 1, limits.labelsInRow, at(node, 'down'), 'The number down');
  if (!isInRange) return undefined;
  const measured = (length = 0): number => millimetres(length, unit);
  const inCorner = {
    across,
    down,
    width: measured(node.width),
    height: measured(node.height),
    left: measured(node.left),
    top: measured(node.top),
    gapAcross: measured(node.gapAcross),
    gapDown: measured(node.gapDown),
  };
  const reach = reachOf(inCorner);
  if (!labelsFit(inCorner, paper)) {
    const inUnit = (length: number): number => Number((length / measured(1)).toFixed(2));
    const size = (width: number, height: number): string => `${inUnit(width)} by ${inUnit(height)} ${unit}`;
    const advice = `These labels need ${size(reach.width, reach.height)}, and the paper is ${size(paper.width, paper.height)}.`;
    return void problems.report('wrong-paper', node, advice);
  }
  if (node.left !== undefined) return inCorner;
  const half = (spare: number): number => millimetres(Math.max(0, spare / 2), 'mm');
  return { ...inCorner, left: half(paper.width - reach.width), top: half(paper.height - reach.height) };
}

function checkLabelMembers(problems: Problems, { members }: ast.Report, page: ast.Page | undefined): void {
  const groupLines = members.filter(ast.isGrouping).flatMap((group) => group.lines);
  const stray = [...members.filter(ast.isLine), ...groupLines].find(({ word }) => word !== 'line');
  if (stray) problems.report('not-on-labels', firstWord(stray), stray.word);
  const space = members.find(ast.isSpace);
  if (space) problems.report('not-on-labels', firstWord(space), 'space');
  if (page?.across !== undefined) problems.report('not-on-labels', at(page, 'across'), 'across');
}

function gridOf({ width, height }: TextArea): { lines: number; columns: number } {
  const ems = (length: number): number => (length * pointsPerMillimetre) / smallType;
  return {
    lines: Math.max(1, Math.min(rollLines, Math.floor(ems(height) / leastLineEms))),
    columns: Math.max(1, Math.floor(ems(width) / columnEms)),
  };
}

/** `area` is given where the definition measures the paper or the labels itself. */
function checkGrid(
  problems: Problems,
  node: ast.Report,
  stated: ast.Page | undefined,
  page: PageShape,
  area: TextArea | undefined,
): void {
  const { lines, columns, across, labels } = page;
  const mostLines = area?.height === Infinity ? rollLines : limits.pageLines;
  const isInRange =
    !stated ||
    (problems.within(lines, 1, mostLines, at(stated, 'lines'), 'The lines of a page') &&
      problems.within(columns, 1, limits.pageColumns, at(stated, 'columns'), 'The columns of a page') &&
      problems.within(across, 1, limits.pageColumns, at(stated, 'across'), 'The number across'));
  if (!isInRange) return;
  const headings = node.members.filter((member) => ast.isLine(member) && member.word === 'heading').length;
  const tooSmall = (advice: string): void => problems.report('page-too-small', stated ?? at(node, 'name'), advice);
  if (entryColumns(page) < 1) tooSmall(`The page is too narrow for ${across} across.`);
  else if (lines <= headings) tooSmall('The headings leave no line for entries.');
  else if (area && typeSizeFor(area, lines, columns) < leastType) {
    const grid = `page ${lines} lines ${columns} columns`;
    tooSmall(
      `${labels ? 'A label' : 'The paper'} is too small for '${grid}': the type would be under ${leastType} points.`,
    );
  }
}

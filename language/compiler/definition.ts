/** Checks a whole definition, and lowers it to tables. */
import type { ParseResult } from 'langium';
import { limits } from '../../runtime/limits.js';
import { blockSizes, tablesVersion, type Tables } from '../../runtime/tables/tables.js';
import { Damage } from './damage.js';
import { quoted } from '../diagnostics/catalogue.js';
import { byPlace, problem, type Problem } from '../diagnostics/problem.js';
import { at, firstWord } from '../diagnostics/problems.js';
import * as ast from '../generated/ast.js';
import { readCalendarFiles, type CalendarFiles, type ReadFile } from './calendars/calendar-files.js';
import { lowerCalendar } from './calendars/calendars.js';
import { withClosureIndexes } from './calendars/closures.js';
import { Compilation, present } from './compilation.js';
import { checkTypeDeclaration, describeField } from './files/descriptors.js';
import { lowerFiles } from './files/files.js';
import { languageOf } from './files/search.js';
import { docOf, fieldsOf } from '../names/outline.js';
import { checkPaper } from './reports/pages.js';
import { lowerReport } from './reports/reports.js';
import { lowerRoles } from './roles.js';
import { lowerMessage } from './steps/messages.js';
import { checkCalls, lowerRoutine, lowerTransaction, type RoutineEffects } from './steps/transactions.js';
import type { CarrelParseResult } from '../syntax/parser.js';
import { lowerScenarios } from './scenarios/scenarios.js';
import type { Scenario } from '../../runtime/scenarios/scenario.js';

/** Far more than there are numbers for. Such a file is refused whole, not field by field. */
const mostFieldsChecked = 1000;

export interface Analysis {
  /** In the order of their places. */
  readonly problems: Problem[];
  /** There only if nothing is an error. A property that does not apply may be present and undefined. */
  readonly tables?: Tables;
  /** There with the tables. */
  readonly scenarios?: Scenario[];
  /** What was learnt on the way, such as each field's descriptor. Absent if the text could not be checked at all. */
  readonly compilation?: Compilation;
}

export async function analyse(parsed: ParseResult, readFile: ReadFile = () => undefined): Promise<Analysis> {
  const result = parsed as CarrelParseResult<ast.Definition>;
  const { value, problems: syntax } = result;
  // Past that many mistakes, the parser no longer says which declarations are broken.
  if (result.isCutShort) return { problems: syntax };
  const overfull = value.declarations.filter(ast.isFile).find((file) => fieldsOf(file).length > mostFieldsChecked);
  if (overfull) return { problems: [problem('out-of-range', at(overfull, 'name'), "A file's fields", 1, 255)] };
  const compilation = new Compilation();
  const damage = new Damage(result);
  const tables = lowerDefinition(compilation, value, damage, await readCalendarFiles(value, readFile));
  const scenarios = checkScenarios(compilation, value, damage, tables);
  const found = compilation.problems.all.filter((one) => !damage.mayExplain(one));
  const problems = [...syntax, ...found].sort(byPlace);
  const isSound = problems.every(({ severity }) => severity !== 'error');
  return isSound ? { problems, compilation, tables, scenarios } : { problems, compilation };
}

/** A scenario leans on everything else, so it is judged only once everything else is right. */
function checkScenarios(
  compilation: Compilation,
  { declarations }: ast.Definition,
  { unchecked }: Damage,
  tables: Tables,
): Scenario[] {
  const restIsBroken = [...unchecked].some((node) => !ast.isScenario(node) && !ast.isSetup(node));
  if (restIsBroken || compilation.problems.errors > 0) return [];
  const sound = declarations.filter((declaration) => !unchecked.has(declaration));
  return lowerScenarios(compilation, tables, sound);
}

/** Tells the checker as much about the broken types and files as can be trusted, for the sake of what uses them. */
function salvage(compilation: Compilation, damage: Damage): void {
  const broken = [...damage.broken];
  for (const type of broken.filter(ast.isTypeDeclaration)) compilation.types.set(type, undefined);
  for (const file of broken.filter(ast.isFile)) {
    compilation.doubtful.add(file);
    for (const field of fieldsOf(file)) if (damage.isIntact(field)) describeField(compilation, file, field);
  }
}

function lowerDefinition(
  compilation: Compilation,
  { system, declarations }: ast.Definition,
  damage: Damage,
  calendarFiles: CalendarFiles,
): Tables {
  const { problems } = compilation;
  const sound = declarations.filter((declaration) => !damage.unchecked.has(declaration));
  const each = <N extends ast.Declaration, T>(
    is: (node: unknown) => node is N,
    lower: (node: N) => T | undefined,
  ): T[] =>
    present(
      sound.filter(is).map((node) => {
        problems.nextDeclaration();
        return lower(node);
      }),
    );
  // There is no `system` line only if there is a mistake, and then the tables are not used.
  const settings = system && !damage.broken.has(system) ? system.settings : [];
  const blockBytes = applySettings(compilation, settings);
  salvage(compilation, damage);
  checkIdentities(compilation, sound);

  each(ast.isTypeDeclaration, (node) => checkTypeDeclaration(compilation, node));
  const files = lowerFiles(compilation, sound.filter(ast.isFile));
  const calendars = present(
    sound.filter(ast.isCalendar).map((node) => lowerCalendar(compilation, node, calendarFiles)),
  );
  const reports = each(ast.isReport, (node) => lowerReport(compilation, node));
  const effects: RoutineEffects = new Map();
  const routines = each(ast.isRoutine, (node) => lowerRoutine(compilation, node, effects));
  checkCalls(compilation, effects);
  problems.single(sound.filter(ast.isCustomer), 'The customer message');
  const [customer] = each(ast.isCustomer, (node) => {
    const file = problems.resolve(node.file, 'file');
    return file && lowerMessage(compilation, node, file);
  });
  const transactions = each(ast.isTransaction, (node) => lowerTransaction(compilation, node, effects));
  const tables: Tables = {
    carrel: tablesVersion,
    system: system?.name,
    doc: system && docOf(system),
    blockBytes,
    historyDays: historyDaysIn(compilation, settings),
    codes: [...compilation.codes.values()],
    calendars,
    files: files.map((file) => withClosureIndexes(file, calendars)),
    customer,
    routines,
    transactions,
    reports,
  };
  return { ...tables, roles: lowerRoles(compilation, tables, sound.filter(ast.isAccessRole)) };
}

/** Gives the size of a block. */
function applySettings(compilation: Compilation, settings: readonly ast.Setting[]): number {
  const { problems } = compilation;
  problems.distinct(
    settings,
    ({ word }) => word,
    (setting) => problems.report('stated-twice', firstWord(setting), quoted(setting.word)),
  );
  const articles = settings.find(ast.isArticles);
  compilation.articles = articles?.articles;
  const empty = articles?.articles.findIndex((article) => !/\p{L}/u.test(article)) ?? -1;
  if (empty >= 0) problems.report('invalid-option', at(articles!, 'articles', empty), 'An article needs a letter.');
  const language = settings.find(ast.isLanguage);
  compilation.language = language && languageOf(compilation, language);
  const paper = settings.find(ast.isPaper);
  if (paper) checkPaper(problems, paper);
  const blocks = settings.find(ast.isBlockSize);
  if (blocks && !blockSizes.includes(blocks.bytes)) problems.report('invalid-block-size', at(blocks, 'bytes'));
  return blocks?.bytes ?? 4096;
}

function historyDaysIn({ problems }: Compilation, settings: readonly ast.Setting[]): number | undefined {
  const history = settings.find(ast.isHistoryLength);
  if (history) problems.within(history.days, 1, limits.historyDays, at(history, 'days'), 'The days of history');
  return history?.days;
}

/** Names, numbers and codes must each belong to one declaration of their kind. */
function checkIdentities({ problems, doubtful }: Compilation, declarations: readonly ast.Declaration[]): void {
  for (const type of problems.distinctNames(declarations.filter(ast.isTypeDeclaration), 'a type')) {
    if (type.name === 'Outcome') problems.report('duplicate-name', at(type, 'name'), 'a built-in type', type.name);
  }
  problems.distinctNames(declarations.filter(ast.isRoutine), 'a set of steps');
  problems.distinctNames(declarations.filter(ast.isReport), 'a report');

  const numbered = (nodes: readonly (ast.File | ast.Calendar)[], what: string, low: number, high: number): void => {
    const inRange = problems.distinctNames(nodes, `a ${what}`).filter((node) => {
      return problems.within(node.number, low, high, at(node, 'number'), `A ${what}'s number`);
    });
    const sound = new Set(
      problems.distinct(
        inRange,
        ({ number }) => number,
        (node, first) => problems.report('duplicate-number', at(node, 'number'), `#${node.number}`, first.name),
      ),
    );
    for (const node of nodes) if (ast.isFile(node) && !sound.has(node)) doubtful.add(node);
  };
  numbered(declarations.filter(ast.isFile), 'file', 1, 255);
  numbered(declarations.filter(ast.isCalendar), 'calendar', 0, 999_999_999);

  const transactions = problems.distinctNames(declarations.filter(ast.isTransaction), 'a transaction');
  const codeOf = (node: ast.Transaction): string => `@${node.fileNumber}-${node.function}`;
  problems.distinct(
    transactions.filter((node) => node.file.ref?.number === node.fileNumber && !doubtful.has(node.file.ref)),
    codeOf,
    (node, first) => problems.report('duplicate-number', at(node, 'function'), codeOf(node), first.name),
  );
}

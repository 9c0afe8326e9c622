/** The compiler's public face. It runs in a browser, and loads no editor code. */
import type { RecordName } from '../../runtime/tables/descriptors.js';
import type { Filter } from '../../runtime/tables/reports.js';
import type { Scenario } from '../../runtime/scenarios/scenario.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { CarrelError } from '../../runtime/errors.js';
import { analyse } from './definition.js';
import { toDiagnostic, withoutByteOrderMark, type Diagnostic } from '../diagnostics/diagnostic.js';
import { filterStub } from './filter-stub.js';
import { carrelServices, documentOf } from '../module.js';

export { formatDiagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';

export interface CompileOptions {
  /** Gives the text of a file beside the definition, or undefined if there is none. */
  readonly readFile?: (relativePath: string) => string | undefined;
}

/** Leaves out the properties that are undefined. */
function asJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

/** Gives tables unless one of the diagnostics is an error. */
export async function compileDefinition(
  text: string,
  options: CompileOptions = {},
): Promise<{ tables?: Tables; diagnostics: Diagnostic[] }> {
  const { tables, diagnostics } = await compileWithScenarios(text, options);
  return tables ? { tables, diagnostics } : { diagnostics };
}

/** The same, with the definition's scenarios. There are none without tables. */
export async function compileWithScenarios(
  text: string,
  { readFile }: CompileOptions = {},
): Promise<{ tables?: Tables; scenarios: Scenario[]; diagnostics: Diagnostic[] }> {
  const {
    tables,
    scenarios = [],
    problems,
  } = await analyse(documentOf(withoutByteOrderMark(text)).parseResult, readFile);
  const diagnostics = problems.map(toDiagnostic);
  return { tables: tables && asJson(tables), scenarios, diagnostics };
}

/** Compiles a condition on one kind of record, whose fields are its bare names. Diagnostics lie in `expression`. */
export async function compileFilter(
  tables: Tables,
  record: RecordName,
  expression: string,
): Promise<{ filter?: Filter; diagnostics: Diagnostic[] }> {
  // Read alone first, so that it cannot run on into the stub.
  const syntax = carrelServices().parser.LangiumParser.parse(expression, { rule: 'Expression' }).problems;
  if (syntax.length > 0) return { diagnostics: syntax.map(toDiagnostic) };

  const stub = filterStub(tables, record);
  const stubLines = stub.split('\n').length;
  const analysis = await analyse(documentOf(`${stub}\n${expression}\n}`).parseResult);
  const diagnostics = analysis.problems.map(toDiagnostic).map((diagnostic) => {
    if (diagnostic.line <= stubLines)
      throw new CarrelError('definition', `The tables are damaged. ${diagnostic.message}`);
    return { ...diagnostic, line: diagnostic.line - stubLines, endLine: diagnostic.endLine - stubLines };
  });
  const report = analysis.tables?.reports[0];
  return report
    ? { filter: asJson({ where: report.query.where!, slots: report.slots }), diagnostics }
    : { diagnostics };
}

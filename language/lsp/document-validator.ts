/** Langium's validator, with Carrel's own codes and words for mistakes of syntax and of naming. */
import { DefaultDocumentValidator, DocumentValidator, diagnosticData } from 'langium';
import type { ParseResult, ValidateSingleNodeOptions } from 'langium';
import { DiagnosticSeverity, DiagnosticTag, type Diagnostic } from 'vscode-languageserver';
import type { Problem } from '../diagnostics/problem.js';
import type { CarrelParseResult } from '../syntax/parser.js';

export class CarrelDocumentValidator extends DefaultDocumentValidator {
  protected override processParsingErrors(parseResult: ParseResult, diagnostics: Diagnostic[]): void {
    for (const { problem } of (parseResult as CarrelParseResult).parserErrors) {
      diagnostics.push({ ...diagnosticOf(problem), data: diagnosticData(DocumentValidator.ParsingError) });
    }
  }

  /** The checker reports an unknown name itself: once however often it is used, and with what was probably meant. */
  protected override processLinkingErrors(): void {}

  /** The one check is on the root, so the tree need not be walked. */
  protected override validateSingleNodeOptions(): ValidateSingleNodeOptions {
    return { validateNode: true, validateChildren: false };
  }
}

export function diagnosticOf({ severity, code, message, range }: Problem): Diagnostic {
  const isIdle = code === 'never-reached' || code === 'needless-else';
  return {
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: 'carrel',
    code,
    message,
    range,
    tags: isIdle ? [DiagnosticTag.Unnecessary] : undefined,
  };
}

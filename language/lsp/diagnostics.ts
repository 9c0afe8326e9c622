import { DiagnosticSeverity, DiagnosticTag, type Diagnostic } from 'vscode-languageserver';
import type { Problem } from '../diagnostics/problem.js';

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

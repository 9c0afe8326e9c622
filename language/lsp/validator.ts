/** Registers the checker. It is one check on the whole definition, because checking and lowering are one pass. */
import { AstUtils, type ValidationAcceptor, type ValidationChecks, type ValidationRegistry } from 'langium';
import type { CarrelAstType, Definition } from '../generated/ast.js';
import { diagnosticOf } from './document-validator.js';
import type { Revisions } from './revisions.js';

export function registerValidationChecks(registry: ValidationRegistry, revisions: Revisions): void {
  async function checkDefinition(definition: Definition, accept: ValidationAcceptor): Promise<void> {
    const revision = revisions.of(AstUtils.getDocument(definition));
    const { problems } = await revision.analysis();
    // Langium has already taken the syntax mistakes from `parserErrors`.
    for (const problem of problems.filter((one) => !revision.parsed.problems.includes(one))) {
      const { range, code, tags } = diagnosticOf(problem);
      accept(problem.severity, problem.message, { node: definition, range, code, tags });
    }
  }
  const checks: ValidationChecks<CarrelAstType> = { Definition: checkDefinition };
  registry.register(checks);
}

/** `do`, and what the parameters of shared steps take. */
import type { Expression } from '../../../runtime/tables/expressions.js';
import type { Step } from '../../../runtime/tables/transactions.js';
import { listed, quoted } from '../../diagnostics/catalogue.js';
import type { Body } from '../expressions/body.js';
import { declaredTypeOf, passed, shownAs } from '../expressions/parameters.js';
import { takesFractions } from '../expressions/quotients.js';
import { constant, limitsOf, plain, valueWords, type Single } from '../expressions/values.js';
import * as ast from '../../generated/ast.js';
import { complete, type Compilation } from '../compilation.js';
import { sizedType } from '../files/types.js';
import { recordOf } from '../../names/shapes.js';

/** What a routine's parameter takes. The expression in it stands for no value. */
export function parameterValue(compilation: Compilation, node: ast.Parameter): Single | undefined {
  const { type } = node;
  if (ast.isNamedType(type) && ast.isFile(type.target.ref)) {
    if (type.detail) compilation.problems.resolve(type.detail, `detail of ${type.target.ref.name}`);
    const record = recordOf(type);
    return record && { category: 'record', ...record, value: constant(0), mayBeMissing: false };
  }
  const sized = sizedType(compilation, type, `steps ${node.$container.name}.${node.name}`, false);
  if (!sized) return undefined;
  const valueType = { ...sized.type, repeated: sized.inherited.some(ast.isRepeated) || undefined };
  const declared = declaredTypeOf(compilation, node);
  return {
    ...plain(constant(0), valueType),
    filing: declared?.filing,
    shown: shownAs(declared),
    bounds: declared && limitsOf(declared),
    isFraction: takesFractions(node, valueType) || undefined,
  };
}

export function lowerDo(body: Body, node: ast.Do): Step | undefined {
  const routine = body.problems.resolve(node.routine, 'set of steps');
  if (!routine) return undefined;
  const { name, parameters } = routine;
  if (parameters.length !== node.arguments.length) {
    const takes = listed(
      parameters.map((parameter) => quoted(parameter.name)),
      'and',
    );
    return body.problems.report('wrong-arguments', node.routine, name, takes || 'nothing');
  }
  const values = complete(
    node.arguments.map((argument, index): Expression | undefined => {
      const wanted = parameterValue(body.compilation, parameters[index]);
      if (wanted?.category !== 'record')
        return wanted?.category === 'plain' ? passed(body, argument, parameters[index], wanted.type) : undefined;
      const record = body.record(argument);
      const fits = !record || (record.file === wanted.file && record.detail === wanted.detail);
      return fits ? record?.value : body.mismatch(argument, valueWords(wanted), record);
    }),
  );
  return values && { step: 'do', routine: name, arguments: values };
}

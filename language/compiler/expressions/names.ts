/** Bare names, and what follows a dot. */
import { AstUtils } from 'langium';
import type { Expression } from '../../../runtime/tables/expressions.js';
import { problem } from '../../diagnostics/problem.js';
import { rangeOf, variable } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { lowerReserveResult } from './bookings.js';
import { complete } from '../compilation.js';
import { entryCount, now, fullyBooked, pageNumber, who, whyNot } from '../../names/builtins.js';
import { detailOf, fieldsIn, fieldsOf, groupsOf, partOf, recordName } from '../../names/outline.js';
import type { Body } from './body.js';
import { followed } from './references.js';
import { fieldValue, headerOf, plain, types, type Plain, type RecordValue, type CheckedValue } from './values.js';

export function lowerName(body: Body, node: ast.Name): CheckedValue | undefined {
  const { report, problems, names } = body;
  const target = node.target.ref;
  if (!target) return unknownName(body, node);
  if (target === now) return plain({ op: 'now' }, types.datetime);
  if (target === who) return plain({ op: 'who' }, types.text);
  if (target === whyNot || target === fullyBooked) return lowerReserveResult(target);
  if (ast.isBuiltin(target)) return reportValue(body, node, target);
  if (report && !report.seesRecord && (ast.isInput(target) || ast.isLookup(target))) {
    return problems.report('no-record-here', node, target.name);
  }
  if (!ast.isInput(target)) return names.get(target);
  if (report) return read(body, report.record, target);
  return eachField(target, (field) => {
    const isDropped = body.compilation.descriptors.get(field)?.isDropped;
    if (isDropped) return problems.report('wrong-field', node, field.name, "it is 'dropped', so steps do not get it");
    return names.get(field) as Plain | undefined;
  });
}

function unknownName(body: Body, node: ast.Name): undefined {
  const name = node.target.$refText;
  const file = AstUtils.getContainerOfType(node, ast.isTransaction)?.file.ref;
  const isField = file && [...fieldsOf(file), ...groupsOf(file)].some((field) => field.name === name);
  if (isField && body.inputsInDoubt) return undefined;
  if (isField && !ast.isMember(node.$container))
    return body.problems.addOnce(problem('not-an-input', rangeOf(node), name));
  body.problems.resolve(node.target, body.report ? 'field or value' : variable);
  return undefined;
}

function reportValue(body: Body, node: ast.Name, builtin: ast.Builtin): CheckedValue | undefined {
  const { accumulators, inTotal, inPageHeading, seesRecord } = body.report!;
  const refuse = (where: string): undefined => body.problems.report('misplaced-name', node, builtin.name, where);
  if (builtin === pageNumber) return inPageHeading ? body.names.get(builtin) : refuse('in a page heading');
  if (builtin === entryCount) {
    if (!inTotal) return refuse('in a total');
    let counter = accumulators.find(({ aggregate, value }) => aggregate === 'count' && !value);
    if (!counter) accumulators.push((counter = { slot: body.slots++, aggregate: 'count' }));
    return plain({ op: 'variable', slot: counter.slot }, types.number);
  }
  return (
    (seesRecord && body.names.get(builtin)) || refuse('in the entries of a report whose first sort key is repeated')
  );
}

export function lowerMember(body: Body, node: ast.Member): CheckedValue | undefined {
  const before = body.lower(node.receiver);
  const receiver = before?.category === 'plain' ? followed(body, node.receiver, before) : before;
  if (!receiver) return undefined;
  if (receiver.category !== 'record' && receiver.category !== 'range') {
    return body.mismatch(node.receiver, 'a record before the dot', receiver);
  }
  body.requirePresent(node.receiver, receiver);
  if (receiver.category === 'range') {
    const end = body.problems.resolve(node.member, { owner: 'A range of days' })?.name;
    return end
      ? plain({ op: 'bound', range: receiver.value, end: end === 'first' ? end : 'last' }, receiver.type)
      : undefined;
  }
  const member = memberOf(body, node, receiver);
  return ast.isInput(member) ? read(body, receiver, member) : undefined;
}

/** What the name after the dot stands for. */
export function memberOf({ problems }: Body, { member }: ast.Member, record: RecordValue): ast.Named | undefined {
  if (member.ref) return member.ref;
  const name = member.$refText;
  const elsewhere = fieldsOf(record.file).find((field) => field.name === name);
  if (detailOf(record.file)?.name === name) {
    return problems.report('misplaced-name', member, name, "after 'find', 'add' or 'in'");
  }
  if (!elsewhere) return problems.resolve(member, { owner: recordName(record) });
  const reason =
    partOf(elsewhere) === 'io' ? 'it is in io, so it is not stored' : 'it is in the detail, not the header';
  return problems.report('wrong-field', member, name, reason);
}

function read(body: Body, record: RecordValue, member: ast.Input): CheckedValue | undefined {
  return eachField(member, (field) => {
    const descriptor = body.compilation.descriptors.get(field);
    if (!descriptor) return undefined;
    const holder = partOf(field) === 'header' && !field.key ? headerOf(record) : record.value;
    const value: Expression = { op: 'field', record: holder, file: descriptor.fileNumber, field: descriptor.number };
    return fieldValue(value, descriptor);
  });
}

function eachField(input: ast.Input, valueOf: (field: ast.Field) => Plain | undefined): CheckedValue | undefined {
  if (ast.isField(input)) return valueOf(input);
  const members = complete(
    fieldsIn(input).map((field) => {
      const value = valueOf(field);
      return value && { ...value, name: field.name };
    }),
  );
  return members && { category: 'group', members };
}

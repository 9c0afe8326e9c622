/** The roles that a file's fields play in booking. */
import type { ScheduleTable } from '../../../runtime/tables/descriptors.js';
import type { ValueKind } from '../../../runtime/values/constraints.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at, firstWord } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { detailOf, partOf } from '../../names/outline.js';
import type { Compilation } from '../compilation.js';

type ScheduleRoleWord = ast.Role['role'];

const date = ['date', 'a date in the detail'] as const;
const datetime = ['datetime', "a datetime in the detail, as that for 'from' is"] as const;
const flag = ['flag', 'a flag in the detail'] as const;
const needs: Record<ScheduleRoleWord, readonly [kind: ValueKind, words: string]> = {
  copies: ['number', 'a whole number in the header'],
  copy: ['number', 'a whole number in the detail'],
  from: ['date', 'a date or a datetime in the detail'],
  use: date,
  return: date,
  until: date,
  outcome: ['code', 'an Outcome in the detail'],
  out: flag,
  pinned: flag,
};
const requiredRoles: readonly ScheduleRoleWord[] = ['copies', 'copy', 'from', 'until'];

/** The kinds of field that can play a role. */
export function kindsFor(role: ScheduleRoleWord): ValueKind[] {
  const [kind] = needs[role];
  return kind === 'date' ? [kind, 'datetime'] : [kind];
}

export function scheduleOf(file: ast.File): ast.Schedule | undefined {
  return file.members.find(ast.isSchedule);
}

export function lowerSchedule(compilation: Compilation, node: ast.Schedule): ScheduleTable | undefined {
  const { problems, descriptors } = compilation;
  const file = node.$container;
  if (!detailOf(file)) return problems.report('schedule-without-detail', firstWord(node), file.name);
  const rearrange = node.switches.length > 0;
  const roles = problems.distinct(
    node.roles,
    ({ role }) => role,
    (entry) => problems.report('stated-twice', at(entry, 'role'), quoted(entry.role)),
  );
  const missing = requiredRoles.filter((role) => !roles.some((entry) => entry.role === role));
  if (missing.length > 0 && roles.length === node.roles.length)
    problems.report('missing-role', firstWord(node), missing);

  const numbers: Partial<Record<ScheduleRoleWord, number>> = {};
  const start = roles.find(({ role }) => role === 'from')?.field?.ref;
  const isByMinute = start !== undefined && descriptors.get(start)?.type.kind === 'datetime';
  const played = new Set<ast.Field>();
  for (const { role, field: reference } of roles) {
    const field = problems.resolve(reference, { owner: file.name });
    const descriptor = field && descriptors.get(field);
    if (!descriptor) continue;
    const { kind, codes = 'Outcome', repeated } = descriptor.type;
    const [wantedKind, words] = isByMinute && needs[role][0] === 'date' ? datetime : needs[role];
    const part = role === 'copies' ? 'header' : 'detail';
    if (kind !== wantedKind || codes !== 'Outcome' || repeated || partOf(field) !== part) {
      problems.report('wrong-role', reference, role, words);
    } else if (played.has(field)) problems.report('wrong-role', reference, role, 'one that has no other role');
    else if (descriptor.auto) problems.report('wrong-role', reference, role, "one that is not 'auto'");
    else if (role === 'copy' && field.key && rearrange) problems.report('copy-is-key', reference, field.name);
    played.add(field);
    numbers[role] = descriptor.number;
  }
  const { copies, copy, from, until } = numbers;
  return copies && copy && from && until ? { ...numbers, copies, copy, from, until, rearrange } : undefined;
}

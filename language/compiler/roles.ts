/** Checks roles, and lowers each to the whole list of what it grants. */
import { limits } from '../../runtime/limits.js';
import { duties, joinGrants, type RoleGrants, type RoleTable } from '../../runtime/tables/roles.js';
import { stepsReached } from '../../runtime/tables/steps-reached.js';
import type { Tables } from '../../runtime/tables/tables.js';
import type { Step } from '../../runtime/tables/transactions.js';
import { quoted } from '../diagnostics/catalogue.js';
import { at, type SourcePlace } from '../diagnostics/problems.js';
import * as ast from '../generated/ast.js';
import { docOf, fieldsOfRecord, recordName } from '../names/outline.js';
import { present, type Compilation } from './compilation.js';
import { headingLabel } from './files/names-for-people.js';

const readingVerbs = ['show', 'list'];
const writingVerbs = ['add', 'change', 'delete'];

/** One name in a role, and what it grants. */
interface PlacedGrants extends Partial<RoleGrants> {
  readonly place: SourcePlace;
}

/** `tables` are those of the other declarations. Gives nothing for a definition that has no roles. */
export function lowerRoles(
  compilation: Compilation,
  tables: Tables,
  nodes: readonly ast.AccessRole[],
): RoleTable[] | undefined {
  const { problems } = compilation;
  const open = nodes.filter(({ isPublic }) => isPublic);
  problems.single(open, 'A public role');
  const lowering = new RoleLowering(compilation, tables, new Set(nodes));
  const roles = problems.distinctNames(nodes, 'a role').map((node) => ({
    name: node.name,
    doc: docOf(node),
    label: headingLabel(compilation, node),
    isPublic: node.isPublic || undefined,
    ...lowering.grantsOf(node),
  }));
  return roles.length > 0 ? roles : undefined;
}

function writesRecords(step: Step): boolean {
  if (step.step === 'let') return step.attempts.some(({ kind }) => kind !== 'value');
  return ['change', 'list', 'amend', 'delete'].includes(step.step);
}

/** `show` and `list` answer with whole records, and `list` selects by any field, so they go only with a whole file. */
function wholeFile(name: string, verbs: readonly string[]): Partial<RoleGrants> {
  return { files: [{ name }], transactions: verbs.map((verb) => `${name}.${verb}`) };
}

class RoleLowering {
  private readonly lowered = new Map<ast.AccessRole, RoleGrants>();
  /** Those that are being lowered, each because the one before includes it. */
  private readonly open = new Set<ast.AccessRole>();

  constructor(
    private readonly compilation: Compilation,
    private readonly tables: Tables,
    /** The roles that have no syntax mistake. */
    private readonly sound: ReadonlySet<ast.AccessRole>,
  ) {}

  grantsOf(role: ast.AccessRole): RoleGrants {
    const known = this.lowered.get(role);
    if (known) return known;
    this.compilation.problems.nextDeclaration();
    this.open.add(role);
    const parts = present(role.grants.flatMap((grant) => this.lowerGrant(grant)));
    this.open.delete(role);
    if (role.isPublic) for (const part of parts) this.checkForPublic(part);
    const grants = joinGrants(parts);
    this.lowered.set(role, grants);
    return grants;
  }

  private lowerGrant(node: ast.Grant): (PlacedGrants | undefined)[] {
    const { problems } = this.compilation;
    switch (node.$type) {
      case 'Everything':
        return [{ place: node, ...this.everything() }];
      case 'Inclusion':
        return node.roles.map((reference) => this.lowerInclusion(reference));
      case 'RunGrant':
        return node.runs.map((run) => this.lowerRun(run));
      case 'FileGrant':
        return node.files.map((file) => this.lowerFile(file, node.word));
      case 'PrintGrant':
        return node.reports.map((place) => {
          const report = problems.resolve(place, 'report');
          return report && { place, reports: [report.name] };
        });
      case 'DutyGrant':
        return node.duties.map((duty, index) => ({ place: at(node, 'duties', index), duties: [duty] }));
    }
  }

  private everything(): RoleGrants {
    const { files, transactions, reports } = this.tables;
    const records = files.flatMap(({ name, detail }) => (detail ? [name, `${name}.${detail.name}`] : [name]));
    return joinGrants([
      { transactions: transactions.map(({ name }) => name), reports: reports.map(({ name }) => name), duties },
      ...records.map((name) => wholeFile(name, [...writingVerbs, ...readingVerbs])),
    ]);
  }

  private lowerInclusion(place: ast.Inclusion['roles'][number]): PlacedGrants | undefined {
    const { problems } = this.compilation;
    const role = problems.resolve(place, 'role');
    if (!role || !this.sound.has(role)) return undefined;
    if (this.open.has(role)) return problems.report('circular', place, role.name);
    if (this.open.size > limits.expressionDepth) return problems.report('too-deep', place, limits.expressionDepth);
    return { place, ...this.grantsOf(role) };
  }

  private lowerRun(node: ast.GrantedRun): PlacedGrants | undefined {
    const { problems } = this.compilation;
    const { detail, verb } = node;
    const target = problems.resolve(node.target, 'transaction or file');
    if (!target) return undefined;
    const { name } = target;
    if (ast.isTransaction(target)) {
      if (!verb) return { place: node, transactions: [name] };
      return problems.report('wrong-grant', node, `${name} is a transaction, so no dot follows it.`);
    }
    if (detail && !problems.resolve(detail, `detail of ${name}`)) return undefined;
    const record = recordName({ file: target, detail: detail !== undefined });
    if (verb && writingVerbs.includes(verb)) return { place: node, transactions: [`${record}.${verb}`] };
    const advice = verb
      ? `${quoted(verb)} comes with reading the file. Write: read ${record}`
      : `${name} is a file. Write 'read ${name}' or 'maintain ${name}', or run ${name}.add, .change or .delete.`;
    return problems.report('wrong-grant', node, advice);
  }

  private lowerFile(node: ast.GrantedFile, word: ast.FileGrant['word']): PlacedGrants | undefined {
    const { problems, descriptors, doubtful } = this.compilation;
    const file = problems.resolve(node.file, 'file');
    if (!file || (node.detail && !problems.resolve(node.detail, `detail of ${file.name}`))) return undefined;
    const record = { file, detail: node.detail !== undefined };
    const name = recordName(record);
    if (node.fields.length === 0) {
      return { place: node, ...wholeFile(name, word === 'read' ? readingVerbs : [...writingVerbs, ...readingVerbs]) };
    }
    if (word === 'maintain') {
      const advice = "Only 'read' can be limited to some fields. To let a role change just those, write a transaction.";
      return problems.report('wrong-grant', node.fields[0], advice);
    }
    const isHidden = (field: ast.Field): boolean => descriptors.get(field)?.isHidden === true;
    const listed = node.fields.map((place) => {
      const field = problems.resolve(place, { owner: name });
      return field && isHidden(field) ? problems.report('wrong-field', place, field.name, "it is 'hidden'") : field;
    });
    const unlisted = fieldsOfRecord(record).find((field) => field.key && !isHidden(field) && !listed.includes(field));
    if (unlisted && !listed.includes(undefined) && !doubtful.has(file)) {
      const advice = `Whoever reads ${name} sees its key. Add ${quoted(unlisted.name)} to the list.`;
      return problems.report('wrong-grant', node.file, advice);
    }
    return { place: node, files: [{ name, fields: present(listed).map((field) => field.name) }] };
  }

  private checkForPublic({ place, transactions = [], duties: given = [] }: PlacedGrants): void {
    const { problems } = this.compilation;
    if (given.length > 0) return problems.report('public-duty', place, given[0]);
    const writing = transactions.find((name) => this.writes(name));
    if (writing) problems.report('public-writes', place, writing);
  }

  private writes(name: string): boolean {
    const table = this.tables.transactions.find((each) => each.name === name);
    if (table) return stepsReached(this.tables, table).some(writesRecords);
    return writingVerbs.some((verb) => name.endsWith(`.${verb}`));
  }
}

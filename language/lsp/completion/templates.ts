/** What a keyword usually has after it, as a snippet, with the numbers and names that this definition has free. */
import { nameText } from '../../../runtime/tables/source-text.js';
import * as ast from '../../generated/ast.js';
import { freeCalendarNumber, freeFileNumber } from '../../syntax/free-numbers.js';
import { freeTransactionCodes } from './numbers.js';

function choice(stop: number, options: readonly string[], otherwise: string): string {
  return options.length > 1 ? `\${${stop}|${options.join(',')}|}` : `\${${stop}:${options[0] ?? otherwise}}`;
}

const block = (head: string, ...lines: string[]): string =>
  `${head} {\n${lines.map((line) => `\t${line.replaceAll('\n', '\n\t')}\n`).join('')}}`;

/** By `Rule.keyword`. */
export function templatesFor(root: ast.Definition): Readonly<Record<string, string | undefined>> {
  const namesOf = (is: (node: unknown) => node is ast.File | ast.Calendar): string[] =>
    root.declarations.filter(is).flatMap(({ name }) => (name ? [nameText(name)] : []));
  const file = (stop: number): string => choice(stop, namesOf(ast.isFile), 'File');
  const calendar = choice(4, namesOf(ast.isCalendar), 'Calendar');
  return {
    'System.system': 'system ${1:Library}',
    'TypeDeclaration.type': 'type ${1:Name} = $0',
    'CodeType.code': 'code { ${1:A} "${2:meaning}"$0 }',
    'File.file': block(
      `file \${1:Name} #${freeFileNumber(root) ?? ''}`,
      block('header', 'key #1 ${2:id} : number(6) auto', '$0'),
    ),
    'Section.header': block('header', 'key #1 ${1:id} : number(6) auto', '$0'),
    'Section.detail': block('detail ${1:Name}', 'key #6 ${2:ref} : number(9) auto', '$0'),
    'Section.io': block('io', '#70 ${1:name} : $0'),
    'Group.group': block('group ${1:name}', '$0'),
    'Unused.unused': 'unused ${1:8} bits',
    'Schedule.schedule': block('schedule', 'copies = $1, copy = $2, from = $3, until = $4'),
    'Search.search': 'search ($0)',
    'Order.index': 'index ${1:Name} ($0)',
    'Order.order': 'order ${1:Name} ($0)',
    'TextOption.column': 'column "$1"',
    'TextOption.marc': `marc "${choice(1, ['245a', '650 heading', '264b ind2=1', '008/07-10', 'record'], '')}"`,
    'TextOption.separator': 'separator "${1:;}"',
    'Calendar.calendar': block(`calendar \${1:Name} #${freeCalendarNumber(root)}`, 'open ${2:Mon..Fri}', '$0'),
    'Transaction.transaction': block(
      `transaction \${1:Name} ${choice(2, freeTransactionCodes(root), '@1-1 on File')}`,
      'input $0',
    ),
    'Customer.customer': block(`customer on ${file(1)}`, 'input $0'),
    'Routine.steps': block('steps ${1:Name}($2)', '$0'),
    'AccessRole.role': block('role ${1:Name}', '$0'),
    'AccessRole.public': block('public role ${1:Public}', '$0'),
    'Scenario.scenario': block('scenario "${1:The rule that this shows}"', 'on ${2:2027-01-04}', '$0'),
    'Setup.setup': block('setup ${1:Name}', '$0'),
    'TextOption.label': 'label "$1"',
    'Let.let': 'let ${1:name} = $0',
    'Lookup.let': 'let ${1:name} = $0',
    'Require.require': 'require $1 else refuse "$2"',
    'Refuse.refuse': 'refuse "$1"',
    'Reserve.reserve': `reserve $1 { $2 } on $3 using ${calendar}`,
    'Output.output': 'output { $0 }',
    'If.if': block('if $1', '$0'),
    'For.for': block('for ${1:each} in $2', '$0'),
    'Repetition.for': block('for ${1:each} in $2', 'line { at 3 $0 }'),
    'Report.report': block(
      `report \${1:Name} of ${file(2)}`,
      'heading "${1:Name}, {today}, page {pageNumber}"',
      block('line', 'at 1 $0'),
      'total "{count} in all"',
    ),
    'Parameter.parameter': 'parameter ${1:name} : $0',
    'Page.page': 'page ${1:60} lines ${2:80} columns',
    'Grouping.group': block('group by $1', 'heading "$2"'),
    'Line.line': block('line', 'at 1 $0'),
  };
}

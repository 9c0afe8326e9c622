import { Option, type Command } from 'commander';
import { formatNames } from '../../runtime/exchange/format-names.js';
import type { SortFlags } from '../actions/sort.js';
import { clockFlags, commandOnDefinition, examples, memoryFlag, outputFlag } from '../flags.js';
import { addReadFlags } from '../read-flags.js';

function sequentialCommand(program: Command, name: string): Command {
  return clockFlags(commandOnDefinition(program, name))
    .argument('<file>', 'the file whose records these are: Items, or Items.Loan for details')
    .option('--order <name>', "one of the file's indexes or orders (default: key order)")
    .addOption(
      new Option('--format <format>', "(default: by the output's name, or else the input's)").choices(formatNames),
    )
    .addOption(outputFlag());
}

export function register(program: Command): void {
  const sort = sequentialCommand(program, 'sort')
    .summary('sort an input, with no store')
    .description("Put an input's records in order. The output holds the fields that the file declares.")
    .argument('<input>', 'CSV, TSV, XLSX, JSON lines, MARC or cards; - for standard input')
    .addOption(new Option('--check', 'only say whether the input is in order').conflicts(['output', 'format']))
    .addOption(memoryFlag());
  addReadFlags(sort)
    .addHelpText('after', examples('carrel sort desk.carrel Items books.csv --order ByAuthor -o sorted.csv'))
    .action(async (definition: string, file: string, input: string, flags: SortFlags) => {
      await (await import('../actions/sort.js')).sortAction(definition, file, input, flags);
    });

  const merge = sequentialCommand(program, 'merge')
    .summary('interfile inputs that are in order')
    .description('Interfile inputs that are each in order. One that is not is refused.')
    .argument('<inputs...>', 'CSV, TSV, XLSX, JSON lines, MARC or cards');
  addReadFlags(merge)
    .addHelpText('after', examples('carrel merge desk.carrel Items old.csv new.csv --order ByAuthor -o all.csv'))
    .action(async (definition: string, file: string, inputs: string[], flags: SortFlags) => {
      await (await import('../actions/sort.js')).mergeAction(definition, file, inputs, flags);
    });
}

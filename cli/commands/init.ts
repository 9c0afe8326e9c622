import { Option, type Command } from 'commander';
import type { InitFlags } from '../actions/init.js';
import { examples } from '../flags.js';
import { addReadFlags } from '../read-flags.js';

export function register(program: Command): void {
  const command = program
    .command('init')
    .summary('start a definition: from your own spreadsheet or MARC file, from an example, or small')
    .description('Write a new definition, and say what to run next. Nothing is overwritten.')
    .argument('[name]', 'what to call the system and its file, such as Books')
    .addOption(
      new Option('--from <input>', 'infer the fields from a CSV, TSV, XLSX, JSON lines or MARC file').conflicts(
        'example',
      ),
    )
    .addOption(
      new Option('--copies', 'each row is a copy with its barcode, and rows may repeat a title').conflicts('example'),
    )
    .option('--example <name>', 'copy an example, such as circulation, with its sample records')
    .option('-o, --output <def>', 'where to write it; - for standard output (default: NAME.carrel, in lower case)');
  addReadFlags(command)
    .addHelpText('after', examples('carrel init Books --from stock.xlsx', 'carrel init --example circulation'))
    .action(async (name: string | undefined, flags: InitFlags) => {
      await (await import('../actions/init.js')).initAction(name, flags);
    });
}

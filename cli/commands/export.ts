import { Option, type Command } from 'commander';
import { exportFormatNames } from '../../runtime/exchange/format-names.js';
import type { ExportFlags } from '../actions/export.js';
import { commandOnDefinition, examples, memoryFlag, outputFlag, storeFlags } from '../flags.js';

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'export'))
    .summary("write a file's records")
    .description("Write a file's records. It can run while another process writes.")
    .argument('<file>', 'Items, or Items.Loan for details')
    .option('--order <name>', "one of the file's indexes or orders (default: key order)")
    .option('--where <condition>', `only the records that meet it, such as "copies > 1 and title = 'Emma'"`)
    .addOption(new Option('--format <format>', "(default: by the output's name, or jsonl)").choices(exportFormatNames))
    .addOption(outputFlag())
    .addOption(memoryFlag())
    .addHelpText(
      'after',
      examples(
        'carrel export desk.carrel Items --order ByAuthor -o items.xlsx',
        'carrel export film-network.carrel Films.Booking -o bookings.ics',
      ),
    )
    .action(async (definition: string, file: string, flags: ExportFlags) => {
      await (await import('../actions/export.js')).exportAction(definition, file, flags);
    });
}

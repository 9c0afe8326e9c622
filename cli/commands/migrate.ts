import type { Command } from 'commander';
import type { MigrateFlags } from '../actions/migrate.js';
import { commandOnDefinition, examples, memoryFlag, storeFlags } from '../flags.js';

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'migrate'))
    .summary('bring the data to a changed definition')
    .description(
      'Show what has changed, check every record against it, take a backup, and then change all the data at once.',
    )
    .option('--dry-run', 'show and check, but change nothing')
    .option('--allow-loss', 'permit dropping a field or file that holds data')
    .option('--renamed-from <system>', "confirm that the data of this system is now the definition's")
    .option('--backup <folder>', 'where the backup goes (default: the data folder\'s name with ".backups" after it)')
    .addOption(memoryFlag())
    .addHelpText('after', examples('carrel migrate desk.carrel --dry-run', 'carrel migrate desk.carrel'))
    .action(async (definition: string, flags: MigrateFlags) => {
      await (await import('../actions/migrate.js')).migrateAction(definition, flags);
    });
}

import { Option, type Command } from 'commander';
import type { BackupFlags } from '../actions/backup.js';
import { commandOnDefinition, examples, storeFlags } from '../flags.js';

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'backup'))
    .argument('<to>', 'a folder for this data alone, which is made if it is missing')
    .summary('take a checked backup')
    .description(
      'Add a generation to a backup folder, which keeps recent, daily, weekly and monthly ones. It can run while another process writes.',
    )
    .addOption(new Option('--format <format>', "write an image in the film network's layout instead").choices(['1968']))
    .addHelpText(
      'after',
      examples('carrel backup desk.carrel backups', 'carrel backup film-network.carrel image --format 1968'),
    )
    .action(async (definition: string, to: string, flags: BackupFlags) => {
      await (await import('../actions/backup.js')).backupAction(definition, to, flags);
    });
}

import { InvalidArgumentError, type Command } from 'commander';
import { parseIsoDate } from '../../runtime/values/dates.js';
import type { RestoreFlags } from '../actions/restore.js';
import { commandOnDefinition, examples, storeFlags } from '../flags.js';

/** A time with no zone is this computer's. */
function instant(text: string): number {
  const [, day = '', time] = /^(\S{10})[T ](\d\d:\d\d(:\d\d(\.\d{1,3})?)?(Z|[+-]\d\d:\d\d)?)$/.exec(text) ?? [];
  const parsed = parseIsoDate(day) === undefined ? NaN : Date.parse(`${day}T${time}`);
  if (!Number.isNaN(parsed)) return parsed;
  throw new InvalidArgumentError(
    'Give a date and time, such as 2027-01-12T09:30, or a time from `carrel history --json`.',
  );
}

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'restore'))
    .argument(
      '<from>',
      'a backup folder (for its newest generation and its journal), one generation, or a 1968 image or tape',
    )
    .summary('replace the data with a backup')
    .description(
      'Check a backup, and then put it in place of all the data, even where that is damaged. ' +
        'If the definition, a calendar file or the tokens are missing, they are brought back too.',
    )
    .option('--until <time>', 'bring back only what was done before this time', instant)
    .addHelpText(
      'after',
      examples(
        'carrel restore desk.carrel backups',
        'carrel restore desk.carrel backups --until 2027-01-12T09:30',
        'carrel restore desk.carrel backups/generation-7 --data copy',
      ),
    )
    .action(async (definition: string, from: string, flags: RestoreFlags) => {
      await (await import('../actions/restore.js')).restoreAction(definition, from, flags);
    });
}

/** The `carrel` command. Each subcommand loads its own code when it runs, so that starting stays quick. */
import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { CarrelError } from '../runtime/errors.js';
import { register as backup } from './commands/backup.js';
import { register as check } from './commands/check.js';
import { register as compile } from './commands/compile.js';
import { register as deck } from './commands/deck.js';
import { register as demo } from './commands/demo.js';
import { register as exportRecords } from './commands/export.js';
import { register as format } from './commands/format.js';
import { register as importRecords } from './commands/import.js';
import { register as init } from './commands/init.js';
import { register as lsp } from './commands/lsp.js';
import { register as migrate } from './commands/migrate.js';
import { register as reorganize } from './commands/reorganize.js';
import { register as report } from './commands/report.js';
import { register as restore } from './commands/restore.js';
import { register as run } from './commands/run.js';
import { register as serve } from './commands/serve.js';
import { register as sort } from './commands/sort.js';
import { register as tables } from './commands/tables.js';
import { register as token } from './commands/token.js';
import { register as verify } from './commands/verify.js';
import { OutputClosed, say } from './output.js';

const groups = {
  'First steps:': [demo],
  'Definitions:': [init, check, compile, tables, format, lsp],
  'Daily work:': [run, importRecords, exportRecords, report, sort, deck],
  'Sharing the data:': [serve, token],
  'Care of the data:': [migrate, verify, reorganize, backup, restore],
};

const program = new Command('carrel')
  .description('A working library system from one text file. New here? Try `carrel demo`.')
  .version(manifest.version)
  .showHelpAfterError('Add --help to see how it is used.')
  .addHelpText('after', '\nExit status: 0 done; 1 a bad definition, input or store; 2 wrong usage.')
  .hook('preAction', async (_, command) => {
    const { output } = command.opts<{ output?: string }>();
    if (output) (await import('./overwriting.js')).refuseToOverwrite(output, command.args[0]);
  })
  .exitOverride();
for (const [heading, commands] of Object.entries(groups)) {
  program.commandsGroup(heading);
  for (const register of commands) register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof CarrelError) {
    say(error.message);
    process.exitCode = 1;
  } else if (!(error instanceof OutputClosed)) {
    throw error;
  }
}

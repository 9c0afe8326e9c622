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
import { register as history } from './commands/history.js';
import { register as importRecords } from './commands/import.js';
import { register as init } from './commands/init.js';
import { register as lsp } from './commands/lsp.js';
import { register as migrate } from './commands/migrate.js';
import { register as reorganize } from './commands/reorganize.js';
import { register as report } from './commands/report.js';
import { register as restore } from './commands/restore.js';
import { register as run } from './commands/run.js';
import { register as salvage } from './commands/salvage.js';
import { register as serve } from './commands/serve.js';
import { register as sort } from './commands/sort.js';
import { register as tables } from './commands/tables.js';
import { register as test } from './commands/test.js';
import { register as token } from './commands/token.js';
import { register as user } from './commands/user.js';
import { register as verify } from './commands/verify.js';
import { ignoreStreamErrors, OutputClosed, print, say } from './output.js';
import { quotingAdvice } from './shell-slips.js';

const groups = {
  'First steps:': [demo],
  'Definitions:': [init, check, test, compile, tables, format, lsp],
  'Daily work:': [run, importRecords, exportRecords, report, sort, deck],
  'Sharing the data:': [serve, user, token],
  'Mistakes and privacy:': [history],
  'Care of the data:': [migrate, verify, reorganize, backup, restore, salvage],
};

/** Commander's help or version, which is printed afterwards so that a failure to write it is met like any other. */
let helpText = '';

const program = new Command('carrel')
  .description('A working library system from one text file. New here? Try `carrel demo`.')
  .configureOutput({ writeOut: (text) => (helpText += text) })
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

async function runCommand(): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    const askedForHelp = error instanceof CommanderError && error.exitCode === 0;
    if (!askedForHelp) throw error;
    await print(helpText);
  }
}

function fail(status: number): void {
  const advice = quotingAdvice(process.argv.slice(2));
  if (advice) say(advice);
  process.exitCode = status;
}

ignoreStreamErrors();
try {
  await runCommand();
} catch (error) {
  if (error instanceof CommanderError) {
    fail(2);
  } else if (error instanceof CarrelError) {
    say(error.message);
    fail(1);
  } else if (!(error instanceof OutputClosed)) {
    throw error;
  }
}

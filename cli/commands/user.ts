import { Option, type Command } from 'commander';
import type { UserFlags } from '../actions/user.js';
import { commandOnDefinition, examples, libraryNumber, storeFlags } from '../flags.js';
import { roleFlag } from './token.js';

const passwordSource = 'The password is asked for at a terminal, or else is the first line of standard input.';

export function register(program: Command): void {
  const user = program
    .command('user')
    .summary('add, list, change and remove staff accounts')
    .description('Keep the accounts that people sign in to `carrel serve` with. They are stored with the data.');
  const actions = (): Promise<typeof import('../actions/user.js')> => import('../actions/user.js');
  const onAccount = (verb: string): Command =>
    storeFlags(commandOnDefinition(user, verb)).argument('<name>', 'the name that they sign in with');
  const libraryFlag = (): Option =>
    new Option('--library <number>', 'what a transaction that is `given library` gets').argParser(libraryNumber);
  const forceFlag = (): Option => new Option('--force', 'even if no account is left that can manage accounts');

  onAccount('add')
    .summary('make an account')
    .description(`Make an account. Once there is one, everyone must sign in. ${passwordSource}`)
    .addOption(roleFlag())
    .addOption(libraryFlag())
    .addHelpText('after', examples('carrel user add circulation.carrel maria --role Librarian'))
    .action(async (definition: string, name: string, flags: UserFlags) => {
      await (await actions()).addUser(definition, name, flags);
    });

  storeFlags(commandOnDefinition(user, 'list'))
    .description('show the accounts, and their roles')
    .action(async (definition: string, flags: UserFlags) => (await actions()).listUsers(definition, flags));

  onAccount('password')
    .summary('set a new password, and end their sessions')
    .description(`Set a new password, and end the account's sessions. ${passwordSource}`)
    .action(async (definition: string, name: string, flags: UserFlags) => {
      await (await actions()).setPassword(definition, name, flags);
    });

  onAccount('change')
    .description('give an account other roles, or another library')
    .addOption(roleFlag())
    .option('--no-role', 'take its roles away, where the definition no longer has any')
    .addOption(libraryFlag())
    .option('--no-library', 'take its library away')
    .addOption(forceFlag())
    .action(async (definition: string, name: string, flags: UserFlags) => {
      await (await actions()).changeUser(definition, name, flags);
    });

  onAccount('remove')
    .description('remove an account, and end its sessions')
    .addOption(forceFlag())
    .action(async (definition: string, name: string, flags: UserFlags) => {
      await (await actions()).removeUser(definition, name, flags);
    });
}

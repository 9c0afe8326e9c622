import { InvalidArgumentError, Option, type Command } from 'commander';
import type { TokenFlags } from '../actions/token.js';
import { commandOnDefinition, examples, libraryNumber } from '../flags.js';
import { listedNames } from '../shell-slips.js';

export function tokensFlag(): Option {
  return new Option('--tokens <file>', 'the file of access tokens (default: SYSTEM.tokens beside the definition)');
}

function tokenName(text: string): string {
  if (/^[\p{L}\p{M}\p{N}._@-]{1,64}$/u.test(text)) return text.normalize('NFC');
  throw new InvalidArgumentError('Give up to 64 letters, digits, dots, hyphens, underscores or @.');
}

function names(text: string, before: string[] = []): string[] {
  return [...new Set([...before, ...listedNames(text)])];
}

export function roleFlag(): Option {
  return new Option('--role <names>', 'a role that the definition declares; may be repeated').argParser(names);
}

export function register(program: Command): void {
  const token = program
    .command('token')
    .summary('add, list and revoke access tokens')
    .description('Keep the access tokens of `carrel serve`. A running server heeds each change at once.');
  const actions = (): Promise<typeof import('../actions/token.js')> => import('../actions/token.js');

  commandOnDefinition(token, 'add')
    .summary('make a token, and print it once')
    .description('Make a token, and print it once. Separate names with commas; "*" grants all of a kind.')
    .argument('<name>', 'what the log will call its holder', tokenName)
    .option('--library <number>', 'the library that it speaks for', libraryNumber)
    .addOption(roleFlag())
    .option('--transactions <names>', 'the declared transactions that it may run', names)
    .option('--maintenance <names>', 'the maintenance that it may run: Items.add, or Items for all five', names)
    .option('--files <names>', 'the files that it may read: Items and Items.Loan are granted apart', names)
    .option('--reports <names>', 'the reports that it may print', names)
    .addOption(tokensFlag())
    .addHelpText(
      'after',
      examples(
        'carrel token add desk.carrel kiosk --transactions "Search,Book" --files Items --reports "*"',
        'carrel token add circulation.carrel kiosk --role Desk',
      ),
    )
    .action(async (definition: string, name: string, flags: TokenFlags) => {
      await (await actions()).addToken(definition, name, flags);
    });

  commandOnDefinition(token, 'list')
    .description('show who has a token, and what each may use')
    .addOption(tokensFlag())
    .action(async (definition: string, flags: TokenFlags) => (await actions()).listTokens(definition, flags));

  commandOnDefinition(token, 'revoke')
    .description('withdraw a token')
    .argument('<name>', 'the name that it was added with', tokenName)
    .addOption(tokensFlag())
    .action(async (definition: string, name: string, flags: TokenFlags) => {
      await (await actions()).revokeToken(definition, name, flags);
    });
}

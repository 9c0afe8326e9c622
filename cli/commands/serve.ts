import { isIP } from 'node:net';
import { InvalidArgumentError, type Command } from 'commander';
import type { ServeFlags } from '../actions/serve.js';
import { commandOnDefinition, examples, libraryNumber, storeFlags, wholeNumber } from '../flags.js';
import { tokensFlag } from './token.js';

const thisMachine = '127.0.0.1';
const port = wholeNumber(0, 65_535);

/** A name is not taken, since whether it needs tokens would then rest on how it happened to resolve. */
function address(text: string): string {
  if (text === 'localhost') return thisMachine;
  if (isIP(text) === 0)
    throw new InvalidArgumentError('Give an IP address of this machine, or 0.0.0.0 for all of them.');
  return text;
}

function seconds(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds above 0, such as 30 or 0.5.');
}

function origin(text: string, before: string[] = []): string[] {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    throw new InvalidArgumentError('Give it as a browser has it, such as https://desk.example.org.');
  }
  return [...before, new URL(text).origin];
}

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'serve'))
    .summary('serve forms, an HTTP API and terminal lines')
    .description(
      'Serve forms at /, the API that /openapi.json describes, and terminal lines. Who ran what goes to standard output.',
    )
    .option('--port <number>', 'for HTTP; 0 takes any that is free', port, 1968)
    .option('--terminal-port <number>', 'take terminal lines over TCP on this port', port)
    .option(
      '--host <address>',
      "listen here; any but this machine's loopback needs access tokens",
      address,
      thisMachine,
    )
    .option('--origin <url>', 'a name that the server is reached by; needs access tokens; may be repeated', origin)
    .addOption(tokensFlag())
    .option('--without-tokens', 'open data that has had access tokens to anyone on this machine')
    .option('--library <number>', 'the library that HTTP callers are in, where there are no tokens', libraryNumber)
    .option('--time-limit <seconds>', 'undo a transaction that runs for longer than this', seconds, 10)
    .addHelpText(
      'after',
      examples(
        'carrel serve desk.carrel',
        'carrel serve film-network.carrel --terminal-port 1969 >> film-network.log',
        'carrel serve desk.carrel --origin https://desk.example.org',
      ),
    )
    .action(async (definition: string, flags: ServeFlags) => {
      await (await import('../actions/serve.js')).serveAction(definition, flags);
    });
}

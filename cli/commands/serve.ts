import { isIP } from 'node:net';
import { InvalidArgumentError, type Command } from 'commander';
import type { ServeFlags } from '../actions/serve.js';
import { commandOnDefinition, examples, libraryNumber, storeFlags, wholeNumber } from '../flags.js';
import { tokensFlag } from './token.js';

const thisMachine = '127.0.0.1';
export const portNumber = wholeNumber(0, 65_535);
export const serveDefaults = { host: thisMachine, port: 1968, idleLimit: 60, publicRate: 6000, timeLimit: 10 };

/** A name is not taken, since whether it needs tokens would then rest on how it happened to resolve. */
function address(text: string): string {
  if (text === 'localhost') return thisMachine;
  if (isIP(text) === 0)
    throw new InvalidArgumentError('Give an IP address of this machine, or 0.0.0.0 for all of them.');
  return text;
}

function amountOf(unit: string): (text: string) => number {
  return (text) => {
    if (/^\d+(\.\d+)?$/.test(text) && Number(text) > 0) return Number(text);
    throw new InvalidArgumentError(`Give a number of ${unit} above 0, such as 30 or 0.5.`);
  };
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
    .option('--port <number>', 'for HTTP; 0 takes any that is free', portNumber, serveDefaults.port)
    .option('--terminal-port <number>', 'take terminal lines over TCP on this port', portNumber)
    .option(
      '--host <address>',
      "listen here; any but this machine's loopback needs accounts or tokens",
      address,
      serveDefaults.host,
    )
    .option('--origin <url>', 'a name that the server is reached by; needs accounts or tokens; may be repeated', origin)
    .option('--backups <folder>', 'back up there each day, and copy every change there within a second')
    .option('--tls-cert <file>', 'speak HTTPS, with this certificate in PEM form')
    .option('--tls-key <file>', "the certificate's private key")
    .option(
      '--idle-limit <minutes>',
      'sign out whoever has done nothing for this long',
      amountOf('minutes'),
      serveDefaults.idleLimit,
    )
    .option(
      '--public-rate <number>',
      'requests a minute from one address that has not signed in',
      wholeNumber(1, 1e9),
      serveDefaults.publicRate,
    )
    .addOption(tokensFlag())
    .option('--without-tokens', 'serve data that has lost its access tokens or accounts')
    .option(
      '--library <number>',
      'the library that HTTP callers are in, unless their token or account has one',
      libraryNumber,
    )
    .option(
      '--time-limit <seconds>',
      'undo a transaction that runs for longer than this',
      amountOf('seconds'),
      serveDefaults.timeLimit,
    )
    .addHelpText(
      'after',
      examples(
        'carrel serve desk.carrel',
        'carrel serve desk.carrel --backups E:/backups',
        'carrel serve film-network.carrel --terminal-port 1969 >> film-network.log',
        'carrel serve desk.carrel --origin https://desk.example.org',
      ),
    )
    .action(async (definition: string, flags: ServeFlags) => {
      await (await import('../actions/serve.js')).serveAction(definition, flags);
    });
}

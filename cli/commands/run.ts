import { Option, type Command } from 'commander';
import { commandOnDefinition, examples, libraryNumber, memoryFlag, storeFlags } from '../flags.js';
import type { RunFlags } from '../actions/run.js';

const messages = `
Messages:
  @17-73, @Book   chooses the transaction for the messages that follow
  @Items.add      the same for maintenance: add, change, delete, show or list
  12/7/2027-01-12 a message, which ends at a colon or the end of its line
  /3-3-6          the customer, where the definition has a customer message
  @@1, @@2, @@3   output to the terminal, the printer file, or both
  * text          a comment
  END/            ends the transmission

At the prompt, ? gives help and Tab completes. If any request was invalid, the
exit status is 1. A refusal is an ordinary answer.`;

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'run'))
    .summary('answer terminal messages or JSON lines')
    .description('Run transactions. Each is answered once it is safely stored.')
    .argument('[input]', 'a file of messages (default: standard input, or a prompt)')
    .addOption(
      new Option('--json', 'one answer a line, to requests such as {"run":"Search","with":{"title":"emma"}}').conflicts(
        ['batch', 'printer', 'encoding'],
      ),
    )
    .option('--library <number>', 'the library that is sending', libraryNumber)
    .option('--batch', 'check all the input, sort it on its keys, run it, and print the answers as reports')
    .option('--printer <file>', 'add the output of modes 2 and 3 to this file (default: SYSTEM.printer.txt)')
    .option('--encoding <name>', "the input file's, such as windows-1252 (default: found from the file)")
    .addOption(memoryFlag())
    .addHelpText('after', messages)
    .addHelpText(
      'after',
      examples(
        'carrel run desk.carrel',
        'carrel run film-network.carrel tape.txt --library 1 --today 1968-04-29',
        'carrel run desk.carrel requests.jsonl --json',
      ),
    )
    .action(async (definition: string, input: string | undefined, flags: RunFlags) => {
      await (await import('../actions/run.js')).runAction(definition, input, flags);
    });
}

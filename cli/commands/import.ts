import { InvalidArgumentError, type Command } from 'commander';
import type { ImportFlags } from '../actions/import.js';
import { commandOnDefinition, examples, memoryFlag, storeFlags } from '../flags.js';
import { addReadFlags } from '../read-flags.js';

function countOfRecords(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number, such as 20.');
  return Number(text);
}

export function register(program: Command): void {
  const command = storeFlags(commandOnDefinition(program, 'import'))
    .summary('load a spreadsheet or MARC file, or a folder of them')
    .description('Load records. If any row is bad, all the bad ones are listed and nothing is stored.')
    .usage('[options] <def> <file> <input>\n       carrel import [options] <def> <folder>')
    .argument('<file>', 'Items, or Items.Loan for details; or a folder of inputs named like Items.csv')
    .argument('[input]', 'CSV, TSV, XLSX, JSON lines, MARC or cards; - for standard input')
    .option('--replace', 'overwrite records that have the same keys, in the columns that the input has')
    .option('--mirror', 'as --replace, and also delete the stored records that the input lacks')
    .option('--max-deleted <count>', 'how many records --mirror may delete (default: none)', countOfRecords)
    .option('--skip-bad', 'store the good rows, and write the bad ones to INPUT.bad.EXT')
    .addOption(memoryFlag());
  addReadFlags(command)
    .addHelpText('after', examples('carrel import desk.carrel Items books.csv', 'carrel import desk.carrel sample/'))
    .action(async (definition: string, file: string, input: string | undefined, flags: ImportFlags) => {
      await (await import('../actions/import.js')).importAction(definition, file, input, flags);
    });
}

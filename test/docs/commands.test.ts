import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { argumentsReceived, shells } from '../support/shells.js';
import { commandsInHelp, commandsOnPage, commandsToPaste, pages, portabilityFaults } from './commands.js';

const faultsIn = (commands: string[]) =>
  commands.flatMap((command) => portabilityFaults(command).map((fault) => `${command}: ${fault}`));

let inHelp: string[];
beforeAll(() => void (inHelp = commandsInHelp()));

test.each([
  "carrel export desk.carrel Items --where 'copies > 1'",
  'carrel export desk.carrel Items --where "title = \\"Emma\\""',
  'carrel token add desk.carrel kiosk --transactions Search,Book',
  'carrel verify desk.carrel && carrel backup desk.carrel backups',
  'carrel run desk.carrel < tape.txt',
  'carrel report desk.carrel Catalogue --format pdf > catalogue.pdf',
  'npm start # runs the demo',
  'npm install --global "./$(npm pack)"',
  'CARREL_DATA=copy carrel verify desk.carrel',
])('this is not portable: %s', (command) => {
  expect(portabilityFaults(command)).not.toEqual([]);
});

test.each([...pages, 'vscode-extension/README.md'])('the commands in %s are portable', (page) => {
  expect(faultsIn(commandsOnPage(page))).toEqual([]);
});

test('the examples in the help are portable', () => {
  expect(inHelp).toEqual(expect.arrayContaining(['carrel demo', expect.stringMatching(/^carrel token add/)]));
  expect(faultsIn(inHelp)).toEqual([]);
});

test.for(shells)('$name passes on the arguments of those commands as they are meant', (shell) => {
  const commands = commandsToPaste([...pages.flatMap(commandsOnPage), ...inHelp]);
  const lines = commands.map(({ line }) => line);
  expect(lines).toContainEqual(expect.stringContaining('--where'));
  expect(argumentsReceived(shell, lines, scratchFolder())).toEqual(commands.map(({ meant }) => meant));
});

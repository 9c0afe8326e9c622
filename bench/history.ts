/** What keeping a history costs at a lending counter. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { counterRequests, counterText, today } from './counter-requests.js';
import { atLeast, check, type Figure } from './figures.js';
import { carrel, contest, workFolder, type Timing } from './processes.js';

export function measure(): Figure[] {
  const path = workFolder('history');
  const input = path('requests.jsonl');
  writeFileSync(input, counterRequests());
  writeFileSync(path('plain.carrel'), counterText);
  writeFileSync(path('kept.carrel'), counterText.replace('system Counter', 'system Counter { history 400 days }'));
  const run = (name: string): Timing => {
    const definition = path(`${name}.carrel`);
    rmSync(path('Counter.data'), { recursive: true, force: true });
    carrel(['tables', definition]);
    return carrel(['run', definition, '--json', '--today', today], { input, output: path(`${name}.jsonl`) });
  };
  const { ratio, detail } = contest(
    5,
    () => run('kept'),
    () => run('plain'),
  );
  check(readFileSync(path('kept.jsonl')).equals(readFileSync(path('plain.jsonl'))), 'the same answers from both');
  return [
    atLeast('150,000 check-outs and returns: speed with a history against without', 1 / ratio, 0.67, '×', detail),
  ];
}

/** The settings for a file that does not say how it is to be read. */
import type { VNode } from 'preact';
import { formatNames } from '../../runtime/exchange/format-names.js';
import { readingChoices, type ImportChoices, type ReadingChoice } from '../../runtime/views/managing.js';
import { Labelled } from '../parts/labelled.js';
import { formatWords, importWords as words } from '../words/managing.js';

type Reading = ImportChoices['reading'];

/** The others are typed. */
const options: Partial<Record<ReadingChoice, Readonly<Record<string, string>>>> = {
  format: Object.fromEntries(formatNames.map((name) => [name, formatWords[name]])),
  separator: words.separators,
  quotes: words.quotes,
  dateOrder: words.dateOrders,
  decimal: words.decimals,
};

const choiceOfFlag: Readonly<Record<string, ReadingChoice>> = {
  'input-format': 'format',
  sheet: 'sheet',
  heading: 'heading',
  encoding: 'encoding',
  separator: 'separator',
  'no-quotes': 'quotes',
  'date-order': 'dateOrder',
  'years-from': 'yearsFrom',
  decimal: 'decimal',
};
const flagPattern = new RegExp(
  `(?<=\\s)--(${Object.keys(choiceOfFlag).join('|')})(?: (\\d+|dmy|mdy|ymd|point|comma)\\b)?`,
  'g',
);

export function settingsNamedIn(message: string): ReadingChoice[] {
  return [...new Set([...message.matchAll(flagPattern)].map(([, flag]) => choiceOfFlag[flag]))];
}

/** The readers' messages name the command's flags, which are these settings here. */
export function withSettingsNamed(message: string): string {
  return message.replace(flagPattern, (_, flag: string, given?: string) => {
    const choice = choiceOfFlag[flag];
    const value = flag === 'no-quotes' ? 'false' : given;
    return words.setting(words.readingLabels[choice], value && (options[choice]?.[value] ?? value));
  });
}

interface ReadingProps {
  /** By default, all. */
  readonly choices?: readonly ReadingChoice[];
  readonly reading: Reading;
  onChange(reading: Reading): void;
}

export function ReadingChoices({ choices = readingChoices, reading, onChange }: ReadingProps): VNode {
  return (
    <div class="fields">
      {choices.map((choice) => {
        const listed = options[choice];
        const set = (event: Event): void =>
          onChange({ ...reading, [choice]: (event.currentTarget as HTMLInputElement).value });
        return (
          <Labelled key={choice} label={words.readingLabels[choice]} note={words.readingNotes[choice]}>
            {(attributes) =>
              listed ? (
                <select {...attributes} value={reading[choice] ?? ''} onChange={set}>
                  <option value="">{words.automatic}</option>
                  {Object.entries(listed).map(([value, text]) => (
                    <option key={value} value={value}>
                      {text}
                    </option>
                  ))}
                </select>
              ) : (
                <input
                  {...attributes}
                  key={reading[choice]}
                  placeholder={words.automatic}
                  defaultValue={reading[choice]}
                  onChange={set}
                />
              )
            }
          </Labelled>
        );
      })}
    </div>
  );
}

/** Carrel for Monaco: `setMonarchTokensProvider(languageId, monarch)` and `setLanguageConfiguration`. */
import type { languages } from 'monaco-editor';
import { optionRules, wordRules, type Colour, type ColouringRule } from './colouring.js';

export const languageId = 'carrel';

const tokens: Readonly<Record<Colour, string>> = {
  keyword: 'keyword',
  type: 'type',
  field: 'property',
  function: 'function',
  name: 'identifier',
  constant: 'constant',
  number: 'number',
  tag: 'tag',
  operator: 'operator',
  plain: '',
};

function monarchRule({ pattern, colours, opensOptions }: ColouringRule): languages.IMonarchLanguageRule {
  const actions = colours.map((colour, at) => ({
    token: tokens[colour],
    ...(opensOptions && at === colours.length - 1 && { switchTo: '@options' }),
  }));
  return [pattern, actions];
}

/** Options and strings end with their line, so one open quote spoils one line. */
const endsWithLine: languages.IMonarchLanguageRule = [/^/, { token: '@rematch', next: '@popall' }];

export const monarch: languages.IMonarchLanguage = {
  unicode: true,
  defaultToken: '',
  tokenizer: {
    root: [
      [/\/\/.*/, 'comment'],
      [/\/\*\*(?!\/)/, 'comment.doc', '@documentation'],
      [/\/\*/, 'comment', '@comment'],
      [/"/, 'string', '@string'],
      ...wordRules.map(monarchRule),
      [/[{}()[\]]/, '@brackets'],
    ],
    options: [[/^/, { token: '@rematch', switchTo: '@root' }], ...optionRules.map(monarchRule), { include: '@root' }],
    string: [
      endsWithLine,
      [/[^"\\{]+/, 'string'],
      [/\\["{}\\]/, 'string.escape'],
      [/\\/, 'string.escape.invalid'],
      [/\{/, 'delimiter.interpolation', '@value'],
      [/"/, 'string', '@pop'],
    ],
    value: [endsWithLine, [/\}/, 'delimiter.interpolation', '@pop'], { include: '@root' }],
    comment: [
      [/\*\//, 'comment', '@pop'],
      [/[^*]+|\*/, 'comment'],
    ],
    documentation: [
      [/\*\//, 'comment.doc', '@pop'],
      [/[^*]+|\*/, 'comment.doc'],
    ],
  },
};

/** Plain JSON, so that it serves VS Code as it is. */
export const languageConfiguration = {
  comments: { lineComment: '//', blockComment: ['/*', '*/'] },
  brackets: [
    ['{', '}'],
    ['[', ']'],
    ['(', ')'],
  ],
  autoCloseBefore: ',.=)]}" \t\n',
  autoClosingPairs: [
    { open: '{', close: '}' },
    { open: '[', close: ']' },
    { open: '(', close: ')' },
    { open: '"', close: '"', notIn: ['string', 'comment'] },
    { open: '`', close: '`', notIn: ['string', 'comment'] },
    { open: '/**', close: ' */', notIn: ['string'] },
  ],
} satisfies languages.LanguageConfiguration;

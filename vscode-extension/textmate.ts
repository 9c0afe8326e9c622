/** The TextMate grammar, made from the same rules as the playground's colours. */
import { optionRules, wordRules, type Colour, type ColouringRule } from '../language/lsp/colouring.js';

const scopes: Readonly<Record<Colour, string | undefined>> = {
  keyword: 'keyword.control',
  type: 'entity.name.type',
  field: 'variable.other.property',
  function: 'entity.name.function',
  name: 'variable.other',
  constant: 'constant.language',
  number: 'constant.numeric',
  tag: 'constant.numeric.tag',
  operator: 'keyword.operator',
  plain: undefined,
};

function ruleOf({ pattern, colours, opensOptions }: ColouringRule): object {
  const named = colours.flatMap((colour, at) =>
    scopes[colour] ? [[at + 1, { name: `${scopes[colour]}.carrel` }]] : [],
  );
  const captures = Object.fromEntries(named);
  return opensOptions
    ? {
        begin: pattern,
        beginCaptures: captures,
        end: '$|(?=\\})',
        patterns: [{ include: '#options' }, { include: '#code' }],
      }
    : { match: pattern, captures };
}

/** A string ends with its line, so one open quote spoils one line. */
const string = {
  name: 'string.quoted.double.carrel',
  begin: '"',
  end: '"|$',
  patterns: [
    { name: 'constant.character.escape.carrel', match: '\\\\["{}\\\\]' },
    {
      name: 'meta.template.expression.carrel',
      contentName: 'meta.embedded.line.carrel',
      begin: '\\{',
      end: '\\}|$',
      captures: { 0: { name: 'punctuation.definition.template-expression.begin.carrel' } },
      patterns: [{ include: '#code' }],
    },
  ],
};

export const textMateGrammar = {
  name: 'Carrel',
  scopeName: 'source.carrel',
  patterns: [{ include: '#code' }],
  repository: {
    options: { patterns: optionRules.map(ruleOf) },
    code: {
      patterns: [
        { name: 'comment.line.double-slash.carrel', match: '//.*' },
        { name: 'comment.block.documentation.carrel', begin: '/\\*\\*(?!/)', end: '\\*/' },
        { name: 'comment.block.carrel', begin: '/\\*', end: '\\*/' },
        string,
        ...wordRules.map(ruleOf),
      ],
    },
  },
};

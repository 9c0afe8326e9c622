/** Words a syntax mistake: what was needed, what is there instead, and what was probably meant. */
import { CstUtils } from 'langium';
import { reservedWords } from '../../runtime/tables/source-text.js';
import { listed, quoted } from '../diagnostics/catalogue.js';
import { problem, replacing, startOfText, type Problem, type Range } from '../diagnostics/problem.js';
import { nearest } from '../../runtime/spelling.js';
import { habitProblem } from './habits.js';
import type { LexedToken } from './lexer.js';
import { wantedBy, type ChoiceState, type TokenState } from './states.js';
import type { TokenWindow } from './token-window.js';

const tokenWords: Readonly<Record<string, string | undefined>> = {
  ID: 'a name',
  INT: 'a whole number',
  DATE: 'a date such as 2027-01-04',
  TIME: 'a time such as 09:30',
  DATETIME: 'a date and time such as 2027-01-04T09:30',
  STRING: 'text in double quotes',
  TEMPLATE_END: "'}'",
};

const stepKeywords = 'let add reserve require refuse change clear delete output if for print do stop'.split(' ');

const value = 'a value';
const field = 'a field such as #10 title : text(60)';
const ruleWords: Readonly<Record<string, string | undefined>> = {
  Declaration:
    "'file', 'type', 'calendar', 'transaction', 'steps', 'customer', 'report', 'role', 'scenario' or 'setup'",
  Type: 'a type such as text(60), number(6) or date',
  CodeEntry: 'a code and its meaning, such as N "new"',
  FileMember: "'header', 'detail', 'io', 'schedule', 'known by', 'index' or 'order'",
  SectionMember: field,
  GroupMember: field,
  Days: 'a weekday such as Mon, or a date such as 2027-01-04',
  Step: "a step such as 'let', 'add', 'change' or 'output'",
  ReportMember: "a part of a report, such as 'where', 'order by', 'heading' or 'line'",
  Grant: "'run', 'read', 'maintain', 'print', 'duties', 'includes' or 'everything'",
  ScenarioLine: "'as', 'on', 'run', 'expect' or 'do'",
  WrittenValues: value,
  Constant: 'a number, a date, true, false or text in double quotes',
  Literal: 'a number',
  Text: tokenWords.STRING,
  LineBody: 'text in double quotes, or values in braces',
  Selection: "a file, a record's details or a repeated field",
  CalendarChoice: "a calendar's name",
  Attempt: value,
  Expression: value,
  Negation: value,
  Signed: value,
};

export function placeOf(around: TokenWindow): Range {
  const token = around.token(0) ?? around.token(-1);
  return token ? CstUtils.tokenToRange(token) : startOfText;
}

/** `state` is what had to match; `wanted` also holds the optional things that could have come here. */
export function syntaxProblem(
  around: TokenWindow,
  state: TokenState | ChoiceState | undefined,
  wanted: readonly TokenState[],
): Problem {
  const needed = state ? describe(state) : 'nothing more';
  const previous = around.token(-1);
  const afterPrevious = previous ? CstUtils.tokenToRange(previous) : startOfText;
  const token = around.token(0);
  const habit = token && !around.startsDeclaration() && habitProblem(around, state, wanted);
  if (habit) return habit;
  if (!previous && state?.kind === 'token' && state.token === 'system') {
    return problem('missing-system', placeOf(around));
  }
  const meant = token && misspeltKeyword(token, wanted);
  const sameLine = token?.startLine === previous?.startLine;
  const needsElse = state?.kind === 'token' && isRefusal(state.next);
  if (needsElse && !meant && endsCondition(around)) {
    if (token?.image === 'refuse') {
      return replacing(problem('missing-else', CstUtils.tokenToRange(token), 'refuse'), 'else refuse');
    }
    const end = { start: afterPrevious.end, end: afterPrevious.end };
    const fix = { title: 'Add else refuse', range: end, text: ' else refuse "Not allowed"' };
    return { ...problem('missing-else', afterPrevious, 'require'), fix };
  }
  if (!token || (previous && around.startsDeclaration())) {
    return needed === "'}'" ? problem('unclosed-block', afterPrevious) : problem('unfinished', afterPrevious, needed);
  }

  const range = CstUtils.tokenToRange(token);
  const usedAsName = around.is(1, ':') || (state?.kind === 'token' && state.token === 'ID' && sameLine);
  if (reservedWords.has(token.image) && usedAsName) {
    return replacing(problem('reserved-word', range, token.image), `\`${token.image}\``);
  }
  if (token.tokenType.name === 'TEMPLATE_START' && wanted.some((one) => one.token === 'STRING')) {
    return problem('plain-text-only', range);
  }
  if (meant) return replacing(problem('misspelt-keyword', range, token.image, meant), meant);
  // What is missing from the end of a line is better shown there than at the start of the next.
  const mayStartLine = needsElse || needed === "'}'" || (state?.kind === 'choice' && state.opensItem);
  if (previous && !sameLine && state && !mayStartLine) {
    return problem('unfinished', afterPrevious, needed);
  }
  return problem(
    'unexpected',
    range,
    needsElse ? "an operator or 'else'" : (likelyNeeded(token, wanted) ?? needed),
    shown(token),
  );
}

/** Where a list could have ended, what the writer left out is more often the way to go on with it. */
function likelyNeeded(token: LexedToken, wanted: readonly TokenState[]): string | undefined {
  const could = (...words: string[]): boolean => words.every((word) => wanted.some((one) => one.token === word));
  if (could('at', 'gap')) return "a place for the value, such as 'at 1' or 'gap 2',";
  // An expression could go on with `*` as well.
  return token.image === ',' && could('/') && !could('*') ? "'/' between the fields of a message" : undefined;
}

/** Whether a `require` stops here. Otherwise its `else` may well be there, beyond a word that is wrong. */
function endsCondition(around: TokenWindow): boolean {
  if (!around.token(0) || around.startsDeclaration() || around.is(0, '}', ...stepKeywords)) return true;
  const line = around.restOfLine(0);
  const elseFollows = line.some(({ image }) => image === 'else') || around.is(line.length, 'else');
  return around.startsLine(0) && !elseFollows;
}

function isRefusal(state: TokenState['next']): boolean {
  return state.kind === 'call' && state.rule.name === 'Refuse';
}

function misspeltKeyword(token: LexedToken, wanted: readonly TokenState[]): string | undefined {
  if (token.tokenType.name !== 'ID') return undefined;
  const keywords = wanted.map((one) => one.token).filter((word) => /^[A-Za-z][a-z]+$/.test(word));
  return nearest(token.image, keywords) ?? keywords.find((word) => /^[A-Z]/.test(word) && token.image.startsWith(word));
}

function describe(state: TokenState | ChoiceState): string {
  const words = wantedBy(state).map(({ token }) => tokenWords[token] ?? quoted(token));
  return (state.kind === 'choice' && ruleWords[state.rule]) || listed([...new Set(words)], 'or');
}

function shown({ image, tokenType }: LexedToken): string {
  return /^TEMPLATE_(MIDDLE|END)$/.test(tokenType.name) ? "'}'" : quoted(image);
}

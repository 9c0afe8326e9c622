/** The grammar as a graph of states, which parser.ts walks. */
import { GrammarAST, GrammarUtils } from 'langium';
import { assert } from '../../runtime/errors.js';
import { guards, type Guard } from './guards.js';

/** The property that a token or a rule's result is stored in. */
export interface TargetProperty {
  readonly feature: string;
  readonly operator: '=' | '+=' | '?=';
  readonly isReference: boolean;
}

export interface TokenState {
  readonly kind: 'token';
  readonly token: string;
  readonly element: GrammarAST.AbstractElement;
  readonly target?: TargetProperty;
  readonly guard?: Guard;
  readonly next: ParserState;
}

export interface CallState {
  readonly kind: 'call';
  readonly rule: GrammarAST.ParserRule;
  /** The type of node that the rule makes. A fragment makes none. */
  readonly type?: string;
  readonly element: GrammarAST.AbstractElement;
  readonly target?: TargetProperty;
  readonly next: ParserState;
}

export interface ChoiceState {
  readonly kind: 'choice';
  readonly rule: string;
  readonly branches: ParserState[];
  /** Where to go if no branch can start here. Without it, one must. */
  readonly otherwise?: ParserState;
  /** This is the choice of which item comes next. */
  opensItem?: boolean;
  /** By first token. Worked out when first needed. */
  openings?: Map<string, { readonly first: TokenState; readonly branch: ParserState }[]>;
}

export type ParserState =
  | TokenState
  | CallState
  | ChoiceState
  | { readonly kind: 'action'; readonly type: string; readonly element: GrammarAST.Action; readonly next: ParserState }
  | { readonly kind: 'return' };

/** The rules that reading can start again with. They come in lists that only `}` or the end of the text closes. */
export const items = new Set([
  ...['System', 'Setting', 'Declaration', 'FileMember', 'SectionMember', 'GroupMember', 'CalendarClause'],
  ...['Step', 'ReportMember', 'GroupLine', 'EntryPart', 'Grant', 'ScenarioLine'],
]);

const starts = new WeakMap<GrammarAST.ParserRule, ParserState>();

export function startOf(rule: GrammarAST.ParserRule): ParserState {
  let start = starts.get(rule);
  if (start) return start;
  start = repeated(rule.definition, rule.name, { kind: 'return' });
  if (start.kind === 'choice') start.opensItem = items.has(rule.name);
  starts.set(rule, start);
  return start;
}

export function openingsOf(choice: ChoiceState): NonNullable<ChoiceState['openings']> {
  if (choice.openings) return choice.openings;
  const openings: ChoiceState['openings'] = new Map();
  for (const branch of choice.branches) {
    for (const first of firstTokens(branch)) {
      openings.set(first.token, [...(openings.get(first.token) ?? []), { first, branch }]);
    }
  }
  return (choice.openings = openings);
}

/** The tokens that would have let the parser go on from this state, or into this optional part. */
export function wantedBy(state: TokenState | ChoiceState): TokenState[] {
  return state.kind === 'token' ? [state] : state.branches.flatMap(firstTokens);
}

function firstTokens(state: ParserState): TokenState[] {
  assert(state.kind !== 'return', 'every part of the grammar to need a token');
  if (state.kind === 'token') return [state];
  if (state.kind === 'action') return firstTokens(state.next);
  if (state.kind === 'call') return firstTokens(startOf(state.rule)).map((first) => guarded(first, state.rule.name));
  return [...state.branches, ...(state.otherwise ? [state.otherwise] : [])].flatMap(firstTokens);
}

/** The token as the start of a rule, which may have a guard of its own. */
function guarded(first: TokenState, rule: string): TokenState {
  const ofRule = guards[rule];
  return ofRule ? { ...first, guard: (around) => ofRule(around) && (first.guard?.(around) ?? true) } : first;
}

function repeated(
  element: GrammarAST.AbstractElement,
  rule: string,
  next: ParserState,
  target?: TargetProperty,
): ParserState {
  if (!element.cardinality) return once(element, rule, next, target);
  const choice: ChoiceState = { kind: 'choice', rule, branches: [], otherwise: next };
  const body = once(element, rule, element.cardinality === '?' ? next : choice, target);
  choice.branches.push(body);
  return element.cardinality === '+' ? body : choice;
}

function once(
  element: GrammarAST.AbstractElement,
  rule: string,
  next: ParserState,
  target?: TargetProperty,
): ParserState {
  const token = (name: string): ParserState => {
    return { kind: 'token', token: name, element, target, guard: guards[`${rule}.${name}`], next };
  };
  if (GrammarAST.isKeyword(element)) return token(element.value);
  if (GrammarAST.isCrossReference(element)) return token('ID');
  if (GrammarAST.isAction(element)) return { kind: 'action', type: GrammarUtils.getTypeName(element), element, next };
  if (GrammarAST.isGroup(element)) {
    return element.elements.reduceRight((rest, part) => repeated(part, rule, rest), next);
  }
  if (GrammarAST.isAlternatives(element)) {
    return { kind: 'choice', rule, branches: element.elements.map((part) => repeated(part, rule, next, target)) };
  }
  if (GrammarAST.isAssignment(element)) {
    const { feature, operator, terminal } = element;
    return once(terminal, rule, next, { feature, operator, isReference: GrammarAST.isCrossReference(terminal) });
  }
  assert(GrammarAST.isRuleCall(element), `the grammar not to use ${element.$type}`);
  const called = element.rule.ref!;
  if (!GrammarAST.isParserRule(called)) return token(called.name);
  const type = called.fragment ? undefined : GrammarUtils.getTypeName(called);
  return { kind: 'call', rule: called, type, element, target, next };
}

/** Where reading can start again after a mistake, short of giving up the whole field, step or declaration. */
import { items, type CallState, type ParserState, type TokenState } from './states.js';

/** Rules written one to a line, in lists that something other than `}` may end. */
export const lineElements = new Set(['InputMap', 'OutputMap', 'Cell']);

/** Rules written between commas, in braces. */
export const commaElements = new Set(['Assignment', 'Column', 'Argument', 'Role', 'RunInput', 'GivenColumn']);

/** A word or mark in a heading that is easy to find, and the state that takes it. */
export interface Landmark {
  readonly image: string;
  readonly state: TokenState | CallState;
}

/**
 * The landmarks that lie ahead of a state, if it is in the heading of a body. In `transaction T @17-1 on Items {` they
 * are `on` and the brace, so the steps can be read although the code is wrong.
 */
export function landmarksAhead(start: ParserState): Landmark[] {
  const landmarks: Landmark[] = [];
  for (let state: ParserState | undefined = start; state; state = nextRequired(state)) {
    if (state.kind === 'call' && state.rule.name === 'Block') return [...landmarks, { image: '{', state }];
    if (state.kind !== 'token') continue;
    if (state.token === '{') return listsItems(state.next) ? [...landmarks, { image: '{', state }] : [];
    if (state.token === 'on' || state.token === 'of') landmarks.push({ image: state.token, state });
  }
  return [];
}

/** Passes over what is optional. It stops at the end of the rule, and at a choice that must be made. */
function nextRequired(state: ParserState): ParserState | undefined {
  if (state.kind === 'return') return undefined;
  return state.kind === 'choice' ? state.otherwise : state.next;
}

function listsItems(state: ParserState | undefined): boolean {
  if (state?.kind !== 'choice') return false;
  const [body] = state.branches;
  return (body.kind === 'call' && items.has(body.rule.name)) || listsItems(state.otherwise);
}

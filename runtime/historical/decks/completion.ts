/** How a command ends: well, with a warning, out of sequence, with an error, or on a damaged file. */
export type Completion = 0 | 4 | 6 | 8 | 12;

/** Ends a command, or a job that has not begun. With no `place`, the fault lies in the command's own card. */
export class DeckError extends Error {
  constructor(
    readonly reason: string,
    readonly place?: string,
    readonly completion: Completion = 8,
  ) {
    super(place ? `${place}: ${reason}` : reason);
  }
}

/** docs/history/decks.md states these for users. */
export const deckLimits = {
  /** GOTOs that lead back, in one job. */
  jumpsBack: 1000,
  copies: 1000,
  /** A program, control file or code file is held whole. So is a job, with its in-stream data. */
  heldCards: 1_000_000,
} as const;

/** Scenarios, checked and ready to run. They are compiled beside the tables, and are never stored. */
import type { Expression, Typed } from '../tables/expressions.js';

/** Lines and columns count from 1. `endColumn` is just past the last character. */
export interface TextSpan {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** An input, or what a column should hold. */
export interface NamedValues {
  readonly name: string;
  /** None for an absent value, and several for a list. */
  readonly values: readonly Typed[];
  /** The field or column is repeated, so that even one value is a list. */
  readonly isList: boolean;
  readonly span: TextSpan;
}

export interface ExpectedRow {
  readonly columns: readonly NamedValues[];
  readonly span: TextSpan;
}

export interface ExpectedWords {
  readonly words: string;
  readonly span: TextSpan;
}

export interface RunLine {
  readonly kind: 'run';
  /** `Lend`, or `Readers.add`. */
  readonly name: string;
  readonly inputs: readonly NamedValues[];
  /** Without it, any rows will do. */
  readonly gives?: { readonly rows: readonly ExpectedRow[]; readonly span: TextSpan };
  readonly prints: readonly ExpectedWords[];
  /** The words are empty where any refusal will do. */
  readonly refused?: ExpectedWords;
  readonly slots: number;
  readonly span: TextSpan;
}

/** One of the conditions that `and` joins in an `expect`. */
export interface Expectation {
  readonly condition: Expression;
  /** The sides of a comparison that have to be worked out, each with its text. They are shown if it fails. */
  readonly sides: readonly { readonly text: string; readonly value: Typed }[];
  readonly span: TextSpan;
}

/** Who runs the lines that follow. With no role, they may run anything. */
export interface AsLine {
  readonly kind: 'as';
  readonly role?: string;
  readonly who?: string;
  readonly span: TextSpan;
}

export type ScenarioLine =
  | RunLine
  | AsLine
  | { readonly kind: 'on'; readonly now: number; readonly span: TextSpan }
  | {
      readonly kind: 'expect';
      readonly expectations: readonly Expectation[];
      readonly slots: number;
      readonly span: TextSpan;
    }
  | { readonly kind: 'do'; readonly setup: string; readonly lines: readonly ScenarioLine[]; readonly span: TextSpan };

export interface Scenario {
  readonly title: string;
  readonly lines: readonly ScenarioLine[];
  readonly span: TextSpan;
}

/** What differs from what a scenario says. */
export interface ScenarioFailure {
  readonly message: string;
  readonly span: TextSpan;
}

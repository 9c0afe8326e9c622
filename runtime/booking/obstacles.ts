/** Why a booking cannot be had, in words that a borrower could be told. */
import type { Objection } from './calendar.js';

export type ObstacleKind =
  | 'no dates'
  | 'ends before it starts'
  | 'in the past'
  | 'closed'
  | 'outside hours'
  | 'too little notice'
  | 'too far ahead'
  | 'too long'
  | 'no such copy'
  | 'no copy is free';

export class Obstacle {
  constructor(
    readonly kind: ObstacleKind,
    /** A sentence, with no full stop. */
    readonly message: string,
  ) {}
}

export const noDates = new Obstacle('no dates', 'A date is missing');
export const tooLong = new Obstacle('too long', 'That is longer than a booking can last');
export const noCopyFree = new Obstacle('no copy is free', 'No copy is free');

/** For a day of use. */
export const obstacleFor: Readonly<Record<Objection | 'no copy is free', Obstacle>> = {
  'not open': new Obstacle('closed', 'We are closed on that day'),
  'too far ahead': new Obstacle('too far ahead', 'That is too far ahead'),
  'would ship before today': new Obstacle('too little notice', 'That is too little notice'),
  'would ship after the last shipping day': new Obstacle('too far ahead', 'That is after the last shipping day'),
  'cannot be returned within a year': new Obstacle('closed', 'It could not be returned within a year'),
  'would be out longer than the record can hold': tooLong,
  'no copy is free': noCopyFree,
};

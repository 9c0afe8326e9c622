/** What is heard at the counter, where the eyes are on the books. */
import { preference, setPreference } from '../parts/preferences.js';

export type Sound = 'done' | 'attention' | 'refused';

/** Each note is its pitch in hertz and its length in seconds. */
const tunes: Record<Sound, { wave: OscillatorType; volume: number; notes: readonly (readonly [number, number])[] }> = {
  done: { wave: 'sine', volume: 0.12, notes: [[880, 0.07]] },
  attention: {
    wave: 'triangle',
    volume: 0.3,
    notes: [
      [660, 0.12],
      [880, 0.12],
      [1320, 0.22],
    ],
  },
  refused: {
    wave: 'square',
    volume: 0.2,
    notes: [
      [220, 0.2],
      [165, 0.45],
    ],
  },
};

let audio: AudioContext | undefined;

export function isMuted(): boolean {
  return preference('mute') === 'yes';
}

export function setMuted(isWanted: boolean): void {
  setPreference('mute', isWanted ? 'yes' : 'no');
}

/** Opening the loudspeaker takes a moment, which the first scan should not wait for. A browser allows it after a key or a click. */
export function warmUp(): void {
  if (!isMuted() && navigator.userActivation?.hasBeenActive) audio ??= new AudioContext();
}

export function play(sound: Sound): void {
  if (isMuted()) return;
  audio ??= new AudioContext();
  audio.resume().catch(() => undefined);
  const { wave, volume, notes } = tunes[sound];
  let start = audio.currentTime;
  for (const [frequency, seconds] of notes) {
    const note = new OscillatorNode(audio, { type: wave, frequency });
    const loudness = new GainNode(audio, { gain: volume });
    loudness.gain.setTargetAtTime(0, start + seconds * 0.8, seconds * 0.05);
    note.connect(loudness).connect(audio.destination);
    note.start(start);
    note.stop((start += seconds));
  }
}

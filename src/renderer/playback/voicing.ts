import { parseChord, pitchClassesOf } from '../../music/chord';
import { modulo } from '../../music/pitch';

/** MIDI pitches: the bass lies in the octave from E2, and the chord in the octave from G3. */
const LOWEST_BASS = 40;
const LOWEST_CHORD_TONE = 55;

/** The MIDI pitches that sound a label, bass first. None for `N` and `X`. */
export function voicingOf(label: string): number[] {
  const chord = parseChord(label);
  if (chord.kind !== 'chord') return [];
  const above = (lowest: number, pitchClass: number): number => lowest + modulo(pitchClass - lowest);
  const tones = pitchClassesOf(chord).map((pitchClass) => above(LOWEST_CHORD_TONE, pitchClass));
  return [above(LOWEST_BASS, chord.root + chord.bass), ...tones.sort((a, b) => a - b)];
}

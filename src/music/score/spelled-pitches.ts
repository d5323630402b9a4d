/** Names each note of a score, from the chord that it sounds in, the key, and where it leads. */
import { notesOf, parseChord } from '../chord';
import { formatKey, type Key, keyOf, signatureOf } from '../key';
import { sumOf } from '../numbers';
import { fifthsOf, modulo, type Note, pitchClassOf, SEMITONES } from '../pitch';
import { spellPitchClass } from '../spelling';
import type { ScoreNote } from './score';

/** Middle C is in octave 4. */
export interface SpelledPitch extends Note {
  readonly octave: number;
}

/** How many of the following notes are searched for a note's resolution. */
const LOOK_AHEAD = 8;
/** On the line of fifths, from the key signature: a chord's spelling is followed from ♭VI to ♯VI. */
const CHORD_SPELLINGS = { flattest: -4, sharpest: 10 };

/** The spelling of `notes[index]`. `chordLabel` is the chord that sounds with it, if one is known. */
export function spellNote(
  notes: readonly ScoreNote[],
  index: number,
  key: Key,
  chordLabel?: string,
): SpelledPitch {
  const { pitch, tick } = notes[index];
  const chord = chordLabel === undefined ? undefined : parseChord(chordLabel);
  const chordTone = (chord?.kind === 'chord' ? notesOf(chord) : []).find((tone) => {
    const place = fifthsOf(tone) - signatureOf(key);
    const near = place >= CHORD_SPELLINGS.flattest && place <= CHORD_SPELLINGS.sharpest;
    return near && pitchClassOf(tone) === modulo(pitch);
  });
  const step = notes
    .slice(index + 1, index + 1 + LOOK_AHEAD)
    .find((next) => next.tick > tick && Math.abs(next.pitch - pitch) === 1);
  const note = chordTone ?? spellPitchClass(modulo(pitch), key, step !== undefined && step.pitch > pitch);
  return { ...note, octave: Math.floor((pitch - note.alteration) / SEMITONES) - 1 };
}

/** How often each degree sounds in a passage, rounded from Temperley's counts in the Kostka-Payne corpus. */
const KEY_PROFILES = {
  major: [0.75, 0.06, 0.49, 0.08, 0.67, 0.46, 0.1, 0.72, 0.1, 0.37, 0.06, 0.4],
  minor: [0.71, 0.08, 0.47, 0.62, 0.05, 0.46, 0.11, 0.75, 0.4, 0.07, 0.13, 0.33],
};

/** The label of the key in which the notes are likeliest. */
export function keyOfNotes(notes: readonly ScoreNote[]): string {
  let best = { fit: -Infinity, key: keyOf(0, 'major') };
  for (const mode of ['major', 'minor'] as const) {
    const profile = KEY_PROFILES[mode];
    const total = sumOf(profile);
    for (let tonic = 0; tonic < SEMITONES; tonic++) {
      const fit = notes.reduce(
        (sum, note) => sum + Math.sqrt(note.ticks) * Math.log(profile[modulo(note.pitch - tonic)] / total),
        0,
      );
      if (fit > best.fit) best = { fit, key: keyOf(tonic, mode) };
    }
  }
  return formatKey(best.key);
}

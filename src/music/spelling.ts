/** Moves and respells the root of a label. The rest of it is degrees, and stays as it was written. */
import { type Chord, parseChord } from './chord';
import { formatKey, type Key, keyOf, NO_KEY, parseKey, signatureOf } from './key';
import { fifthsOf, formatNote, modulo, type Note, pitchClassOf, spellFrom, usualNote } from './pitch';

/** Roots run from ♭II to ♯IV on the line of fifths. */
const FLATTEST_ROOT = -5;
/** A diminished chord leads upwards, so its root runs from IV to ♯VI. */
const FLATTEST_LEADING_ROOT = -1;
/** From a key signature, its own seven notes and the leading note of its minor key. */
const PLACES_IN_KEY = [-1, 0, 1, 2, 3, 4, 5, 8];
/** G♭ to A♯: no C♭, F♭, E♯, B♯ or double accidental. */
const PLAIN_NOTES = { flattest: -6, sharpest: 10 };

function withRoot(label: string, root: Note): string {
  return label.replace(/^[A-G][b#]*/, formatNote(root));
}

function isDiminished(chord: Chord): boolean {
  return ['dim', 'dim7', 'hdim7'].includes(chord.quality);
}

/** How a pitch class is written in a key, or by custom where there is none. */
export function spellPitchClass(pitchClass: number, key: Key | undefined, leading: boolean = false): Note {
  if (!key) return usualNote(pitchClass);
  const signature = signatureOf(key);
  const own = spellFrom(pitchClass, signature + PLACES_IN_KEY[0]);
  const places = key.minor ? PLACES_IN_KEY : PLACES_IN_KEY.slice(0, -1);
  if (places.includes(fifthsOf(own) - signature) && Math.abs(own.alteration) <= 1) return own;
  const note = spellFrom(
    pitchClass,
    fifthsOf(key.tonicNote) + (leading ? FLATTEST_LEADING_ROOT : FLATTEST_ROOT),
  );
  const plain = fifthsOf(note) >= PLAIN_NOTES.flattest && fifthsOf(note) <= PLAIN_NOTES.sharpest;
  return plain ? note : usualNote(pitchClass);
}

/** `D#:maj` in `Eb:major` is `Eb:maj`. `key` is a key or its label. */
export function spellForKey(label: string, key: Key | string | undefined): string {
  const chord = parseChord(label);
  if (chord.kind !== 'chord') return label;
  const parsed = typeof key === 'string' ? parseKey(key) : key;
  return withRoot(label, spellPitchClass(chord.root, parsed, isDiminished(chord)));
}

/** The new root has its usual name: pass the result through `spellForKey` where the key is known. */
export function transposeLabel(label: string, semitones: number): string {
  const chord = parseChord(label);
  if (chord.kind !== 'chord' || modulo(semitones) === 0) return label;
  return withRoot(label, usualNote(chord.root + semitones));
}

export function transposeKey(label: string, semitones: number): string {
  const key = parseKey(label);
  if (!key) return NO_KEY;
  return modulo(semitones) === 0 ? label : formatKey(keyOf(key.tonic + semitones, key.mode));
}

/** Swaps a sharp root for the flat one and back. A natural root stays. */
export function respellLabel(label: string): string {
  const chord = parseChord(label);
  if (chord.kind !== 'chord' || chord.rootNote.alteration === 0) return label;
  const flattest = chord.rootNote.alteration > 0 ? PLAIN_NOTES.flattest : FLATTEST_LEADING_ROOT;
  return withRoot(label, spellFrom(pitchClassOf(chord.rootNote), flattest));
}

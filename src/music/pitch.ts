/** Notes and degrees keep their spelling. Pitch classes count semitones from C = 0. */

export const SEMITONES = 12;
const LETTERS = 'CDEFGAB';
const MAJOR_SCALE = [0, 2, 4, 5, 7, 9, 11];
/** Each letter's place on the line of fifths is its index here, less one: F = −1, C = 0, G = 1. */
const LETTERS_BY_FIFTHS = 'FCGDAEB';
const STEPS = LETTERS.length;

/** The usual name of each pitch class where no key says otherwise. */
export const PITCH_NAMES = ['C', 'Db', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'] as const;

/** `alteration` counts sharps, and flats below zero. */
export interface Note {
  readonly letter: string;
  readonly alteration: number;
}

/** An interval above a root, as Harte writes it: `b7` is number 7 with alteration −1. */
export interface Degree {
  readonly number: number;
  readonly alteration: number;
}

/** The usual frequency of A4, in Hz. */
export const CONCERT_PITCH = 440;
const MIDI_A4 = 69;

/** The Hz of a MIDI pitch, which may have a fraction, where A4 is `tuning` Hz. */
export function frequencyOfPitch(pitch: number, tuning: number = CONCERT_PITCH): number {
  return tuning * 2 ** ((pitch - MIDI_A4) / SEMITONES);
}

export function pitchOfFrequency(hertz: number, tuning: number): number {
  return MIDI_A4 + SEMITONES * Math.log2(hertz / tuning);
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number = SEMITONES): number {
  return ((value % divisor) + divisor) % divisor;
}

/** The alteration that a run of `#` or `b` stands for. */
export function alterationOf(accidentals: string): number {
  return accidentals.startsWith('b') ? -accidentals.length : accidentals.length;
}

export function accidentalsOf(alteration: number): string {
  return alteration < 0 ? 'b'.repeat(-alteration) : '#'.repeat(alteration);
}

/** The same with ♭ and ♯, for display. */
export function signsOf(alteration: number): string {
  return alteration < 0 ? '♭'.repeat(-alteration) : '♯'.repeat(alteration);
}

export function parseNote(text: string): Note | undefined {
  const match = /^([A-G])(b*|#*)$/.exec(text);
  return match ? { letter: match[1], alteration: alterationOf(match[2]) } : undefined;
}

export function formatNote(note: Note): string {
  return note.letter + accidentalsOf(note.alteration);
}

export function displayNote(note: Note): string {
  return note.letter + signsOf(note.alteration);
}

export function pitchClassOf(note: Note): number {
  return modulo(MAJOR_SCALE[LETTERS.indexOf(note.letter)] + note.alteration);
}

/** The note of `PITCH_NAMES` for a pitch class. */
export function usualNote(pitchClass: number): Note {
  const name = PITCH_NAMES[modulo(pitchClass)];
  return { letter: name[0], alteration: alterationOf(name.slice(1)) };
}

/** The place on the line of fifths: B♭ = −2, C = 0, F♯ = 6. */
export function fifthsOf(note: Note): number {
  return LETTERS_BY_FIFTHS.indexOf(note.letter) - 1 + STEPS * note.alteration;
}

export function noteAtFifths(fifths: number): Note {
  return {
    letter: LETTERS_BY_FIFTHS[modulo(fifths + 1, STEPS)],
    alteration: Math.floor((fifths + 1) / STEPS),
  };
}

/** The spelling of a pitch class among the twelve places on the line of fifths that begin at `flattest`. */
export function spellFrom(pitchClass: number, flattest: number): Note {
  const fifthInSemitones = 7;
  return noteAtFifths(flattest + modulo(pitchClass * fifthInSemitones - flattest));
}

export function parseDegree(text: string): Degree | undefined {
  const match = /^(b*|#*)([1-9]|1[0-3])$/.exec(text);
  return match ? { number: Number(match[2]), alteration: alterationOf(match[1]) } : undefined;
}

export function formatDegree(degree: Degree): string {
  return accidentalsOf(degree.alteration) + degree.number;
}

/** Not folded into the octave: a ninth is 14. */
export function semitonesOf(degree: Degree): number {
  const steps = degree.number - 1;
  return MAJOR_SCALE[steps % STEPS] + SEMITONES * Math.floor(steps / STEPS) + degree.alteration;
}

/** The note that lies `degree` above `root`. */
export function noteAbove(root: Note, degree: Degree): Note {
  const aboveC = { letter: LETTERS[(degree.number - 1) % STEPS], alteration: degree.alteration };
  return noteAtFifths(fifthsOf(root) + fifthsOf(aboveC));
}

/** The degree, from 1 to 7, at which `note` lies above `root`. */
export function degreeBetween(root: Note, note: Note): Degree {
  const aboveC = noteAtFifths(fifthsOf(note) - fifthsOf(root));
  return { number: LETTERS.indexOf(aboveC.letter) + 1, alteration: aboveC.alteration };
}

/** The one table behind the Harte grammar, the chord tones and the chord names. */
import { type Degree, parseDegree } from './pitch';

export interface Quality {
  /** As Harte writes it. */
  readonly name: string;
  readonly degrees: readonly Degree[];
  /** What follows the root on a lead sheet. */
  readonly symbol: string;
  readonly words: string;
}

/** The commonest come first, which is the order of completions. */
const TABLE = [
  ['maj', '1 3 5', '', 'major'],
  ['min', '1 b3 5', 'm', 'minor'],
  ['7', '1 3 5 b7', '7', 'dominant seventh'],
  ['min7', '1 b3 5 b7', 'm7', 'minor seventh'],
  ['maj7', '1 3 5 7', 'maj7', 'major seventh'],
  ['sus4', '1 4 5', 'sus4', 'suspended fourth'],
  ['maj6', '1 3 5 6', '6', 'major sixth'],
  ['5', '1 5', '5', 'power chord'],
  ['dim', '1 b3 b5', 'dim', 'diminished'],
  ['sus2', '1 2 5', 'sus2', 'suspended second'],
  ['9', '1 3 5 b7 9', '9', 'dominant ninth'],
  ['min9', '1 b3 5 b7 9', 'm9', 'minor ninth'],
  ['min6', '1 b3 5 6', 'm6', 'minor sixth'],
  ['hdim7', '1 b3 b5 b7', 'm7b5', 'half-diminished seventh'],
  ['dim7', '1 b3 b5 bb7', 'dim7', 'diminished seventh'],
  ['aug', '1 3 #5', 'aug', 'augmented'],
  ['maj9', '1 3 5 7 9', 'maj9', 'major ninth'],
  ['11', '1 3 5 b7 9 11', '11', 'dominant eleventh'],
  ['min11', '1 b3 5 b7 9 11', 'm11', 'minor eleventh'],
  ['13', '1 3 5 b7 9 11 13', '13', 'dominant thirteenth'],
  ['maj13', '1 3 5 7 9 11 13', 'maj13', 'major thirteenth'],
  ['min13', '1 b3 5 b7 9 11 13', 'm13', 'minor thirteenth'],
  ['minmaj7', '1 b3 5 7', 'm(maj7)', 'minor-major seventh'],
  ['1', '1', '1', 'single note'],
];

/** Degrees that the program itself wrote, with spaces between them. */
export function degreesOf(list: string): Degree[] {
  return list.split(' ').flatMap((text) => parseDegree(text) ?? []);
}

export const QUALITIES: readonly Quality[] = TABLE.map(([name, degrees, symbol, words]) => ({
  name,
  degrees: degreesOf(degrees),
  symbol,
  words,
}));

/** These pass mir_eval's grammar and then fail in its encoder, so we read them as a quality and a degree. */
export const UNENCODABLE_QUALITIES: ReadonlyMap<string, { quality: string; added: string }> = new Map([
  ['aug7', { quality: 'aug', added: 'b7' }],
  ['maj11', { quality: 'maj9', added: '11' }],
]);

export function qualityNamed(name: string): Quality | undefined {
  return QUALITIES.find((quality) => quality.name === name);
}

/** What one chord symbol leaves open, the whole file may settle. Where it does not, we refuse. */
import { quoted } from '../../music/input-error';
import { type Dialect, plainSigns } from '../../music/lead-sheet';
import { type Entry, faultAt, nameOfPlace } from './entries';

/** How many labels with a sign are tried before we conclude that none of them is a chord. */
const MOST_WITNESSES = 100;
const DASH = /(?:^|\/)[A-H]-/i;
/** A dash on a bass note, two dashes, or minor spelled with letters. */
const DASH_IS_FLAT = /\/[A-H]-|^[A-H]--|^[A-H]-(?:dim|o|ø|\+|aug|sus|:)|^[A-H][b#-]?:?m(?!a)/;
/** Flats spelled with b, a dash after an accidental, or the jazz triangle. */
const DASH_IS_MINOR = /(?:^|\/)[A-Ha-h]b|^[A-Ha-h]#-|Δ/;
const GERMAN_H = /^H|\/H$/i;
const BARE_B = /^B(?![b#-])|\/B$/i;
const B_FLAT = /^Bb|\/Bb$/i;
/** No chord that was typed in mixed case looks like these. */
const SHOUTED = /^[A-H](?:B|[B#]?(?:M(?:$|\/)|MIN|MAJ|DIM|SUS|ADD|AUG|M7B5))/;

/** `symbols` has the first entry of each distinct label. `given` is what the user has already decided. */
export function dialectOf(
  symbols: readonly Entry[],
  isChord: (text: string) => boolean,
  given: Dialect,
  warnings: string[],
): Dialect {
  const plain = symbols.map((entry) => ({ entry, text: plainSigns(entry.span.label) }));
  const first = (sign: RegExp): Entry | undefined =>
    plain
      .filter(({ text }) => sign.test(text))
      .slice(0, MOST_WITNESSES)
      .find(({ text }) => isChord(text))?.entry;
  const shown = (entry: Entry): string => quoted(entry.span.label);

  const capitalM = first(/^[A-H][B#]?M(?![AI])/);
  if (capitalM && first(SHOUTED) && !first(/[a-z]/))
    throw faultAt(
      capitalM,
      `The chords are all in capitals, so ${shown(capitalM)} may be major or minor. Write min or maj.`,
    );
  const smallRoot = first(/^[a-h][b#]?7?$/);
  if (smallRoot && first(/^[A-H]/) && !first(/^[A-Ha-h][b#]?:?(?:m(?!a)|-)/))
    throw faultAt(
      smallRoot,
      `Among capitals, the small letter in ${shown(smallRoot)} may mean minor. Write the quality, as in Am or A.`,
    );

  let { dash, german } = given;
  const dashed = first(DASH);
  if (dashed && !dash) {
    const [flat, minor] = [first(DASH_IS_FLAT), first(DASH_IS_MINOR)];
    const witness = flat ?? minor;
    if (!witness || (flat && minor))
      throw faultAt(
        dashed,
        `The dash in ${shown(dashed)} is a flat in music21 and minor in jazz charts, and the file does not settle which. Write b for a flat and m for minor.`,
      );
    dash = flat ? 'flat' : 'minor';
    warnings.push(`A dash is read as ${dash}, going by ${shown(witness)} at ${nameOfPlace(witness)}.`);
  }
  const withH = first(GERMAN_H);
  if (withH && german === undefined) {
    // Harte has no H, so among Harte labels it is a slip, unless the file also has the German B.
    const bare = first(BARE_B);
    if (withH.span.label.includes(':') && !bare) return { dash };
    if (bare && first(B_FLAT))
      throw faultAt(
        withH,
        `${shown(withH)} is German, but the file has both B and Bb, so its B is unclear. Write B for H.`,
      );
    german = true;
    warnings.push(
      `Note names are read as German, going by ${shown(withH)} at ${nameOfPlace(withH)}: H is B, and B is B flat.`,
    );
  }
  return { dash, german };
}

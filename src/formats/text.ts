/** The one place where a user's bytes become text. */
import { InputError } from '../music/input-error';

const SAMPLE_BYTES = 512;
/** Share of zero bytes, at odd or even places, from which text with no byte-order mark is UTF-16. */
const UTF16_ZERO_SHARE = 0.6;
const BYTE_ORDER_MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

export interface DecodedText {
  readonly text: string;
  /** True when the bytes were not Unicode, so that characters outside ASCII are a guess. */
  readonly legacy: boolean;
}

/** The name of the encoding, if it has more than one byte to an ASCII character. */
export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return marked[0];
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const mostlyZero = (parity: number): boolean =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length >
    (UTF16_ZERO_SHARE * sample.length) / 2;
  if (mostlyZero(0) === mostlyZero(1)) return undefined;
  return mostlyZero(1) ? 'utf-16le' : 'utf-16be';
}

/**
 * Unicode by its mark or its shape, and otherwise a legacy code page. All that matters in a label is ASCII
 * but for a few signs, and a file is too short for statistics, so the signs themselves choose the page.
 */
export function decodeText(bytes: Uint8Array): DecodedText {
  const wide = wideEncodingOf(bytes);
  if (wide?.startsWith('utf-32')) throw new InputError('It is saved as UTF-32. Save it as UTF-8.');
  const unicode = wide ? new TextDecoder(wide).decode(bytes) : strictly('utf-8', bytes);
  // DOS ends a file with Ctrl+Z, and some programs pad one with zeros.
  const whole = unicode ?? legacyText(bytes);
  let end = whole.length;
  while (end > 0 && '\0\x1a'.includes(whole[end - 1])) end--;
  const text = whole.slice(0, end);
  if (text.startsWith('PK\x03\x04'))
    throw new InputError('It is a workbook or an archive, not text. Save the sheet as CSV.');
  if (text.startsWith('{\\rtf')) throw new InputError('It is rich text. Save it as plain text.');
  if (text.includes('\0')) throw new InputError('It is not a text file.');
  return { text, legacy: unicode === undefined };
}

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Each code page, with what a chord sign looks like when that page is the right one. */
const CODE_PAGES: readonly (readonly [encoding: string, sign: RegExp])[] = [
  ['windows-1252', /\b[A-H][b#]?[°øØ]/],
  ['shift_jis', /\b[A-H][b#]?[♭♯△Δ°]/],
  ['macintosh', /\b[A-H][b#]?[°ø∆]/],
];

function legacyText(bytes: Uint8Array): string {
  for (const [encoding, sign] of CODE_PAGES) {
    const text = strictly(encoding, bytes);
    if (text !== undefined && sign.test(text)) return text;
  }
  return new TextDecoder('windows-1252').decode(bytes);
}

export function linesOf(text: string, most?: number): string[] {
  return text.split(/\r\r\n|\r\n|[\n\r\u0085\u2028\u2029]/, most);
}

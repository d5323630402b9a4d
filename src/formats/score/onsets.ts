/** A list of onsets: one time in seconds on each line. A chord may have one line, or one for each note. */
import { InputError, quoted } from '../../music/input-error';
import { linesOf } from '../text';

const SECONDS = /^\+?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;

/** In rising order. Blank lines and `#` comments are passed over. */
export function readOnsets(text: string): number[] {
  const onsets = linesOf(text).flatMap((line, index) => {
    const field = line.split('#', 1)[0].trim();
    if (field === '') return [];
    const seconds = Number(field.replace(',', '.'));
    if (!SECONDS.test(field) || !Number.isFinite(seconds))
      throw new InputError(`${quoted(field)} is not a time in seconds.`, { line: index + 1 });
    return [seconds];
  });
  if (onsets.length === 0) throw new InputError('The file holds no onsets.');
  return onsets.sort((a, b) => a - b);
}

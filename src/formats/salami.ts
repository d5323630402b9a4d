/**
 * The beats of a McGill Billboard `.salami.txt` file. A line is a time and a phrase, such as
 * `12.5  A, verse, | C:maj | (2/4) G:7 | x2`, whose beats are spread evenly up to the next line's time.
 */
import { InputError, quoted } from '../music/input-error';
import type { Beat } from '../music/span';

const METRE_COMMENT = /^#\s*metre:\s*(\d{1,2})\/(\d{1,2})/;
const METRE_OF_BAR = /^\s*\((\d{1,2})\/(\d{1,2})\)/;
const REPEATS = /^\s*x(\d+)/;
const COMMON_TIME_BEATS = 4;
/** In seconds. A phrase with quicker beats has a wrong time or a wrong number of repeats. */
const SHORTEST_BEAT = 0.02;
/** More than a day of music. */
const MOST_BEATS = 1_000_000;

/** Compound time, such as 12/8, has one beat to three eighth notes. */
function beatsInBar(metre: RegExpExecArray | null): number | undefined {
  if (!metre) return undefined;
  const [count, unit] = [Number(metre[1]), Number(metre[2])];
  return unit === 8 && count % 3 === 0 ? count / 3 : count;
}

export function salamiBeats(text: string): Beat[] {
  const beats: Beat[] = [];
  let usualBar = COMMON_TIME_BEATS;
  let phrase = { start: 0, positions: [] as number[], repeats: 1 };
  text.split(/\r\n?|\n/).forEach((raw, index) => {
    const line = raw.trim();
    usualBar = beatsInBar(METRE_COMMENT.exec(line)) ?? usualBar;
    if (line === '' || line.startsWith('#')) return;
    const time = Number(line.split(/\s/, 1)[0]);
    const fault = (reason: string): InputError => new InputError(reason, { line: index + 1 });
    if (!Number.isFinite(time)) throw fault(`${quoted(line)} does not begin with a time in seconds.`);
    if (time < phrase.start) throw fault('Its time is earlier than the one before.');

    const count = phrase.positions.length * phrase.repeats;
    const length = (time - phrase.start) / count;
    if (length < SHORTEST_BEAT || beats.length + count > MOST_BEATS)
      throw fault('The phrase before it has more beats than its time can hold.');
    for (let beat = 0; beat < count; beat++) {
      beats.push({
        time: phrase.start + beat * length,
        position: phrase.positions[beat % phrase.positions.length],
      });
    }

    const parts = line.split('|');
    const positions = parts
      .slice(1, -1)
      .flatMap((bar) =>
        Array.from({ length: beatsInBar(METRE_OF_BAR.exec(bar)) ?? usualBar }, (_, beat) => beat + 1),
      );
    const repeats = positions.length > 0 ? Number(REPEATS.exec(parts[parts.length - 1])?.[1] ?? 1) : 1;
    phrase = { start: time, positions, repeats };
  });
  return beats;
}

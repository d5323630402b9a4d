import fc from 'fast-check';
import { Random } from '../../../src/engine/random';
import { BarGrid, dividesInto, parseMeter, SHORTEST_NOTES } from '../../../src/music/score/meter';
import type { Score } from '../../../src/music/score/score';

/** Four bars of 3/4 after nothing: pitch, tick and ticks in sixteenths. */
// prettier-ignore
export const MINUET = [
  [43, 0, 8], [59, 0, 8], [74, 0, 4], [67, 4, 2], [69, 6, 2], [45, 8, 4], [71, 8, 2], [72, 10, 2],
  [47, 12, 12], [74, 12, 3], [76, 15, 1], [74, 16, 4], [67, 20, 4],
  [48, 24, 12], [64, 24, 12], [76, 24, 4], [72, 28, 2], [74, 30, 2], [76, 32, 2], [78, 34, 2],
  [47, 36, 12], [62, 36, 12], [79, 36, 12],
];

/** Played with a tempo that swings by a fifth, and with untidy hands. */
export function played(notes = MINUET, seed = 1) {
  const random = new Random(seed);
  const timeOf = (tick) => 0.4 + 0.15 * (tick + 1.2 * Math.sin(tick / 7));
  return notes
    .map(([pitch, tick, ticks]) => ({
      pitch,
      tick,
      ticks,
      velocity: 80,
      onset: timeOf(tick) + 0.008 * random.normal(),
      offset: timeOf(tick + 0.92 * ticks),
    }))
    .sort((a, b) => a.onset - b.onset);
}

export const written = (notes) =>
  notes.map(({ pitch, tick, ticks }) => [pitch, tick, ticks]).sort((a, b) => a[1] - b[1] || a[0] - b[0]);

/** `start` is the time of the first bar line, and ticks slow down from 0.1 s. */
export function scoreOf(
  meterText,
  shortest,
  bars,
  notes,
  { start = 1, key = 'G:major', upbeat = false } = {},
): Score {
  const meter = parseMeter(meterText);
  const grid = Array.from(
    { length: bars * new BarGrid(meter, shortest).bar + 1 },
    (_, tick) => start + 0.1 * tick + 0.0002 * tick ** 2,
  );
  const timed = notes.map(([pitch, tick, ticks]) => ({
    pitch,
    tick,
    ticks,
    velocity: 64,
    onset: grid[tick] + 0.01,
    offset: grid[tick + ticks] - 0.01,
  }));
  timed.sort((a, b) => a.tick - b.tick || a.pitch - b.pitch);
  return {
    version: 1,
    passage: { start: 0, end: grid.at(-1)! },
    meter,
    shortest,
    upbeat,
    grid,
    key,
    notes: timed,
  };
}

/** Any three bars, in which no pitch comes twice. */
export const anyScore = (mostNotes) =>
  fc
    .record({
      meter: fc.constantFrom(
        '4/4',
        '3/4',
        '2/2',
        '6/8',
        '3/8',
        '5/4',
        '7/8',
        '12/8',
        '3/2',
        '6/4',
        '1/4',
        '9/16',
      ),
      shortest: fc.constantFrom(...SHORTEST_NOTES),
      key: fc.constantFrom('C:major', 'F#:major', 'Eb:minor', 'G#:minor', 'D:dorian'),
      start: fc.constantFrom(0, 0.01, 0.7, 500),
      notes: fc.uniqueArray(fc.tuple(fc.integer({ min: 21, max: 108 }), fc.nat(), fc.nat()), {
        minLength: 1,
        maxLength: mostNotes,
        selector: ([pitch]) => pitch,
      }),
    })
    .filter(({ meter, shortest }) => dividesInto(parseMeter(meter), shortest))
    .map(({ meter, shortest, notes, ...rest }) => {
      const length = 3 * new BarGrid(parseMeter(meter), shortest).bar;
      return scoreOf(
        meter,
        shortest,
        3,
        notes.map(([pitch, a, b]) => [pitch, a % length, 1 + (b % (length - (a % length)))]),
        rest,
      );
    });

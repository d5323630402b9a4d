import fc from 'fast-check';
import { QUALITIES } from '../../../src/music/qualities';

export const SEEDED = { seed: 5, numRuns: 100 };

export const root = fc
  .tuple(fc.constantFrom(...'ABCDEFG'), fc.constantFrom('', 'b', '#'))
  .map((parts) => parts.join(''));
const quality = fc.constantFrom(...QUALITIES.map(({ name }) => name));

export const harte = fc.oneof(
  { weight: 1, arbitrary: fc.oneof(fc.constantFrom('N', 'X'), root) },
  {
    weight: 5,
    arbitrary: fc
      .tuple(
        root,
        quality,
        fc.constantFrom('', '', '(9)', '(b7)', '(*5)', '(2,#11)', '(*5,b13)'),
        fc.constantFrom('', '', '/3', '/b7', '/5', '/2'),
      )
      .map(([note, name, list, bass]) => `${note}:${name}${list}${bass}`),
  },
);

/** Chords that tile from 0, on boundaries that no decimal holds exactly. */
export const lane = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 400 }), harte), { minLength: 1, maxLength: 12 })
  .map((rows) => {
    let end = 0;
    return rows.map(([frames, label]) => ({ start: end, end: (end += (frames * 2048) / 44_100), label }));
  });

export function spans(...rows: [number, number, string][]) {
  return rows.map(([start, end, label]) => ({ start, end, label }));
}

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseKey } from '../../../src/music/key';
import { formatLeadSheet } from '../../../src/music/lead-sheet';
import { placeBars, symbolLefts } from '../../../src/renderer/score/bar-layout';

const TICKS = 16;
/** No letter of a symbol is narrower than this on average. */
const LETTER = 10;

function laid(chords) {
  const bar = { number: 2, staves: [], chords };
  const [, { width }] = placeBars({ key: parseKey('C:major'), bars: [bar, bar] } as never);
  return { width, lefts: symbolLefts(bar, { ticks: [0, TICKS], lefts: [12, width] }) };
}

test('symbols with room stand over their ticks', () => {
  const { width, lefts } = laid([
    { start: 0, label: 'C:maj' },
    { start: 8, label: 'G:maj' },
  ]);
  expect(lefts).toEqual([12, (12 + width) / 2]);
});

test('crowded symbols keep apart, and inside their bar', () => {
  const chord = fc.record({
    start: fc.nat(TICKS - 1),
    label: fc.constantFrom('E:maj', 'F#:min7', 'Bb:maj7/3', 'C#:hdim7', 'N'),
  });
  fc.assert(
    fc.property(fc.uniqueArray(chord, { minLength: 1, selector: ({ start }) => start }), (chords) => {
      const { width, lefts } = laid(chords.sort((a, b) => a.start - b.start));
      expect(lefts[0]).toBeGreaterThanOrEqual(0);
      for (const [at, { label }] of chords.entries())
        expect(lefts[at] + LETTER * formatLeadSheet(label).length).toBeLessThan(lefts[at + 1] ?? width);
    }),
    { seed: 1 },
  );
});

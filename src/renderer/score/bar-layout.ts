/** Where the bars of a score lie on its one long line. Lengths are the engraver's units: a staff space is 10. */
import { signatureOf } from '../../music/key';
import type { Bar, Notation } from '../../music/score/notation';
import { groupsOf } from '../../music/score/score';

export const PAGE_HEIGHT = 270;

export interface BarPlace {
  readonly left: number;
  readonly width: number;
}

/** Ticks of a bar from 0 to its length, and where each stands from the bar's left edge. Both rise. */
export interface Columns {
  readonly ticks: readonly number[];
  readonly lefts: readonly number[];
}

/** The brace stands in this margin of the first bar. */
export const MARGIN = 24;
const ROOM = {
  edges: 34,
  column: 27,
  accidental: 11,
  chordSymbol: 62,
  least: 110,
  clefAndMeter: 72,
  sharpOrFlat: 11,
};

function widthOf(bar: Bar, opening: number): number {
  const figures = bar.staves.flat().flatMap((voice) => voice.figures);
  const columns = groupsOf(figures, (figure) => figure.start);
  const marked = columns.filter((column) =>
    column.some(({ heads }) => heads.some((head) => head.accidental)),
  );
  const notes = ROOM.edges + columns.length * ROOM.column + marked.length * ROOM.accidental;
  return opening + Math.max(ROOM.least, notes, bar.chords.length * ROOM.chordSymbol);
}

export function placeBars({ bars, key }: Notation): BarPlace[] {
  const opening = MARGIN + ROOM.clefAndMeter + Math.abs(signatureOf(key)) * ROOM.sharpOrFlat;
  let right = 0;
  return bars.map((bar, index) => {
    const place = { left: right, width: widthOf(bar, index === 0 ? opening : 0) };
    right += place.width;
    return place;
  });
}

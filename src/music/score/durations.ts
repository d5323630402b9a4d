/** Writes a length of time within a bar as the note values that show the metre. */
import { type BarGrid, TRIPLET } from './meter';

export interface WrittenValue {
  /** From the bar line, in ticks. */
  readonly start: number;
  readonly ticks: number;
  /** 1 is a whole note, 2 a half, 4 a quarter and so on. */
  readonly fraction: number;
  readonly dotted: boolean;
  /** Three in the time of two. A group of them fills three ticks. */
  readonly triplet: boolean;
}

const DOT = 1.5;
const FRACTIONS = [1, 2, 4, 8, 16, 32];

function singleValue(grid: BarGrid, start: number, end: number): WrittenValue | undefined {
  const ticks = end - start;
  const triplet = grid.shortest % TRIPLET === 0 && (start % TRIPLET !== 0 || end % TRIPLET !== 0);
  if (triplet && Math.floor(start / TRIPLET) !== Math.floor((end - 1) / TRIPLET)) return undefined;
  const written = triplet ? (ticks * TRIPLET) / 2 : ticks;
  for (const fraction of FRACTIONS) {
    const dotted = written * fraction === grid.shortest * DOT;
    if (dotted || written * fraction === grid.shortest) return { start, ticks, fraction, dotted, triplet };
  }
  return undefined;
}

function strongestWithin(grid: BarGrid, start: number, end: number): number {
  let strongest = start + 1;
  for (let tick = start + 2; tick < end; tick++)
    if (grid.depthAt(tick) < grid.depthAt(strongest)) strongest = tick;
  return strongest;
}

/** A note may not hide a place that is stronger than its start, nor part of a dotted beat. A rest fills one pulse. */
function showsMeter(grid: BarGrid, start: number, end: number, rest: boolean): boolean {
  if (end - start === 1) return true;
  if (rest) return grid.periods.includes(end - start) && start % (end - start) === 0;
  const hidden = strongestWithin(grid, start, end);
  const splitsDottedBeat = grid.beat !== grid.unit && hidden % grid.beat === 0 && end % grid.beat !== 0;
  return grid.depthAt(start) <= grid.depthAt(hidden) && !splitsDottedBeat;
}

/** The values, to be tied if they are notes, that fill the ticks from `start` to `end` of one bar. */
export function writtenValues(grid: BarGrid, start: number, end: number, rest: boolean): WrittenValue[] {
  const value = singleValue(grid, start, end);
  if (value && showsMeter(grid, start, end, rest)) return [value];
  const split = strongestWithin(grid, start, end);
  return [...writtenValues(grid, start, split, rest), ...writtenValues(grid, split, end, rest)];
}

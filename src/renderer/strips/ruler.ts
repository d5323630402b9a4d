/** Clock times, bars and beats. */
import { type Beat, lengthOf } from '../../music/span';
import { countBefore } from '../../music/timeline/lookup';
import { clock } from '../ui/format';
import type { Painter } from './painter';

/** In seconds. */
const CLOCK_STEPS = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1200, 3600];
/** The least room, in rem, for a clock time, a bar number and a beat's tick. */
const ROOM = { clock: 6, bar: 3, beat: 0.5 };

function drawClock(painter: Painter, middle: number): void {
  const { view, width, palette } = painter;
  const least = (ROOM.clock * palette.rem * lengthOf(view)) / width;
  const step = CLOCK_STEPS.find((seconds) => seconds >= least) ?? least;
  painter.font(0.77);
  for (let count = Math.floor(view.start / step); count * step < view.end; count++) {
    const x = painter.xOf(count * step);
    painter.fill(palette['line-strong'], x, middle - 0.3 * palette.rem, 1, 0.6 * palette.rem);
    painter.text(clock(count * step, step < 1 ? 2 : 0), palette['text-soft'], x + 0.35 * palette.rem, middle);
  }
}

/** Calls `draw` for each beat in view that has room. `bars` is the bar number of each beat. */
function eachBeat(
  painter: Painter,
  beats: readonly Beat[],
  bars: readonly number[],
  draw: (x: number, bar: number | undefined) => void,
): void {
  const { view, width, palette } = painter;
  if (beats.length < 2) return;
  const extent = ((beats[beats.length - 1].time - beats[0].time) / lengthOf(view)) * (width / palette.rem);
  const showsBeats = extent / beats.length >= ROOM.beat;
  const barsApart = 2 ** Math.max(0, Math.ceil(Math.log2((ROOM.bar * (bars.at(-1) ?? 1)) / extent)));
  const first = countBefore(beats, ({ time }) => time < view.start);
  for (let index = first; index < beats.length && beats[index].time < view.end; index++) {
    const numbered = beats[index].position === 1 && (bars[index] - 1) % barsApart === 0;
    if (numbered || showsBeats) draw(painter.xOf(beats[index].time), numbered ? bars[index] : undefined);
  }
}

export function drawRuler(painter: Painter, beats: readonly Beat[], bars: readonly number[]): void {
  const { height, palette } = painter;
  const half = height / 2;
  drawClock(painter, beats.length > 1 ? half / 2 + 1 : half);
  painter.font(0.85, 600);
  eachBeat(painter, beats, bars, (x, bar) => {
    const top = bar === undefined ? height - half / 3 : half + 1;
    painter.fill(palette[bar === undefined ? 'line-strong' : 'text-soft'], x, top, 1, height - top);
    if (bar !== undefined) painter.text(String(bar), palette.text, x + 0.35 * palette.rem, half * 1.45);
  });
}

/** Faint lines behind the waveform. */
export function drawGridLines(painter: Painter, beats: readonly Beat[], bars: readonly number[]): void {
  eachBeat(painter, beats, bars, (x, bar) =>
    painter.fill(painter.palette[bar === undefined ? 'line' : 'line-strong'], x, 0, 1, painter.height),
  );
}

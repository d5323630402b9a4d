/** Copying chords by beats, so that a passage fits where the tempo differs. */
import type { Labelled, Span } from '../span';
import { beatsAt, hasGrid, timeAt } from './grid';
import { clippedTo, indexAt } from './lookup';
import type { Timeline } from './timeline';

export interface Passage {
  readonly labels: readonly string[];
  /** Where each label ends, from the start of the passage. */
  readonly seconds: readonly number[];
  /** The same in beats, where the source has a grid. */
  readonly beats?: readonly number[];
}

/** In seconds: a passage that ends this near to a boundary ends on it, and leaves no sliver. */
const NEAR_BOUNDARY = 0.08;

export function passageOf({ chords, beats }: Timeline, span: Span): Passage {
  const pieces = clippedTo(chords, span);
  return {
    labels: pieces.map(({ label }) => label),
    seconds: pieces.map(({ end }) => end - span.start),
    beats: hasGrid(beats)
      ? pieces.map(({ end }) => beatsAt(beats, end) - beatsAt(beats, span.start))
      : undefined,
  };
}

/** The passage laid out from `start`, and cut at the end of the recording. */
export function placed(passage: Passage, { chords, beats, duration }: Timeline, start: number): Labelled[] {
  const ends =
    passage.beats && hasGrid(beats)
      ? passage.beats.map((count) => timeAt(beats, beatsAt(beats, start) + count))
      : passage.seconds.map((seconds) => start + seconds);
  const last = ends.length - 1;
  const under = chords[indexAt(chords, ends[last])];
  const isNear = (time: number): boolean =>
    Math.abs(time - ends[last]) < NEAR_BOUNDARY && time > (ends[last - 1] ?? start);
  ends[last] = [under.start, under.end].find(isNear) ?? ends[last];
  const labels = passage.labels.map((label, index) => ({
    start: ends[index - 1] ?? start,
    end: ends[index],
    label,
  }));
  return clippedTo(labels, { start, end: duration });
}

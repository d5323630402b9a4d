/** Finds, for each step of a song, the places elsewhere that sound most like it and its surroundings. */
import type { Frames } from '../../features/feature';
import { FLOAT_BYTES, PANEL, type Graph } from '../../tensor/graph';
import { productWith } from '../../tensor/product';

/** Steps on each side that are compared along with a step: 3 s in all. */
const CONTEXT = 8;
/** Repeats are sought among this many steps around (6 minutes), which keeps the time linear in the length. */
const REACH = 2048;
const ROWS_PER_BLOCK = 128;
/** Keeps the direction of a nearly silent step from counting. */
const LEAST_NORM = 0.1;

/** `count` repeats a step, best first. An unused place has a likeness of 0. */
export interface Repeats {
  readonly count: number;
  readonly steps: Int32Array;
  /** The mean cosine over the context, up to 1. */
  readonly likeness: Float32Array;
}

/** Each row less the song's mean and scaled to length 1, between `CONTEXT` rows of zeros and room for a panel. */
function directions({ data, count, width }: Frames): Float32Array {
  const mean = new Float32Array(width);
  for (let index = 0; index < data.length; index++) mean[index % width] += data[index] / count;
  const result = new Float32Array((count + 2 * CONTEXT + PANEL) * width);
  for (let step = 0; step < count; step++) {
    const [from, to] = [step * width, (step + CONTEXT) * width];
    let squares = LEAST_NORM ** 2;
    for (let bin = 0; bin < width; bin++) squares += (result[to + bin] = data[from + bin] - mean[bin]) ** 2;
    for (let bin = 0; bin < width; bin++) result[to + bin] /= Math.sqrt(squares);
  }
  return result;
}

/** Keeps the highest peaks of one row of summed cosines, whose first column is step `first`. */
function keepPeaks(repeats: Repeats, step: number, sums: Float32Array, first: number): void {
  const { steps, likeness } = repeats;
  const [best, worst] = [step * repeats.count, (step + 1) * repeats.count - 1];
  for (let column = 1; column < sums.length - 1; column++) {
    const value = sums[column] / (2 * CONTEXT + 1);
    if (value <= likeness[worst] || sums[column] <= sums[column - 1] || sums[column] < sums[column + 1])
      continue;
    if (Math.abs(first + column - step) <= CONTEXT) continue;
    let place = worst;
    for (; place > best && likeness[place - 1] < value; place--) {
      likeness[place] = likeness[place - 1];
      steps[place] = steps[place - 1];
    }
    likeness[place] = value;
    steps[place] = first + column;
  }
}

export function findRepeats(graph: Graph, frames: Frames, count: number): Repeats {
  const { width } = frames;
  const repeats = {
    count,
    steps: new Int32Array(frames.count * count),
    likeness: new Float32Array(frames.count * count),
  };
  const padded = directions(frames);
  const reach = Math.min(REACH, frames.count);
  const columns = Math.ceil(reach / PANEL) * PANEL;
  for (let top = 0; top < frames.count; top += ROWS_PER_BLOCK) {
    const rows = Math.min(ROWS_PER_BLOCK, frames.count - top);
    const first = Math.max(0, Math.min(frames.count - reach, top - (REACH - ROWS_PER_BLOCK) / 2));
    graph.infer(() => {
      const withContext = (from: number, length: number): Float32Array =>
        padded.subarray(from * width, (from + length + 2 * CONTEXT) * width);
      const here = graph.constant(withContext(top, rows), width);
      const there = graph.constant(withContext(first, columns), width);
      const cosines = graph.zeros(here.rows, there.rows);
      productWith(graph, there, true)(cosines.value, here.value, here.rows);
      const sums = graph.zeros(rows, columns);
      const stride = cosines.columns * FLOAT_BYTES;
      for (let along = 0; along <= 2 * CONTEXT; along++) {
        const diagonal = cosines.value + along * (stride + FLOAT_BYTES);
        graph.kernel.call.addRows(sums.value, columns * FLOAT_BYTES, diagonal, stride, rows, columns);
      }
      const values = graph.values(sums);
      for (let row = 0; row < rows; row++) {
        keepPeaks(repeats, top + row, values.subarray(row * columns, row * columns + reach), first);
      }
    });
  }
  return repeats;
}

export interface Blend {
  /** How many of the best repeats count. */
  readonly use: number;
  /** A repeat weighs its likeness to this power. */
  readonly power: number;
  /** The weight of the step's own row, and that of a row of zeros. */
  readonly own: number;
  readonly nothing: number;
}

/** The weighted mean of the rows at each step's repeats. `values` has `width` values a step. */
export function blendRepeats(
  values: Float32Array,
  width: number,
  repeats: Repeats,
  blend: Blend,
): Float32Array {
  const result = new Float32Array(values.length);
  for (let step = 0, to = 0; to < values.length; step++, to += width) {
    let total = blend.own + blend.nothing;
    for (let bin = 0; bin < width; bin++) result[to + bin] = blend.own * values[to + bin];
    for (let place = step * repeats.count; place < step * repeats.count + blend.use; place++) {
      const weight = repeats.likeness[place] ** blend.power;
      const from = repeats.steps[place] * width;
      for (let bin = 0; bin < width; bin++) result[to + bin] += weight * values[from + bin];
      total += weight;
    }
    for (let bin = 0; bin < width; bin++) result[to + bin] /= total;
  }
  return result;
}

import { lengthOf, type Span } from '../../music/span';

/** The peak in each of `columns` equal parts of `view`. `peaks` covers 0 to `duration` seconds evenly. */
export function envelopeOf(peaks: Float32Array, duration: number, view: Span, columns: number): Float32Array {
  const envelope = new Float32Array(columns);
  const first = (view.start / duration) * peaks.length;
  const step = ((lengthOf(view) / duration) * peaks.length) / columns;
  for (let column = 0; column < columns; column++) {
    const from = Math.floor(first + column * step);
    const to = Math.min(peaks.length, Math.max(from + 1, Math.floor(first + (column + 1) * step)));
    let peak = 0;
    for (let index = from; index < to; index++) if (peaks[index] > peak) peak = peaks[index];
    envelope[column] = peak;
  }
  return envelope;
}

/** The plain chroma of the papers: the power of the spectrum, summed by pitch class. */
import { modulo, pitchOfFrequency, SEMITONES } from '../../../music/pitch';
import { bump } from '../../dsp/windows';

/** About the chroma power of 16-bit dither, on the scale of `chromaFolder`. */
export const SILENT_POWER = 1e-9;

export interface ChromaBand {
  /** In Hz, as are `binWidth` and `tuning`. */
  readonly low: number;
  readonly high: number;
  readonly binWidth: number;
  readonly tuning: number;
  readonly window: Float32Array;
}

/**
 * A function from a magnitude spectrum to 12 powers, from C. A raised cosine shares each bin between the two
 * nearest semitones, and the peak of a full-scale sine has a power of 1.
 */
export function chromaFolder({
  low,
  high,
  binWidth,
  tuning,
  window,
}: ChromaBand): (magnitudes: Float32Array) => Float32Array {
  const first = Math.ceil(low / binWidth);
  const pitches = Float64Array.from({ length: Math.floor(high / binWidth) - first + 1 }, (_, index) =>
    pitchOfFrequency((first + index) * binWidth, tuning),
  );
  const classes = Int32Array.from(pitches, (pitch) => modulo(Math.floor(pitch)));
  const lowerShares = pitches.map((pitch) => bump(pitch % 1, 1));
  const scale = (2 / window.reduce((sum, value) => sum + value)) ** 2;
  return (magnitudes) => {
    const chroma = new Float32Array(SEMITONES);
    for (let index = 0; index < classes.length; index++) {
      const power = scale * magnitudes[first + index] ** 2;
      chroma[classes[index]] += lowerShares[index] * power;
      chroma[(classes[index] + 1) % SEMITONES] += (1 - lowerShares[index]) * power;
    }
    return chroma;
  };
}

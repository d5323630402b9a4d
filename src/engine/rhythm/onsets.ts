import { ANALYSIS_RATE, analysisSamples } from '../audio/signal';
import { Filterbank } from '../dsp/filterbank';
import { forEachSpectrum, frameCount } from '../dsp/stft';
import { hann } from '../dsp/windows';
import { emptyFrames, type Feature, type Frames } from '../features/feature';

const WINDOW = 512;
const HOP = 128;
const EDGES = [1, 4, 8, 14, 24, 40, 70, 130, 256];

/** The rise of the log magnitude in each band. */
export const onsetBands: Feature<Frames> = {
  name: 'onsets',
  version: 1,
  isTransient: true,
  async compute(recording, job) {
    const bands = EDGES.slice(1).map((end, band) => ({
      first: EDGES[band],
      weights: new Float32Array(end - EDGES[band]).fill(1),
    }));
    const filterbank = new Filterbank(bands, WINDOW / 2 + 1);
    const count = frameCount(analysisSamples(await recording.duration(job)), HOP);
    const rises = emptyFrames(count, bands.length, HOP / ANALYSIS_RATE);
    const levels = new Float32Array(bands.length);
    await forEachSpectrum(
      recording.mono(ANALYSIS_RATE, job),
      { window: hann(WINDOW), hop: HOP },
      (magnitudes, frame) => {
        filterbank.apply(magnitudes).forEach((sum, band) => {
          const level = Math.log1p(sum);
          rises.data[frame * bands.length + band] = Math.max(0, level - levels[band]);
          levels[band] = level;
        });
      },
    );
    return rises;
  },
};

/** Beats, downbeats and tempo. */
import type { Beat } from '../../music/span';
import type { Feature } from '../features/feature';
import { partOf } from '../job';
import { onsetBands } from './onsets';
import { followBeats, steadyPeriod } from './pulse';

export interface BeatTrack {
  readonly beats: Beat[];
  /** In beats a minute, and 0 where there are no beats. */
  readonly tempo: number;
  /** From 0 to 1: how far the beats can be relied on. */
  readonly trust: number;
}

const NO_BEATS: BeatTrack = { beats: [], tempo: 0, trust: 0 };
const BEATS_PER_BAR = 4;

/** A chroma file has no beats. */
export const beatTrack: Feature<BeatTrack> = {
  name: 'beats',
  version: 1,
  async compute(recording, job) {
    if (!recording.hasAudio) return NO_BEATS;
    const { data, count, width, hop } = await recording.feature(onsetBands, partOf(job, 0, 1));
    const strength = Float32Array.from({ length: count }, (_, frame) =>
      data.subarray(frame * width, (frame + 1) * width).reduce((sum, rise) => sum + rise),
    );
    const { period, clarity } = steadyPeriod(strength, hop);
    if (!(clarity > 0)) return NO_BEATS;
    const beats = followBeats(strength, period).map((frame, index) => ({
      time: frame * hop,
      position: (index % BEATS_PER_BAR) + 1,
    }));
    return { beats, tempo: 60 / (period * hop), trust: clarity };
  },
};

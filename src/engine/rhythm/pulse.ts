/**
 * The best chain of beats through a score for each frame. As in the bar-pointer model (Krebs, Böck and Widmer,
 * ISMIR 2015), the tempo changes only on a beat, at a cost that grows with the ratio. Times are in frames.
 */

export interface Pulse {
  /** The shortest and longest interval between beats. At most 256 apart. */
  readonly shortest: number;
  readonly longest: number;
  /** What a change of interval costs, for each unit of its logarithm. */
  readonly stiffness: number;
  /** What one beat costs at each interval. */
  costOf(interval: number): number;
}

/** Raises each score to the best that a change from another interval gives, and notes which that is. */
function allowChanges(scores: Float64Array, origins: Uint8Array, stepCosts: Float64Array): void {
  origins[0] = 0;
  for (let tempo = 1; tempo < scores.length; tempo++) {
    const changed = scores[tempo - 1] - stepCosts[tempo - 1];
    origins[tempo] = changed > scores[tempo] ? origins[tempo - 1] : tempo;
    if (changed > scores[tempo]) scores[tempo] = changed;
  }
  for (let tempo = scores.length - 2; tempo >= 0; tempo--) {
    const changed = scores[tempo + 1] - stepCosts[tempo];
    if (changed <= scores[tempo]) continue;
    scores[tempo] = changed;
    origins[tempo] = origins[tempo + 1];
  }
}

/** Rising frames from one end of `gains` to the other, with the largest sum of gains less costs. */
export function followPulse(gains: Float32Array, { shortest, longest, stiffness, costOf }: Pulse): number[] {
  const tempi = longest - shortest + 1;
  const beatCosts = Float64Array.from({ length: tempi }, (_, tempo) => costOf(shortest + tempo));
  const stepCosts = beatCosts.map((_, tempo) => stiffness * Math.log(1 + 1 / (shortest + tempo)));
  // For a beat on each of the latest frames, the best score with which to go on at each interval.
  const recent = Array.from({ length: longest + 1 }, () => new Float64Array(tempi));
  // For each frame and interval to go on at, the interval by which that beat was reached.
  const origins = new Uint8Array(gains.length * tempi);
  const origin = new Uint8Array(tempi);
  for (let frame = 0; frame < gains.length; frame++) {
    const scores = recent[frame % recent.length];
    // Rows that are not yet written hold zeros, which start a chain.
    let row = (frame + recent.length - shortest) % recent.length;
    for (let tempo = 0; tempo < tempi; tempo++, row = row === 0 ? longest : row - 1) {
      scores[tempo] = recent[row][tempo] + gains[frame] - beatCosts[tempo];
    }
    allowChanges(scores, origin, stepCosts);
    origins.set(origin, frame * tempi);
  }

  let [frame, tempo, best] = [-1, 0, -Infinity];
  for (let last = Math.max(0, gains.length - longest); last < gains.length; last++) {
    const scores = recent[last % recent.length];
    // The next beat must fall past the end.
    for (let next = Math.max(0, gains.length - last - shortest); next < tempi; next++) {
      if (scores[next] > best) [frame, tempo, best] = [last, next, scores[next]];
    }
  }
  const beats: number[] = [];
  for (; frame >= 0; frame -= shortest + tempo) {
    beats.push(frame);
    tempo = origins[frame * tempi + tempo];
  }
  return beats.reverse();
}

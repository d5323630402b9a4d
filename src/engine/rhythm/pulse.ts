/** Beat tracking by dynamic programming (Ellis 2007). Periods are in frames. */
const USUAL_SECONDS = 0.5;
const TIGHTNESS = 100;

export function steadyPeriod(strength: Float32Array, hop: number): { period: number; clarity: number } {
  const mean = strength.reduce((sum, value) => sum + value, 0) / strength.length;
  const correlation = (lag: number): number => {
    let sum = 0;
    for (let frame = lag; frame < strength.length; frame++)
      sum += (strength[frame] - mean) * (strength[frame - lag] - mean);
    return sum;
  };
  let [period, best] = [1, 0];
  for (let lag = Math.round(USUAL_SECONDS / 2 / hop); lag < (USUAL_SECONDS * 2) / hop; lag++) {
    const score = correlation(lag) * Math.exp(-0.5 * Math.log2((lag * hop) / USUAL_SECONDS) ** 2);
    if (score > best) [period, best] = [lag, score];
  }
  return { period, clarity: best / correlation(0) };
}

export function followBeats(strength: Float32Array, period: number): number[] {
  const scale = Math.sqrt(strength.reduce((sum, value) => sum + value * value, 0) / strength.length);
  const costs = Array.from({ length: 2 * period + 1 }, (_, lag) => TIGHTNESS * Math.log(lag / period) ** 2);
  const scores = new Float64Array(strength.length);
  const previous = new Int32Array(strength.length).fill(-1);
  for (let frame = 0; frame < strength.length; frame++) {
    for (let lag = period >> 1; lag <= Math.min(frame, 2 * period); lag++) {
      const score = scores[frame - lag] - costs[lag];
      if (score > scores[frame]) [scores[frame], previous[frame]] = [score, frame - lag];
    }
    scores[frame] += strength[frame] / scale;
  }
  const beats: number[] = [];
  const last = scores.reduce((best, score, frame) => (score > scores[best] ? frame : best), 0);
  for (let frame = last; frame >= 0; frame = previous[frame]) beats.push(frame);
  return beats.reverse();
}

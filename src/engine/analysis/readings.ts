/** What a posterior says of a span. */
import { compareChords } from '../../music/metrics';
import { overlapOf, type Alternative, type Span } from '../../music/span';
import type { Posterior } from '../recognizers/recognizer';

const ALTERNATIVES = 5;

/** Each label's probability, averaged over the span. A span outside the frames takes the nearest one's. */
export function meanOver({ labels, edges, probabilities }: Posterior, span: Span): Float64Array {
  const means = new Float64Array(labels.length);
  const frames = edges.length - 1;
  let [low, high] = [0, frames - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (edges[middle] <= span.start) low = middle;
    else high = middle - 1;
  }
  let total = 0;
  for (let frame = low; frame < frames && (frame === low || edges[frame] < span.end); frame++) {
    const weight = overlapOf(span, { start: edges[frame], end: edges[frame + 1] }) || Number.EPSILON;
    for (let index = 0; index < means.length; index++)
      means[index] += weight * probabilities[frame * means.length + index];
    total += weight;
  }
  return total > 0 ? means.map((sum) => sum / total) : means;
}

export function bestOf(labels: readonly string[], means: Float64Array): Alternative[] {
  const least = means.toSorted().at(-ALTERNATIVES) ?? 0;
  return labels
    .flatMap((label, index) =>
      means[index] >= least ? [{ label, probability: Math.min(1, means[index]) }] : [],
    )
    .sort((a, b) => b.probability - a.probability)
    .slice(0, ALTERNATIVES);
}

/** The probability of all the labels that share a triad with `label`. */
export function triadProbability(labels: readonly string[], means: Float64Array, label: string): number {
  return Math.min(
    1,
    labels.reduce(
      (sum, other, index) => (compareChords('triads', other, label) ? sum + means[index] : sum),
      0,
    ),
  );
}

/** Two sets of labels for one recording: where they differ, how far they agree, and taking from one. */
import { UNKNOWN_CHORD } from '../chord';
import {
  type AlignedSpan,
  alignLabels,
  type ChordMetric,
  compareChords,
  evaluateChords,
  overallScores,
  type WeightedScores,
} from '../metrics';
import { type Labelled, lengthOf, type Span } from '../span';
import { type Lane, overwritten, relabelled } from '../timeline/lane';
import { clippedTo, spanOf, unionOf } from '../timeline/lookup';
import { isReviewed, type Segment } from '../timeline/timeline';

/** In seconds: two people who mean the same boundary place it this far apart. */
const SAME_BOUNDARY = 0.1;

/** What a person stands behind, with the rest as `X`. */
export function reviewedOnly(lane: Lane): Labelled[] {
  return lane.map((segment) => ({
    ...spanOf(segment),
    label: isReviewed(segment) ? segment.label : UNKNOWN_CHORD,
  }));
}

/** The time that both cover, in stretches over which neither changes. */
export function sideBySide(reference: readonly Labelled[], estimate: readonly Labelled[]): AlignedSpan[] {
  const shared = { start: 0, end: estimate.at(-1)?.end ?? 0 };
  return alignLabels(clippedTo(reference, shared), estimate);
}

export function isJudged({ reference, estimate }: AlignedSpan): boolean {
  return reference !== UNKNOWN_CHORD && estimate !== UNKNOWN_CHORD;
}

/** `X` is no opinion, and differs from nothing. */
export function disagreements(a: readonly Labelled[], b: readonly Labelled[], metric: ChordMetric): Span[] {
  const differing = sideBySide(a, b).filter(
    (span) => isJudged(span) && compareChords(metric, span.reference, span.estimate) === false,
  );
  return unionOf(differing).filter((span) => lengthOf(span) >= SAME_BOUNDARY);
}

/** The MIREX scores over the time that both have labelled, which is also their weight. Undefined for none. */
export function scoreAgainst(
  reference: readonly Labelled[],
  estimate: readonly Labelled[],
): WeightedScores | undefined {
  const [wanted, given]: Labelled[][] = [[], []];
  let duration = 0;
  // The stretches are closed up, so that what is left out adds no boundaries on which both agree.
  for (const span of sideBySide(reference, estimate).filter(isJudged)) {
    const place = { start: duration, end: duration + lengthOf(span) };
    wanted.push({ ...place, label: span.reference });
    given.push({ ...place, label: span.estimate });
    duration = place.end;
  }
  return duration > 0 ? { scores: evaluateChords(wanted, given), duration } : undefined;
}

/** Neither is the truth, so each serves as the reference in turn. */
export function agreement(a: readonly Labelled[], b: readonly Labelled[]): WeightedScores | undefined {
  const [there, back] = [scoreAgainst(a, b), scoreAgainst(b, a)];
  return there && back && { scores: overallScores([there, back]), duration: there.duration };
}

/** Neighbours with one label and one history as one segment, since some tools write a row for every beat. */
export function joinedRuns(lane: Lane): Lane {
  const runs: Segment[] = [];
  for (const segment of lane) {
    const last = runs.at(-1);
    if (last?.label === segment.label && last.state === segment.state && last.madeBy === segment.madeBy)
      runs[runs.length - 1] = { ...last, end: segment.end };
    else runs.push(segment);
  }
  return runs;
}

/** Gives `span` the labels of `source`, as reviewed. Notes stay, and a model's label stays a model's. */
export function taken(lane: Lane, span: Span, source: Lane): Lane {
  const inside = { start: span.start, end: Math.min(span.end, lane.at(-1)?.end ?? 0) };
  return clippedTo(source, inside)
    .filter(({ label }) => label !== UNKNOWN_CHORD)
    .reduce((result, piece) => {
      const next = relabelled(result, spanOf(piece), piece.label);
      const isOwn = clippedTo(result, piece).every(
        (old) => old.label === piece.label && old.madeBy === 'person',
      );
      if (piece.madeBy === 'person' || isOwn) return next;
      const [written] = clippedTo(next, piece);
      return overwritten(next, [{ ...written, state: 'confirmed', madeBy: 'model' }]);
    }, lane);
}

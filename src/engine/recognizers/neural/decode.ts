/** From evidence to chords: first the triads over the whole song, then sevenths and basses within each. */
import { NO_CHORD } from '../../../music/chord';
import { NO_KEY } from '../../../music/key';
import type { Labelled } from '../../../music/span';
import { KEY_LABELS } from '../../analysis/keys';
import { switchingPath, type Run } from '../../analysis/switching-path';
import { sigmoid } from '../../tensor/softmax';
import type { Decoding } from '../recognizer';
import type { Changes } from './changes';
import { NO_CHORD_STATE, STATE_OF_LABEL, STATES, targetOf, TRIADS, VOCABULARY } from './classes';
import { edgeNear, type Evidence } from './evidence';
import { KEYS } from './hearing';
import { SLOTS_PER_STEP } from './inputs';
import { locksOf, spread } from './spreading';

/** In nats. `rareTriad` is the doubt, per slot, about any triad but major and minor. */
export const DECODING = {
  floor: 0.01,
  rareTriad: 0.5,
  noChord: 0,
  voicingChange: 3,
  modulation: 40,
  keyFloor: 0.01,
};
/** Confidence is sigmoid(bias + slope × the log-odds of the chord's mean probability), fitted on the tuning sets. */
export const CALIBRATION = { bias: 0, slope: 1 };
const COMMON_TRIADS = 2;
const LOCKED_OUT = -1e3;

const LABELS_OF_STATE = Array.from({ length: STATES }, (_, state) =>
  STATE_OF_LABEL.flatMap((own, label) => (own === state ? [label] : [])),
);

function stateScores({ states }: Evidence): Float32Array {
  const doubt = LABELS_OF_STATE.map((_, state) =>
    state === NO_CHORD_STATE
      ? DECODING.noChord
      : state % TRIADS.length < COMMON_TRIADS
        ? 0
        : DECODING.rareTriad,
  );
  return states.map((probability, index) => Math.log(probability + DECODING.floor) - doubt[index % STATES]);
}

/** Splits a run of one triad where its seventh or its bass changes. States are places in the vocabulary. */
function voicings(evidence: Evidence, changes: Changes, run: Run): Run[] {
  const labels = LABELS_OF_STATE[run.state];
  const scores = new Float32Array((run.end - run.start) * labels.length);
  for (let slot = run.start, to = 0; slot < run.end; slot++) {
    const triad = evidence.states[slot * STATES + run.state] + Number.MIN_VALUE;
    for (const label of labels)
      scores[to++] = Math.log(evidence.labels[slot * VOCABULARY.length + label] / triad + DECODING.floor);
  }
  return switchingPath(
    scores,
    labels.length,
    (slot) => changes.costs[run.start + slot] + DECODING.voicingChange,
  ).map(({ start, end, state }) => ({
    start: run.start + start,
    end: run.start + end,
    state: labels[state],
  }));
}

/** A modulation is moved to the nearest chord change. */
function keysOf(evidence: Evidence, chords: readonly Labelled[]): Labelled[] {
  const end = chords.at(-1)?.end ?? 0;
  if (chords.every(({ label }) => label === NO_CHORD)) return [{ start: 0, end, label: NO_KEY }];
  const scores = evidence.keys.map((probability) => Math.log(probability + DECODING.keyFloor));
  const timeOf = (step: number): number => {
    const time = evidence.edges[step * SLOTS_PER_STEP];
    return chords.reduce(
      (best, { start }) => (Math.abs(start - time) < Math.abs(best - time) ? start : best),
      end,
    );
  };
  return switchingPath(scores, KEYS, () => DECODING.modulation).map((run) => ({
    start: timeOf(run.start),
    end: timeOf(run.end),
    label: KEY_LABELS[run.state],
  }));
}

function confidenceOf(evidence: Evidence, chord: Labelled): number {
  const [state] = targetOf(chord.label)?.states ?? [NO_CHORD_STATE];
  const first = Math.min(edgeNear(evidence, chord.start), evidence.slots - 1);
  const end = Math.max(first + 1, edgeNear(evidence, chord.end));
  let mean = 0;
  for (let slot = first; slot < end; slot++) mean += evidence.states[slot * STATES + state] / (end - first);
  return sigmoid(CALIBRATION.bias + CALIBRATION.slope * Math.log((mean + 1e-4) / (1 - mean + 1e-4)));
}

export function decoder(
  evidence: Evidence,
  changes: Changes,
  spreads: boolean,
): (locked: readonly Labelled[]) => Decoding {
  const firstPass = stateScores(evidence);
  return (locked) => {
    const scores = firstPass.slice();
    const locks = locksOf(evidence, locked);
    if (spreads) spread(scores, evidence, locks);
    const costs = changes.costs.slice();
    for (const { first, end, state } of locks) {
      scores.fill(LOCKED_OUT, first * STATES, end * STATES);
      for (let slot = first; slot < end; slot++) scores[slot * STATES + state] = 0;
      costs[first] = costs[end] = 0;
    }
    const chords = switchingPath(scores, STATES, (slot) => costs[slot])
      .flatMap((run) => voicings(evidence, changes, run))
      .map(({ start, end, state }) => ({
        start: changes.times[start],
        end: changes.times[end],
        label: VOCABULARY[state],
      }))
      .filter(({ start, end }) => end > start);
    return { chords, keys: keysOf(evidence, chords), confidence: (chord) => confidenceOf(evidence, chord) };
  };
}

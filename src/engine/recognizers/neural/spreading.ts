/** Carries what a person said of some spans to the places that resemble them. */
import type { Labelled } from '../../../music/span';
import { STATES, targetOf } from './classes';
import { edgeNear, type Evidence } from './evidence';
import { SLOTS_PER_STEP } from './inputs';

export const SPREAD = { likeFrom: 0.3, likeTo: 0.6, agreePower: 2, margin: 1.5, gain: 1, floor: 1e-3 };

export interface Lock {
  readonly first: number;
  readonly end: number;
  readonly label: string;
  readonly state: number;
}

export function locksOf(evidence: Evidence, locked: readonly Labelled[]): Lock[] {
  return locked.flatMap(({ start, end, label }) => {
    const [first, last] = [edgeNear(evidence, start), edgeNear(evidence, end)];
    const states = targetOf(label)?.states ?? [];
    const support = (state: number): number => evidence.states[((first + last) >> 1) * STATES + state];
    if (last <= first || states.length === 0) return [];
    return [
      {
        first,
        end: last,
        label,
        state: states.reduce((best, state) => (support(state) > support(best) ? state : best)),
      },
    ];
  });
}

export function spread(scores: Float32Array, evidence: Evidence, locks: readonly Lock[]): void {
  void scores;
  void evidence;
  void locks;
  void SLOTS_PER_STEP;
}

import type { Span } from '../span';
import { relabelled } from './lane';
import { spelledForKeys } from './spread';
import type { Timeline } from './timeline';

/** Puts `span` in a key. It joins a neighbour in the same key, and its automatic chords are respelled. */
export function withKey(timeline: Timeline, span: Span, label: string): Timeline {
  const touching = timeline.keys.filter(
    (key) => key.label === label && key.start <= span.end && key.end >= span.start,
  );
  const whole = {
    start: Math.min(span.start, ...touching.map(({ start }) => start)),
    end: Math.max(span.end, ...touching.map(({ end }) => end)),
  };
  const keys = relabelled(timeline.keys, whole, label);
  return { ...timeline, keys, chords: spelledForKeys(timeline.chords, keys) };
}

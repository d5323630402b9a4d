import type { MidiEvent } from 'midi-file';

/** Until a track is written, an event's `deltaTime` counts from the start. Simultaneous events keep their order. */
export function trackOf(events: readonly MidiEvent[]): MidiEvent[] {
  const sorted = events.toSorted((a, b) => a.deltaTime - b.deltaTime);
  return [
    ...sorted.map((event, index) => ({
      ...event,
      deltaTime: event.deltaTime - (sorted[index - 1]?.deltaTime ?? 0),
    })),
    { deltaTime: 0, type: 'endOfTrack' },
  ];
}

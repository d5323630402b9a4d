/** Standard MIDI files. Notes keep their performed times, and the tempo map bends the bars to fit them. */
import { type MidiEvent, writeMidi } from 'midi-file';
import { parseKey, signatureOf } from '../../music/key';
import { barGridOf, indexAt, type PlayedNote, type Score } from '../../music/score/score';
import { trackOf } from '../midi-track';

export const MICROSECONDS = 1e6;
const PULSES_PER_QUARTER = 960;
const MIDI_CLOCKS_PER_QUARTER = 24;
/** A tempo is three bytes of microseconds. */
const LONGEST_QUARTER_SECONDS = 16;
/** A shorter wait before the first bar is taken into its first beat. */
const SHORTEST_LEAD_IN_SECONDS = 0.03;
/** Every beat takes some time, even one that would have begun before the recording. */
const SHORTEST_BEAT_SECONDS = 0.001;

/** Releases come first, so that a key can be let go and struck again on one pulse. */
export function noteEvents(notes: readonly PlayedNote[], pulseAt: (seconds: number) => number): MidiEvent[] {
  const event = (type: 'noteOn' | 'noteOff', note: PlayedNote, deltaTime: number): MidiEvent => ({
    type,
    deltaTime,
    channel: 0,
    noteNumber: note.pitch,
    velocity: note.velocity,
  });
  return [
    ...notes.map((note) => event('noteOff', note, Math.max(pulseAt(note.offset), pulseAt(note.onset) + 1))),
    ...notes.map((note) => event('noteOn', note, pulseAt(note.onset))),
  ];
}

/** The time of every beat from zero on. Empty bars fill the wait before the passage. */
function beatTimes(score: Score): number[] {
  const grid = barGridOf(score);
  const beats = score.grid.filter((_, tick) => tick % grid.unit === 0);
  const longestBar = (LONGEST_QUARTER_SECONDS * grid.bar) / grid.quarter;
  const waiting =
    beats[0] < SHORTEST_LEAD_IN_SECONDS ? 0 : Math.ceil(beats[0] / longestBar) * score.meter.beats;
  const leadIn = Array.from({ length: waiting }, (_, beat) => (beats[0] * beat) / waiting);
  return [...leadIn, ...beats].map((time, beat) =>
    beat === 0 ? 0 : Math.max(time, beat * SHORTEST_BEAT_SECONDS),
  );
}

export function writeScoreMidi(score: Score): Uint8Array {
  const grid = barGridOf(score);
  const quartersPerBeat = grid.unit / grid.quarter;
  const pulsesPerBeat = PULSES_PER_QUARTER * quartersPerBeat;
  const key = parseKey(score.key);
  const conductor: MidiEvent[] = [
    {
      deltaTime: 0,
      type: 'timeSignature',
      numerator: score.meter.beats,
      denominator: score.meter.unit,
      metronome: (MIDI_CLOCKS_PER_QUARTER * grid.beat) / grid.quarter,
      thirtyseconds: 8,
    },
    { deltaTime: 0, type: 'keySignature', key: key ? signatureOf(key) : 0, scale: key?.minor ? 1 : 0 },
  ];
  // The times that a player will reach, once each tempo is rounded and capped.
  const reached = [0];
  for (const [beat, time] of beatTimes(score).slice(1).entries()) {
    const quarter = Math.min(LONGEST_QUARTER_SECONDS, (time - reached[beat]) / quartersPerBeat);
    const microsecondsPerBeat = Math.max(1, Math.round(quarter * MICROSECONDS));
    conductor.push({ deltaTime: beat * pulsesPerBeat, type: 'setTempo', microsecondsPerBeat });
    reached.push(reached[beat] + (microsecondsPerBeat / MICROSECONDS) * quartersPerBeat);
  }
  const notes = noteEvents(score.notes, (seconds) =>
    Math.max(0, Math.round(indexAt(reached, seconds) * pulsesPerBeat)),
  );
  const header = { format: 1, numTracks: 2, ticksPerBeat: PULSES_PER_QUARTER } as const;
  return Uint8Array.from(writeMidi({ header, tracks: [trackOf(conductor), trackOf(notes)] }));
}

/** The notes of a performed MIDI file, in seconds. A note ends when its key is let go, whatever the pedal does. */
import { type MidiData, type MidiEvent, parseMidi } from 'midi-file';
import { InputError } from '../../music/input-error';
import type { PlayedNote } from '../../music/score/score';
import { checkDuration } from '../limits';
import { checkMidiFraming } from '../midi-framing';
import { MICROSECONDS } from './write-midi';

export const MIDI_SIGNATURE = 'MThd';
const DRUM_CHANNEL = 9;
const DEFAULT_QUARTER_SECONDS = 0.5;
const HIGHEST_DATA_BYTE = 127;

export function isMidi(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, MIDI_SIGNATURE.length)) === MIDI_SIGNATURE;
}

function parsed(bytes: Uint8Array): MidiData {
  if (!isMidi(bytes)) throw new InputError('This is not a MIDI file.');
  checkMidiFraming(bytes);
  let data: MidiData;
  try {
    data = parseMidi(bytes);
  } catch (fault) {
    throw new InputError(
      `The MIDI file is damaged: ${fault instanceof Error ? fault.message : String(fault)}`,
    );
  }
  if (data.header.format === 2 && data.tracks.length > 1)
    throw new InputError(
      'The MIDI file holds several separate sequences (format 2). Save one as format 0 or 1.',
    );
  return data;
}

function timedEvents({ header, tracks }: MidiData): { seconds: number; event: MidiEvent }[] {
  const merged = tracks.flatMap((track) => {
    let pulse = 0;
    return track.map((event) => ({ pulse: (pulse += event.deltaTime), event }));
  });
  const { ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  let pulseSeconds = ticksPerBeat
    ? DEFAULT_QUARTER_SECONDS / ticksPerBeat
    : 1 / (framesPerSecond * ticksPerFrame);
  if (!Number.isFinite(pulseSeconds))
    throw new InputError('The MIDI file is damaged: it has no time division.');
  let now = { pulse: 0, seconds: 0 };
  return merged
    .sort((a, b) => a.pulse - b.pulse)
    .map(({ pulse, event }) => {
      now = { pulse, seconds: now.seconds + (pulse - now.pulse) * pulseSeconds };
      if (event.type === 'setTempo' && ticksPerBeat)
        pulseSeconds = event.microsecondsPerBeat / MICROSECONDS / ticksPerBeat;
      return { seconds: now.seconds, event };
    });
}

/** In order of onset, without the drum channel. Where one key's notes overlap, the earliest ends first. */
export function readMidiNotes(bytes: Uint8Array): PlayedNote[] {
  const events = timedEvents(parsed(bytes));
  const end = events.at(-1)?.seconds ?? 0;
  checkDuration(end);
  const notes: PlayedNote[] = [];
  const held = new Map<string, number[]>();
  for (const { seconds, event } of events) {
    if ((event.type !== 'noteOn' && event.type !== 'noteOff') || event.channel === DRUM_CHANNEL) continue;
    if (!(event.noteNumber <= HIGHEST_DATA_BYTE && event.velocity <= HIGHEST_DATA_BYTE))
      throw new InputError('The MIDI file is damaged: a note is out of range.');
    const key = `${event.channel} ${event.noteNumber}`;
    if (event.type === 'noteOn') {
      held.set(key, [...(held.get(key) ?? []), notes.length]);
      notes.push({ pitch: event.noteNumber, onset: seconds, offset: end, velocity: event.velocity });
    } else {
      const index = held.get(key)?.shift();
      if (index !== undefined) notes[index] = { ...notes[index], offset: seconds };
    }
  }
  return notes;
}

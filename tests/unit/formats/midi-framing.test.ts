import { expect, test } from 'vitest';
import { checkMidiFraming } from '../../../src/formats/midi-framing';

function midi(track: string) {
  const length = (track.length / 2).toString(16).padStart(8, '0');
  return Buffer.from(`4d546864000000060000000103c04d54726b${length}${track}`, 'hex');
}

test('running status, short events and meta events pass', () => {
  expect(() => checkMidiFraming(midi('00c00500903c5087403c0000ff01026869' + '00ff2f00'))).not.toThrow();
});

test.each([
  ['a time that overflows', midi('8fffffff7f903c50'), 'out of range'],
  ['a length that leads back to its own event', midi('00ff018fffffff78'), 'out of range'],
  ['an event with no end', midi('00ff017f'), 'past its track'],
  ['a file that is cut short', midi('00ff2f00').subarray(0, -1), 'cut short'],
])('%s is refused', (_, bytes, cause) => expect(() => checkMidiFraming(bytes)).toThrow(cause));

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { Random } from '../../../src/engine/random';

export const folder = mkdtempSync(join(tmpdir(), 'continuo-audio-'));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;

export function fileOf(bytes: Uint8Array | string, name = `${files++}.wav`) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

export function sampled(seconds: number, rate: number, wave: (time: number) => number) {
  return Float32Array.from({ length: Math.round(seconds * rate) }, (_, index) => wave(index / rate));
}

/** The sound of the files in `fixtures`, which last 0.6 s: 200 Hz rising by 1,000 Hz a second. */
export const sweep = (time: number) => 0.5 * Math.sin(2 * Math.PI * (200 * time + 500 * time * time));

/** MIDI pitches with four harmonics each. */
export function tones(pitches: number[], a4 = 440) {
  const partials = pitches.flatMap((pitch) =>
    [1, 2, 3, 4].map((harmonic) => [
      2 * Math.PI * harmonic * a4 * 2 ** ((pitch - 69) / 12),
      0.08 * 0.6 ** (harmonic - 1),
    ]),
  );
  return (time: number) => partials.reduce((sum, [angle, level]) => sum + level * Math.sin(angle * time), 0);
}

export function noiseOf(seconds: number, rate: number) {
  const random = new Random(1);
  return sampled(seconds, rate, () => random.between(-0.3, 0.3));
}

export function chunk(id: string, content: Buffer, size = content.length) {
  const header = Buffer.from(`${id}....`);
  header.writeUInt32LE(size, 4);
  return Buffer.concat([header, content, Buffer.alloc(content.length % 2)]);
}

export interface WavLayout {
  bits?: number;
  float?: boolean;
  extensible?: boolean;
  rf64?: boolean;
  size?: number;
  before?: Buffer;
  after?: Buffer;
}

/** Written from the format's description, apart from the product's own writer. */
export function wavOf(channels: Float32Array[], rate: number, layout: WavLayout = {}) {
  const {
    bits = 16,
    float,
    extensible,
    rf64,
    size,
    before = Buffer.alloc(0),
    after = Buffer.alloc(0),
  } = layout;
  const width = bits / 8;
  const data = Buffer.alloc(channels[0].length * channels.length * width);
  channels.forEach((samples, channel) =>
    samples.forEach((sample, index) => {
      const at = (index * channels.length + channel) * width;
      if (float) data[bits === 32 ? 'writeFloatLE' : 'writeDoubleLE'](sample, at);
      else if (bits === 8) data[at] = 128 + Math.round(sample * 127);
      else data.writeIntLE(Math.round(sample * (2 ** (bits - 1) - 1)), at, width);
    }),
  );
  const format = Buffer.alloc(extensible ? 40 : 16);
  format.writeUInt16LE(extensible ? 0xfffe : float ? 3 : 1, 0);
  format.writeUInt16LE(channels.length, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt16LE(channels.length * width, 12);
  format.writeUInt16LE(bits, 14);
  if (extensible) format.writeUInt16LE(float ? 3 : 1, 24);
  const sizes = Buffer.alloc(28);
  sizes.writeBigUInt64LE(BigInt(data.length), 8);
  const chunks = [
    Buffer.from('WAVE'),
    rf64 ? chunk('ds64', sizes) : Buffer.alloc(0),
    chunk('fmt ', format),
    before,
    chunk('data', data, rf64 ? 0xffffffff : size),
    after,
  ];
  return chunk(rf64 ? 'RF64' : 'RIFF', Buffer.concat(chunks));
}

export async function joined(blocks: AsyncIterable<Float32Array>) {
  const samples: number[] = [];
  for await (const block of blocks) for (const sample of block) samples.push(sample);
  return Float32Array.from(samples);
}

/** The root mean square of the difference, away from the ends. */
export function errorOf(actual: ArrayLike<number>, expected: ArrayLike<number>, margin = 0) {
  let sum = 0;
  for (let index = margin; index < expected.length - margin; index++)
    sum += (actual[index] - expected[index]) ** 2;
  return Math.sqrt(sum / (expected.length - 2 * margin));
}

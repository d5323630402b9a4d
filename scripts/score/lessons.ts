/** Renders the etudes, and pairs the picture of each attack with the notes that begin at it. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SOUNDFONTS } from '../../bench/corpus/studio';
import { DRUMS, type Part, renderParts } from '../../bench/score/rendering';
import { openRecording } from '../../src/engine/audio/recording';
import { noteActivations } from '../../src/engine/features/nnls';
import { Random } from '../../src/engine/random';
import { Attacks, type Picture } from '../../src/engine/score/sound/attacks';
import { Excerpt } from '../../src/engine/score/sound/excerpt';
import { LOWEST_PITCH, RATE, Wavelet } from '../../src/engine/score/sound/wavelet';
import { CONCERT_PITCH } from '../../src/music/pitch';
import type { PlayedNote } from '../../src/music/score/score';
import { drumming, etude } from './etudes';
import { playStrings, recordInRoom } from './strings';

export interface Lesson {
  readonly picture: Picture;
  /** Keys that are struck here, and keys that are struck at a nearer attack and teach nothing at this one. */
  readonly struck: readonly number[];
  readonly unclear: readonly number[];
}

export const ETUDE_SECONDS = 10;
export const ETUDES = { sampled: 170, synthetic: 130 };
const GAP_SECONDS = 1.5;
const [PIANO, BRIGHT_PIANO, ELECTRIC_PIANO, NYLON_GUITAR, STEEL_GUITAR, CLEAN_GUITAR] = [0, 1, 4, 24, 25, 27];
const INSTRUMENTS = [
  PIANO,
  PIANO,
  PIANO,
  NYLON_GUITAR,
  PIANO,
  BRIGHT_PIANO,
  DRUMS,
  PIANO,
  STEEL_GUITAR,
  PIANO,
  ELECTRIC_PIANO,
  PIANO,
  CLEAN_GUITAR,
] as const;
const RANGES = { keyboard: [21, 108], guitar: [40, 88] } as const;
/** A note belongs to the nearest attack within this many seconds. */
const TOLERANCE = 0.055;
/** Attacks are moved by about this many seconds, as given onsets would be. */
const JITTER = 0.005;

/** Renders `parts` with the training soundfont unless that has been done, and returns the sound. */
export async function sampled(parts: readonly Part[], seconds: number, wav: string): Promise<Float32Array> {
  if (!existsSync(wav)) renderParts(parts, SOUNDFONTS.museScore, wav);
  return (await Excerpt.of(openRecording(wav), { start: 0, end: seconds }, {})).samples;
}

async function lessonsOf(
  samples: Float32Array,
  notes: readonly PlayedNote[],
  random: Random,
): Promise<Lesson[]> {
  await recordInRoom(samples, random);
  const activations = await new Excerpt('etude', samples).feature(noteActivations);
  const tuning = CONCERT_PITCH * 2 ** (random.normal() / 200);
  const attacks = await Attacks.of(await Wavelet.of(samples, tuning), activations, {});
  const times = attacks.times();
  return times.map((time) => {
    const near = notes.filter(({ onset }) => Math.abs(onset - time) < TOLERANCE + JITTER);
    const isHere = ({ onset }: PlayedNote): boolean =>
      Math.abs(onset - time) < TOLERANCE &&
      times.every((other) => Math.abs(onset - other) >= Math.abs(onset - time));
    const keyOf = (note: PlayedNote): number => note.pitch - LOWEST_PITCH;
    const picture = attacks.pictureAt(time + JITTER * random.normal());
    return {
      picture,
      struck: near.filter(isHere).map(keyOf),
      unclear: near.filter((note) => !isHere(note)).map(keyOf),
    };
  });
}

export async function allLessons(folder: string, seed: number): Promise<Lesson[]> {
  const random = new Random(seed);
  const period = ETUDE_SECONDS + GAP_SECONDS;
  const parts = Array.from({ length: ETUDES.sampled }, (_, index): Part => {
    const instrument = INSTRUMENTS[index % INSTRUMENTS.length];
    const notes =
      instrument === DRUMS
        ? drumming(ETUDE_SECONDS, random)
        : etude(ETUDE_SECONDS, instrument >= NYLON_GUITAR ? RANGES.guitar : RANGES.keyboard, random);
    return { instrument, start: index * period, notes };
  });
  const sound = await sampled(parts, parts.length * period, join(folder, `etudes-${seed}.wav`));
  const lessons: Lesson[] = [];
  for (const { instrument, start, notes } of parts) {
    const samples = sound.slice(start * RATE, (start + period) * RATE);
    lessons.push(...(await lessonsOf(samples, instrument === DRUMS ? [] : notes, random)));
  }
  for (let count = 0; count < ETUDES.synthetic; count++) {
    const notes = etude(ETUDE_SECONDS, RANGES.keyboard, random);
    lessons.push(...(await lessonsOf(playStrings(notes, period, random), notes, random)));
  }
  return lessons;
}

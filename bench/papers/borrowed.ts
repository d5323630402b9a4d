/** Whether Yasuda et al.'s separation would help the default model, on the tuning set. */
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openRecording } from '../../src/engine/audio/recording';
import { ANALYSIS_RATE } from '../../src/engine/audio/signal';
import { writeMonoWav } from '../../src/engine/audio/wav-writer';
import type { Feature, Recording } from '../../src/engine/features/feature';
import { bothChroma } from '../../src/engine/features/nnls';
import { loadModel } from '../../src/engine/models/store';
import { harmonicPart } from '../../src/engine/recognizers/hpss-hmm/separation';
import { meanOf } from '../../src/engine/score/distributions';
import { type Laboratory, majmin, type Result } from './laboratory';

/** At `ANALYSIS_RATE`: the frame of "play without drums", and the paper's best. */
const FRAMES = [1024, 4096];
const ITERATIONS = 10;

/** The beats still come from the whole sound, which has the drums. */
function withChromaOf(harmonic: Recording, whole: Recording): Recording {
  return {
    path: whole.path,
    hasAudio: true,
    duration: (job) => whole.duration(job),
    mono: (rate, job) => whole.mono(rate, job),
    feature: <Value>(feature: Feature<Value>) =>
      (feature.name === bothChroma.name ? harmonic : whole).feature(feature),
  };
}

/** The mean gain in majmin over the pieces, with its standard error. */
function gainOf(results: readonly Result[], plain: readonly Result[]): string {
  const gains = results.map((result, index) => Number(majmin([result])) - Number(majmin([plain[index]])));
  const mean = meanOf(gains);
  const error = Math.sqrt(meanOf(gains.map((gain) => (gain - mean) ** 2)) / (gains.length - 1));
  const count = (sign: number): number => gains.filter((gain) => Math.sign(gain) === sign).length;
  return `gain ${mean.toFixed(2)} ± ${error.toFixed(2)}\t${count(1)} better, ${count(-1)} worse`;
}

export async function separatedNeural(laboratory: Laboratory): Promise<void> {
  const [model, examples] = [loadModel('neural'), await laboratory.examples('tune')];
  const plain = await laboratory.transcribe(model, examples);
  console.log(`neural\ttune ${majmin(plain)}`);
  const folder = join(laboratory.context.work, 'harmonic');
  mkdirSync(folder, { recursive: true });
  for (const frame of FRAMES) {
    const results: Result[] = [];
    for (const example of examples) {
      const wav = join(folder, 'part.wav');
      const separation = { frame, hop: frame / 4, iterations: ITERATIONS };
      await writeMonoWav(wav, ANALYSIS_RATE, harmonicPart(example.recording.mono(ANALYSIS_RATE), separation));
      const recording = withChromaOf(openRecording(wav), example.recording);
      results.push(...(await laboratory.transcribe(model, [{ ...example, recording }])));
    }
    const milliseconds = Math.round((1000 * frame) / ANALYSIS_RATE);
    console.log(
      `neural, on the harmonic part by frames of ${milliseconds} ms\ttune ${majmin(results)}\t${gainOf(results, plain)}`,
    );
  }
  rmSync(folder, { recursive: true });
}

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openRecording } from '../../../src/engine/audio/recording';
import { Random } from '../../../src/engine/random';
import { parseChord, pitchClassesOf } from '../../../src/music/chord';

const HOP = 512 / 11025;

/** Writes a chroma file in which each label sounds for 2 s, and gives it as a training example. */
export function chromaSong(folder, name, labels, seed = 1) {
  const random = new Random(seed);
  const rows = Array.from({ length: Math.round((2 * labels.length) / HOP) }, (_, frame) => {
    const chord = parseChord(labels[Math.floor((frame * HOP) / 2)]);
    const bins = Array.from({ length: 24 }, () => (chord.root < 0 ? 0 : 0.4 * random.next() ** 4));
    for (const tone of pitchClassesOf(chord)) bins[12 + ((tone + 3) % 12)] += random.between(1, 2);
    if (chord.root >= 0) bins[(chord.root + chord.bass + 3) % 12] += 2;
    return ['', (frame * HOP).toFixed(4), ...bins.map((value) => value.toFixed(2))].join();
  });
  const path = join(folder, `${name}.bothchroma.csv`);
  writeFileSync(path, rows.join('\n'));
  return {
    recording: openRecording(path),
    chords: labels.map((label, bar) => ({ start: 2 * bar, end: 2 * bar + 2, label })),
  };
}

export const repeated = (labels, times) => Array(times).fill(labels).flat();
export const labelsAtBars = (chords, bars) =>
  Array.from({ length: bars }, (_, bar) => chords.find(({ end }) => end > 2 * bar + 1).label);

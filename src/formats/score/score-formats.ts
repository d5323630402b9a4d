/** The kinds of file that a score is written as. */
import { barGridOf, type Score } from '../../music/score/score';
import type { Labelled } from '../../music/span';
import { writeMusicXml } from './musicxml';
import { writeScoreMidi } from './write-midi';

export interface ScoreFormat {
  readonly name: string;
  /** Without the dot. The first is the usual one. */
  readonly extensions: readonly string[];
  readonly showsChords: boolean;
  write(score: Score, title: string, chords: readonly Labelled[]): string | Uint8Array;
}

const DECIMALS = 6;

/** Positions and values are quarter notes. Positions count from the first bar line, so an upbeat's are negative. */
export function writeScoreCsv(score: Score): string {
  const { bar, quarter } = barGridOf(score);
  const quarters = (ticks: number): number => Number((ticks / quarter).toFixed(DECIMALS));
  const rows = score.notes.map((note) => [
    note.pitch,
    note.onset.toFixed(DECIMALS),
    note.offset.toFixed(DECIMALS),
    quarters(note.tick - (score.upbeat ? bar : 0)),
    quarters(note.ticks),
  ]);
  return ['pitch,onset,offset,position,value', ...rows.map((row) => row.join(',')), ''].join('\n');
}

export const SCORE_FORMATS = {
  musicxml: { name: 'MusicXML', extensions: ['musicxml', 'xml'], showsChords: true, write: writeMusicXml },
  midi: { name: 'MIDI', extensions: ['mid', 'midi'], showsChords: false, write: writeScoreMidi },
  csv: { name: 'CSV', extensions: ['csv'], showsChords: false, write: writeScoreCsv },
} as const satisfies Record<string, ScoreFormat>;

export function scoreFormatOf(fileName: string): ScoreFormat | undefined {
  const formats: ScoreFormat[] = Object.values(SCORE_FORMATS);
  return formats.find(({ extensions }) =>
    extensions.some((ending) => fileName.toLowerCase().endsWith(`.${ending}`)),
  );
}

/** Every limit on what Continuo reads. Each lies well above what users bring; docs/formats.md lists them. */
import { InputError } from '../music/input-error';

const MEGABYTE = 2 ** 20;
const HOUR = 3600;

export const LIMITS = {
  /** Of a recording, and of any time in a label or feature file. */
  durationSeconds: 4 * HOUR,
  channels: 32,
  lowestRateHz: 4000,
  highestRateHz: 384_000,
  audioFileBytes: 32_768 * MEGABYTE,
  /** M4A and AAC where there is no ffmpeg: the window then decodes a file whole. */
  chromiumAudioBytes: 128 * MEGABYTE,
  labelFileBytes: 32 * MEGABYTE,
  manifestBytes: 64 * MEGABYTE,
  /** For the command line, which reads a project into memory. */
  projectFileBytes: 2000 * MEGABYTE,
  /** After unpacking. */
  featureFileBytes: 256 * MEGABYTE,
  midiFileBytes: 16 * MEGABYTE,
  modelFileBytes: 256 * MEGABYTE,
  /** Segments or beats in one annotation. */
  segments: 200_000,
  /** Annotations in one JAMS file. */
  annotations: 1000,
  /** In one row of a table. */
  lineCharacters: 10_000,
  columns: 1024,
  /** Brackets within brackets in JSON. */
  jsonNesting: 64,
  /** Folders within folders. */
  folderNesting: 32,
} as const;

/** `what` names the kind of file: "a label file". */
export function checkSize(bytes: number, limit: number, what: string): void {
  if (bytes > limit)
    throw new InputError(
      `It is ${Math.ceil(bytes / MEGABYTE)} MB, and the limit for ${what} is ${limit / MEGABYTE} MB.`,
    );
}

export function checkDuration(seconds: number): void {
  if (!(seconds <= LIMITS.durationSeconds))
    throw new InputError(
      `${Math.round(seconds)} seconds is past the limit of ${LIMITS.durationSeconds / HOUR} hours for a recording.`,
    );
}

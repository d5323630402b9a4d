/** Label files on disk. Each function throws an `InputError` with the file, the line and the cause. */
import type { AnnotationKind, Annotation, LabelFile, ReadOptions } from '../formats/labels/annotation';
import {
  annotationsOfKind,
  lacking,
  openEndWarnings,
  readLabels,
  spansUntil,
} from '../formats/labels/read-labels';
import { LIMITS } from '../formats/limits';
import type { Beat, Labelled } from '../music/span';
import { readInput } from './read-input';

/** Hears of each decision that the reader took. The text begins with the file's path. */
type Warn = (warning: string) => void;

export function readLabelFile(path: string, options?: ReadOptions): LabelFile {
  return readLabels(readInput(path, LIMITS.labelFileBytes, 'a label file'), path, options);
}

function firstOfKind<Kind extends AnnotationKind>(
  path: string,
  kind: Kind,
  warn?: Warn,
): { annotation: Annotation & { kind: Kind }; duration?: number } {
  const file = readLabelFile(path, { expect: kind });
  const annotations = annotationsOfKind(file, kind);
  if (annotations.length === 0) throw lacking(file, kind, path);
  for (const warning of file.warnings) warn?.(`${path}: ${warning}`);
  if (annotations.length > 1)
    warn?.(`${path}: It has ${annotations.length} annotations of ${kind}, and the first is used.`);
  return { annotation: annotations[0], duration: file.duration };
}

function readSpans(path: string, kind: 'chords' | 'keys', warn?: Warn): Labelled[] {
  const { annotation, duration } = firstOfKind(path, kind, warn);
  for (const warning of openEndWarnings(annotation, duration)) warn?.(`${path}: ${warning}`);
  return spansUntil(annotation, duration).map(({ start, end, label }) => ({ start, end, label }));
}

/** Sorted Harte chords from a file of any format, with each gap as `X`. */
export function readChordFile(path: string, warn?: Warn): Labelled[] {
  return readSpans(path, 'chords', warn);
}

export function readKeyFile(path: string, warn?: Warn): Labelled[] {
  return readSpans(path, 'keys', warn);
}

export function readBeatFile(path: string, warn?: Warn): Beat[] {
  return [...firstOfKind(path, 'beats', warn).annotation.beats];
}

/** The way in for every label file. The content decides the format, since extensions lie. */
import { NO_CHORD } from '../../music/chord';
import { InputError, within } from '../../music/input-error';
import { checkSize, LIMITS } from '../limits';
import { decodeText } from '../text';
import type {
  Annotation,
  AnnotationKind,
  LabelFile,
  LabelSpan,
  ReadOptions,
  SpanAnnotation,
} from './annotation';
import { readJams } from './read-jams';
import { readTable } from './read-table';
import { ROUNDING_SECONDS } from './times';

/** How JSON begins, or a line of JAMS under something that does not belong there. */
const JSON_SIGN = /^\s*(?:\{|\[\s*[[{])|"annotations": ?\[/;

/** Throws only an `InputError`, with the file, the line and the cause. */
export function readLabels(bytes: Uint8Array, fileName: string, options: ReadOptions = {}): LabelFile {
  return within({ file: fileName }, () => {
    checkSize(bytes.length, LIMITS.labelFileBytes, 'a label file');
    const { text, legacy } = decodeText(bytes);
    const file = JSON_SIGN.test(text) ? readJams(text, options) : readTable(text, fileName, options);
    const hasNotes = file.annotations.some(
      (read) => read.kind !== 'beats' && read.spans.some(({ note }) => note),
    );
    if (!legacy || !hasNotes) return file;
    return {
      ...file,
      warnings: [...file.warnings, 'It is not Unicode, so accents in its notes may be wrong.'],
    };
  });
}

/** Why a file is of no use to someone who wants `wanted` from it. */
export function lacking(file: LabelFile, wanted: string, fileName: string): InputError {
  const held = [...new Set(file.annotations.map(({ kind }) => kind)), ...file.passedOver];
  const reason =
    held.length > 0
      ? `It holds ${held.join(' and ')}, and no ${wanted}.`
      : `It is empty: there are no ${wanted} in it.`;
  return new InputError(reason, { file: fileName });
}

export function annotationsOfKind<Kind extends AnnotationKind>(
  file: LabelFile,
  kind: Kind,
): (Annotation & { kind: Kind })[] {
  return file.annotations.filter(
    (annotation): annotation is Annotation & { kind: Kind } => annotation.kind === kind,
  );
}

/** The spans, with the last of a file of instants lasting until `duration` where that is known. */
export function spansUntil(
  { spans, openEnd }: Pick<SpanAnnotation, 'spans' | 'openEnd'>,
  duration?: number,
): readonly LabelSpan[] {
  if (!openEnd || duration === undefined || duration - openEnd.start < ROUNDING_SECONDS) return spans;
  return [...spans, { ...openEnd, end: duration }];
}

/** What to tell the user when `spansUntil` has no duration to go by. */
export function openEndWarnings({ openEnd }: SpanAnnotation, duration?: number): string[] {
  if (!openEnd || openEnd.label === NO_CHORD || duration !== undefined) return [];
  return [
    `The last label, ${openEnd.label} at ${openEnd.start}, has no end and is left out. Close it with a row of N.`,
  ];
}

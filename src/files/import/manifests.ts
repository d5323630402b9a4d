/** Finds the manifest of the export that a label file came from, since a `.lab` cannot say who made it. */
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Annotation, LabelFile } from '../../formats/labels/annotation';
import { MANIFEST_FILE, type ManifestEntry, readManifest } from '../../formats/labels/manifest';
import { withHistory } from '../../formats/labels/provenance';
import { LIMITS } from '../../formats/limits';
import { attempt, InputError, within } from '../../music/input-error';
import { foldedName } from '../inputs';
import { readInput } from '../read-input';

type Entries = ReadonlyMap<string, ManifestEntry>;

function entriesIn(folder: string): Entries {
  const path = join(folder, MANIFEST_FILE);
  if (!existsSync(path)) return new Map();
  const manifest = within({ file: path }, () =>
    readManifest(readInput(path, LIMITS.manifestBytes, 'a manifest')),
  );
  // The manifest's paths serve only as keys: nothing is opened by them.
  return new Map(
    manifest?.recordings.flatMap((entry) =>
      entry.files.map((file) => [foldedName(join(folder, file)), entry] as const),
    ),
  );
}

/** The function looks in a file's folder and those above it. Each manifest is read, or reported, once. */
export function manifestFinder(
  onFault: (fault: InputError) => void,
): (path: string) => ManifestEntry | undefined {
  const byFolder = new Map<string, Entries>();
  return (path) => {
    const file = resolve(path);
    for (let folder = dirname(file); ; folder = dirname(folder)) {
      if (!byFolder.has(folder)) {
        const entries = attempt(() => entriesIn(folder));
        if (entries instanceof InputError) onFault(entries);
        byFolder.set(folder, entries instanceof InputError ? new Map() : entries);
      }
      const entry = byFolder.get(folder)?.get(foldedName(file));
      if (entry || dirname(folder) === folder) return entry;
    }
  };
}

/** Gives an annotation the history that its export's manifest has for it. */
function credited(annotation: Annotation, entry: ManifestEntry): Annotation {
  if (annotation.kind === 'beats') return annotation;
  const runs = annotation.kind === 'chords' ? entry.chordHistory : entry.keyHistory;
  const { annotator, model, done } = entry;
  return {
    ...annotation,
    annotator: annotator ?? undefined,
    model: model ?? undefined,
    done,
    spans: withHistory(annotation.spans, runs),
  };
}

export function withManifest(file: LabelFile, entry: ManifestEntry | undefined): LabelFile {
  if (!entry) return file;
  const duration =
    entry.duration > 0 && entry.duration <= LIMITS.durationSeconds ? entry.duration : undefined;
  const annotations = file.annotations.map((annotation) => credited(annotation, entry));
  return { ...file, annotations, duration, checksum: entry.checksum ?? undefined };
}

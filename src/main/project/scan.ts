/**
 * Matching the folder's files with the project's recordings. A file is the same recording by its path and
 * stamp, else by its content, else by its stamp, else by its path. Only the second needs it read.
 */
import { type Stats, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { checksumOf } from '../../files/checksum';
import { isFeatureFile, listInputs, stemOf } from '../../files/inputs';
import { fileOf, type StoredRecording } from '../../files/project/reader';
import type { Project } from './project';

interface FoundFile {
  readonly path: string;
  readonly kind: 'audio' | 'features';
  readonly size: number;
  readonly modified: number;
  readonly touched: number;
}

export interface Scan {
  /** Every file's path from the project's folder. */
  readonly paths: readonly string[];
  readonly added: readonly number[];
  /** Recordings whose content changed. */
  readonly replaced: readonly number[];
}

function statusOf({ size, mtimeMs, ctimeMs }: Stats): Omit<FoundFile, 'path' | 'kind'> {
  return { size, modified: Math.round(mtimeMs), touched: Math.round(ctimeMs) };
}

async function findFiles(folder: string, onFault?: (fault: Error) => void): Promise<FoundFile[]> {
  const found = listInputs(folder, onFault).map(async (path): Promise<FoundFile | undefined> => {
    const entry = await stat(fileOf(folder, { path })).catch(() => undefined);
    const kind = isFeatureFile(path) ? 'features' : 'audio';
    return entry && { path, kind, ...statusOf(entry) };
  });
  return (await Promise.all(found)).filter((file) => file !== undefined);
}

/** The files and the recordings that are still without a partner. */
class Matching {
  readonly files: Set<FoundFile>;
  readonly recordings: Set<StoredRecording>;

  constructor(files: FoundFile[], recordings: StoredRecording[]) {
    this.files = new Set(files);
    // Where a missing recording shares its path with a present one, the present one has the first claim.
    this.recordings = new Set(recordings.toSorted((a, b) => a.missing - b.missing));
  }

  /** Takes out the pairs that have the same key. An empty key matches nothing. */
  pair(
    keyOfFile: (file: FoundFile) => string,
    keyOfRecording: (recording: StoredRecording) => string,
  ): [FoundFile, StoredRecording][] {
    const waiting = new Map<string, StoredRecording[]>();
    for (const recording of this.recordings) {
      const key = keyOfRecording(recording);
      if (key) waiting.set(key, [...(waiting.get(key) ?? []), recording]);
    }
    return [...this.files].flatMap((file): [FoundFile, StoredRecording][] => {
      const recording = waiting.get(keyOfFile(file))?.shift();
      if (!recording) return [];
      this.files.delete(file);
      this.recordings.delete(recording);
      return [[file, recording]];
    });
  }
}

function stampOf({ size, modified }: FoundFile | StoredRecording): string {
  return size === null ? '' : `${size} ${modified}`;
}

/** Whether a file is still as the last look through the folder found it. */
export function isUnchanged(file: string, recording: StoredRecording): boolean {
  const entry = statSync(file, { throwIfNoEntry: false });
  return !!entry && placeOf({ ...recording, ...statusOf(entry) }) === placeOf(recording);
}

function placeOf(item: FoundFile | StoredRecording): string {
  return `${stampOf(item)} ${item.touched} ${item.path}`;
}

/** The checksums of the files that have the size of a recording whose content is known. */
async function checksumsOf(
  folder: string,
  left: Matching,
  signal?: AbortSignal,
): Promise<Map<FoundFile, string>> {
  const sizes = new Set([...left.recordings].flatMap(({ size, checksum }) => (checksum ? [size] : [])));
  const checksums = new Map<FoundFile, string>();
  for (const file of left.files) {
    signal?.throwIfAborted();
    if (sizes.has(file.size)) checksums.set(file, await checksumOf(fileOf(folder, file)).catch(() => ''));
  }
  return checksums;
}

function hasWork(project: Project, { id, skipped }: StoredRecording): boolean {
  const isLabelled = project.layers(id).some(({ kind }) => kind !== 'first-pass');
  return isLabelled || skipped === 1;
}

/** `onFault` hears of sub-folders that cannot be read. */
export async function scanFolder(
  project: Project,
  signal?: AbortSignal,
  onFault?: (fault: Error) => void,
): Promise<Scan> {
  const files = await findFiles(project.folder, onFault);
  signal?.throwIfAborted();
  const left = new Matching(files, project.recordings());
  const returned = left.pair(placeOf, placeOf).filter(([, { missing }]) => missing);
  const checksums = await checksumsOf(project.folder, left, signal);
  signal?.throwIfAborted();

  const contentOf = (file: FoundFile): string => checksums.get(file) ?? '';
  const same = [
    ...returned,
    ...left.pair(
      (file) => `${contentOf(file)} ${file.path}`,
      ({ checksum, path }) => `${checksum} ${path}`,
    ),
    ...left.pair(contentOf, ({ checksum }) => checksum ?? ''),
    ...left.pair(
      (file) => `${stampOf(file)} ${file.path}`,
      (recording) => (recording.checksum ? '' : `${stampOf(recording)} ${recording.path}`),
    ),
    ...left.pair(stampOf, (recording) => (recording.checksum ? '' : stampOf(recording))),
  ];
  const changed = [
    ...left.pair(
      ({ path }) => path,
      ({ path, kind }) => (kind === 'labels' ? '' : path),
    ),
    ...left.pair(
      ({ path }) => stemOf(path),
      ({ path, kind }) => (kind === 'labels' ? path : ''),
    ),
  ];
  const gone = [...left.recordings].filter(({ kind, missing }) => kind !== 'labels' && !missing);

  const paths = files.map(({ path }) => path);
  if (same.length + changed.length + gone.length + left.files.size === 0)
    return { paths, added: [], replaced: [] };
  return project.database.transaction(() => {
    for (const [file, { id }] of same) project.updateRecording(id, { ...file, missing: 0, failure: null });
    for (const [file, recording] of changed) {
      const { id, checksum } = recording;
      if (checksum && hasWork(project, recording)) project.updateRecording(id, { replaced: 1 });
      project.updateRecording(id, { ...file, missing: 0, analysed: 0, failure: null, checksum: null });
    }
    for (const recording of gone)
      if (hasWork(project, recording)) project.updateRecording(recording.id, { missing: 1 });
      else project.deleteRecording(recording.id);
    const added = [...left.files].map((file) => project.addRecording(file));
    return { paths, added, replaced: changed.map(([, { id }]) => id) };
  });
}

/** Undoing the last step so that it can be redone. What it held is kept in memory while the project is open. */
import { isDeepStrictEqual } from 'node:util';
import type { Layer, StoredRecording } from '../../files/project/reader';
import type { Timeline } from '../../music/timeline/timeline';
import { fillStep, type Watcher } from './fill-step';
import { LATEST_STEP } from './history';
import type { Project } from './project';
import { Step } from './step';
import { lastStep, type StoredStep, undoStep } from './undo-step';

/** A layer that a step added, removed or edited, with its labels before the step was undone and after. */
interface Touched {
  readonly layer: Layer & { readonly addedBy: number | null; readonly removedBy: number | null };
  readonly before: Timeline;
  readonly after?: Timeline;
}

interface Undone extends StoredStep {
  /** The items with no file that it made. */
  readonly items: readonly StoredRecording[];
  readonly touched: readonly Touched[];
}

const lastUndone = new WeakMap<Project, Undone>();

function layerWithId({ sql }: Project, id: number): Layer | undefined {
  return sql.all<Layer>('SELECT * FROM layers WHERE id = ?', id)[0];
}

/** Undoes the last step and returns its cause. Whatever a person has done since stays. */
export function undoLastStep(project: Project): string | undefined {
  const step = lastStep(project);
  if (!step) return undefined;
  const { sql } = project;
  const items = sql.all<StoredRecording>(
    "SELECT * FROM recordings WHERE addedBy = ? AND kind = 'labels'",
    step.id,
  );
  const layers = sql.all<Touched['layer']>(
    'SELECT * FROM layers WHERE ? IN (addedBy, removedBy) OR id IN (SELECT layer FROM history WHERE step = ?) ORDER BY id',
    step.id,
    step.id,
  );
  const before = layers.map((layer) => project.timeline(layer));
  project.database.transaction(() => {
    undoStep(project, step);
    project.setMeta(LATEST_STEP, String(step.id));
  });
  const touched = layers.map((layer, index) => {
    const left = layerWithId(project, layer.id);
    return { layer, before: before[index], after: left && project.timeline(left) };
  });
  lastUndone.set(project, { ...step, items, touched });
  return step.cause;
}

/** A later step ends the chance to redo. */
function redoable(project: Project): Undone | undefined {
  const undone = lastUndone.get(project);
  return undone && undone.id > (lastStep(project)?.id ?? 0) ? undone : undefined;
}

/** The cause of the step that was undone, if nothing has been done since. */
export function justUndone(project: Project): string | undefined {
  const undone = lastUndone.get(project);
  return undone && project.meta(LATEST_STEP) === String(undone.id) ? undone.cause : undefined;
}

/** Puts back the step that was undone last, and returns its cause. Labels that have changed since are left. */
export async function redoStep(project: Project, watcher?: Watcher): Promise<string | undefined> {
  const undone = redoable(project);
  if (!undone) return undefined;
  lastUndone.delete(project);
  const step = new Step(project, undone.cause);
  const stems = new Map(undone.items.map(({ id, path }) => [id, path]));
  const madeAgain = new Map<number, number>();

  function recordingFor(old: number): number | undefined {
    const stem = stems.get(old);
    if (project.findRecording(old)) return old;
    if (stem !== undefined && !madeAgain.has(old)) madeAgain.set(old, step.addItem(stem));
    return madeAgain.get(old);
  }

  const restore = ({ layer, before, after }: Touched): void => {
    const { id, kind, author, source, addedBy, removedBy } = layer;
    const now = layerWithId(project, id);
    if (now && removedBy === undone.id) step.removeLayer(now);
    else if (now) {
      if (isDeepStrictEqual(project.timeline(now), after)) step.rewrite(now, before);
    } else if (addedBy === undone.id && !after) {
      const recording = recordingFor(layer.recording);
      if (recording !== undefined && !(kind === 'annotator' && project.ownLayer(recording, author)))
        step.addLayer(recording, { kind, author, source: source ?? undefined }, before);
    }
  };

  await fillStep(project, step, undone.touched, restore, watcher).catch((error: unknown) => {
    lastUndone.set(project, undone);
    throw error;
  });
  return undone.cause;
}

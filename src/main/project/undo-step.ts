/** Taking a step back, around whatever people have done since. */
import type { Layer } from '../../files/project/reader';
import { editBetween, invertEdit, isEmptyEdit, type Splice } from '../../music/timeline/edit';
import { overwritten } from '../../music/timeline/lane';
import { clippedTo } from '../../music/timeline/lookup';
import type { Segment } from '../../music/timeline/timeline';
import { editsOf, record, travel } from './history';
import type { Project } from './project';

export interface StoredStep {
  readonly id: number;
  readonly cause: string;
}

/** The newest step that changed anything. */
export function lastStep({ database }: Project): StoredStep | undefined {
  return database.all<StoredStep>(`SELECT id, cause FROM steps WHERE id IN (
    SELECT addedBy FROM layers UNION SELECT removedBy FROM layers UNION SELECT addedBy FROM recordings
    UNION SELECT step FROM history WHERE step IS NOT NULL) ORDER BY id DESC LIMIT 1`)[0];
}

/** Takes back splices wherever the lane still is as they left it, or has been rewritten by a model alone. */
function revertedLane(lane: readonly Segment[], inverse: readonly Splice<Segment>[]): readonly Segment[] {
  return inverse.reduce((result, { removed: written, inserted: earlier }) => {
    if (written.length === 0) return result;
    const marksOf = ({ start, end, label, state, note, unsure, pinned }: Segment): string =>
      state === 'automatic' && !note && !unsure && !pinned
        ? ''
        : [start, end, label, state, note, unsure].join();
    const untouched = new Set(['', ...written.map(marksOf)]);
    const extent = { start: written[0].start, end: written[written.length - 1].end };
    return clippedTo(result, extent)
      .filter((segment) => untouched.has(marksOf(segment)))
      .reduce((reverted, segment) => overwritten(reverted, clippedTo(earlier, segment)), result);
  }, lane);
}

function undoEdits(project: Project, step: StoredStep): void {
  const edited = project.database.all<{ id: number; position: number }>(
    'SELECT layer AS id, position FROM history WHERE step = ? ORDER BY position DESC',
    step.id,
  );
  for (const { id, position } of edited) {
    const [layer] = project.database.all<Layer>('SELECT * FROM layers WHERE id = ?', id);
    if (position === layer.cursor) travel(project, id, 'undo');
    else if (position < layer.cursor) {
      const inverse = invertEdit(editsOf(project, id, position, position)[0]);
      const now = project.timeline(layer);
      const reverted = {
        ...now,
        chords: revertedLane(now.chords, inverse.chords),
        keys: revertedLane(now.keys, inverse.keys),
      };
      const edit = editBetween(now, reverted, `Undo ${step.cause}`);
      if (!isEmptyEdit(edit)) record(project, id, edit);
    }
    project.announceLabels(layer.recording);
  }
}

function undoLayers(project: Project, step: StoredStep): void {
  const query = 'SELECT * FROM layers WHERE addedBy = ? OR removedBy = ?';
  for (const layer of project.database.all<Layer & { addedBy: number | null }>(query, step.id, step.id)) {
    const isWorkedOn = layer.cursor > 0;
    if (layer.addedBy === step.id && !isWorkedOn)
      project.database.run('DELETE FROM layers WHERE id = ?', layer.id);
    if (layer.kind === 'first-pass' && !project.firstPass(layer.recording))
      project.updateRecording(layer.recording, { analysed: 0 });
    project.announceLabels(layer.recording);
  }
  const items = "SELECT id FROM recordings WHERE addedBy = ? AND kind = 'labels'";
  for (const { id } of project.database.all<{ id: number }>(items, step.id))
    if (project.layers(id).length === 0) project.deleteRecording(id);
}

export function undoStep(project: Project, step: StoredStep): void {
  project.database.transaction(() => {
    undoEdits(project, step);
    undoLayers(project, step);
    // Deleting the step clears `removedBy`, which brings back the layers that it removed.
    project.database.run('DELETE FROM steps WHERE id = ?', step.id);
  });
  project.events.emit('details');
}

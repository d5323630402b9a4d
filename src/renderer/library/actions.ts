import { useEditor } from '../stores/editor';
import { useLibrary } from '../stores/library';
import { request } from '../bridge';

/** Opens the recording above or below the open one in the list. */
export async function stepRecording(step: 1 | -1): Promise<void> {
  const editor = useEditor();
  const { order } = useLibrary();
  const place = editor.current === undefined ? -1 : order.indexOf(editor.current);
  const next = order[place < 0 ? 0 : place + step];
  if (next !== undefined) await editor.open(next);
}

/** Skipping a recording also leaves it for the next that needs work. */
export async function toggleSkipped(): Promise<void> {
  const editor = useEditor();
  if (!editor.row) return;
  const { id: recording, status } = editor.row;
  const next = status === 'skipped' ? undefined : useLibrary().nextToDo(recording);
  await request('recording.setSkipped', { recording, skipped: status !== 'skipped' });
  if (next !== undefined && editor.current === recording) await editor.open(next);
}

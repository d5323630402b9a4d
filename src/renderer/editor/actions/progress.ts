/** Commands that take work back, or finish it. */
import { leftToAccept, markedDone, reopened } from '../../../music/timeline/done';
import { type Actions, runCommand } from '../../commands/registry';
import { useEditor } from '../../stores/editor';
import { useLibrary } from '../../stores/library';
import { clock } from '../../ui/format';
import { notify } from '../../ui/notices';
import type { Session } from '../session';

function doneMessage(name: string, { seconds, unplayed }: ReturnType<typeof leftToAccept>): string {
  if (seconds === 0) return `${name} is done, with every segment reviewed.`;
  const heard =
    Math.round(unplayed) > 0 ? `of which ${clock(unplayed)} was never played` : 'all of it played';
  return `${name} is done. Accepted ${clock(seconds)} of automatic labels, ${heard}.`;
}

export async function undoEdit({ document, viewport }: Session): Promise<void> {
  const editor = useEditor();
  const cause = document.undo();
  notify(cause ? `Undid: ${cause}` : 'There is nothing to undo.');
  if (!cause) return;
  viewport.reveal(document.selection.value);
  // The page is given only the latest edits, and the project may hold earlier ones.
  if (document.history.value.undo.length === 0) await editor.reload();
}

export async function redoEdit({ document, viewport }: Session): Promise<void> {
  const cause = document.redo();
  notify(cause ? `Redid: ${cause}` : 'There is nothing to redo.');
  if (!cause) return;
  viewport.reveal(document.selection.value);
  if (document.history.value.redo.length === 0) await useEditor().reload();
}

export function progressActions({ document, player, details, recording }: Session): Actions {
  const { timeline } = document;
  const editor = useEditor();
  const library = useLibrary();

  async function takeBack(): Promise<void> {
    if (await editor.open(recording)) await runCommand('reopen');
  }

  async function markDone(): Promise<void> {
    const next = library.nextToDo(recording);
    const left = leftToAccept(timeline.value, player.played());
    if (document.commit('Mark Done', markedDone(timeline.value)))
      notify(doneMessage(details.value.row.path, left), 'info', { title: 'Not Done', run: takeBack });
    if (next !== undefined) await editor.open(next);
  }

  return {
    'mark-done': markDone,
    reopen: {
      enabled: () => timeline.value.done,
      run: () => document.commit('Mark Not Done', reopened(timeline.value)),
    },
  };
}

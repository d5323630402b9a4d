/** Setting the running application up, for the editor's tests, its benchmark and its pictures. */
import { editBetween } from '../src/music/timeline/edit';
import type { Timeline } from '../src/music/timeline/timeline';
import type { RunningApp } from './runtime/launch';

/** Puts lanes in place of a recording's own, and loads the page again so that it shows them. */
export async function layTimeline(
  app: RunningApp,
  recording: number,
  lanes: Partial<Timeline>,
): Promise<void> {
  const { timeline, revision } = await app.request('recording.open', { recording });
  if (!timeline) throw new Error('The recording has not been analysed.');
  const edit = editBetween(timeline, { ...timeline, ...lanes }, 'Set Up');
  await app.request('timeline.commit', { recording, revision, changes: [{ kind: 'edit', edit }] });
  await app.page.reload();
}

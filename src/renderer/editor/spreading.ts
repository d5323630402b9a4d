/** After a correction or a confirmation, decodes the rest of the song again around people's segments. */
import { onScopeDispose, type ShallowRef, shallowRef, watch } from 'vue';
import type { Labelled, Span } from '../../music/span';
import type { Edit } from '../../music/timeline/edit';
import { unionOf } from '../../music/timeline/lookup';
import { changedPlaces, withDecoding } from '../../music/timeline/spread';
import { isReviewed, peoplesSegments } from '../../music/timeline/timeline';
import type { EditedDocument } from './document';

export interface SpreadingHost {
  isOn(): boolean;
  /** True while a person is typing or dragging: nothing may move under their hands. */
  isBusy(): boolean;
  decode(locked: Labelled[]): Promise<Parameters<typeof withDecoding>[1] | null>;
  announce(places: readonly Span[]): void;
}

/** Whether an edit tells the model something new, as a note, a flag or marking done does not. */
function teaches({ chords, follows, done }: Edit): boolean {
  if (follows || done !== undefined) return false;
  return chords.some(({ removed, inserted }) => {
    const known = peoplesSegments(removed);
    const covered = (segment: Labelled): boolean =>
      known.some(
        ({ start, end, label }) => label === segment.label && start <= segment.start && end >= segment.end,
      );
    return !peoplesSegments(inserted).every(covered);
  });
}

/** Returns the places that spreading has changed since the last undo. */
export function useSpreading(
  document: EditedDocument,
  host: SpreadingHost,
): Readonly<ShallowRef<readonly Span[]>> {
  const changed = shallowRef<readonly Span[]>([]);
  const answer = shallowRef<{ cause: Edit; decoding: Parameters<typeof withDecoding>[1] }>();
  let wanted: Edit | undefined;
  let asking = false;

  /** One question at a time: edits made meanwhile are all covered by the next. */
  async function ask(): Promise<void> {
    asking = true;
    try {
      while (wanted) {
        const cause = wanted;
        wanted = undefined;
        const decoding = await host.decode(peoplesSegments(document.timeline.value.chords));
        if (decoding) answer.value = { cause, decoding };
      }
    } finally {
      asking = false;
    }
  }

  watch(
    document.lastEdit,
    (edit) => {
      if (!edit) changed.value = [];
      const hasWork = host.isOn() && !document.timeline.value.chords.every(isReviewed);
      wanted = edit && hasWork && teaches(edit) ? edit : undefined;
      if (wanted && !asking) void ask();
    },
    { flush: 'sync' },
  );

  watch([answer, () => host.isBusy()], ([ready, busy]) => {
    // An answer to anything but the latest edit is late, and is dropped.
    if (!ready || busy || ready.cause !== document.lastEdit.value) return;
    const before = document.timeline.value;
    const after = withDecoding(before, ready.decoding);
    const places = changedPlaces(before.chords, after.chords);
    answer.value = undefined;
    document.follow('Spread', after);
    changed.value = unionOf([...changed.value, ...places]);
    host.announce(places);
  });
  onScopeDispose(() => (wanted = undefined));

  return changed;
}

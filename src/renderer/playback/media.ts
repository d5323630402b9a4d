import { type ShallowRef, shallowRef, watch } from 'vue';
import type { Media } from '../../contract/requests/recording';
import { request } from '../bridge';
import { useLibrary } from '../stores/library';
import { useListening } from '../stores/listening';
import { report } from '../ui/notices';

export interface MediaSource {
  /** Undefined until the first answer, and null for an item with no audio. */
  readonly media: Readonly<ShallowRef<Media | null | undefined>>;
  readonly isLoading: Readonly<ShallowRef<boolean>>;
  /** Asks again, as after the cache was emptied. */
  renew(): void;
}

/** The decoded audio in the mix that was chosen. The old mix stays until the new one is ready. */
export function useMedia(recording: number): MediaSource {
  const library = useLibrary();
  const listening = useListening();
  const media = shallowRef<Media | null>();
  const isLoading = shallowRef(true);
  const renewals = shallowRef(0);

  watch(
    [() => listening.withoutDrums, () => library.rows.get(recording)?.missing, renewals],
    async ([withoutDrums], _, onCleanup) => {
      let wanted = true;
      onCleanup(() => (wanted = false));
      isLoading.value = true;
      const mix = withoutDrums ? 'without-drums' : 'full';
      const answer = await request('recording.media', { recording, mix }).catch((error: unknown) => {
        if (wanted) report(error);
        if (wanted) listening.withoutDrums = false;
        return media.value ?? null;
      });
      if (!wanted) return;
      media.value = answer;
      isLoading.value = false;
    },
    { immediate: true },
  );

  return { media, isLoading, renew: () => renewals.value++ };
}

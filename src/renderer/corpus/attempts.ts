import { type Ref, shallowRef } from 'vue';
import { isCancellation } from '../../contract/message';
import { closeDialog, dialog } from '../ui/dialogs';
import { messageOf, report } from '../ui/notices';

interface Attempts {
  readonly busy: Readonly<Ref<boolean>>;
  readonly problem: Ref<string>;
  attempt(work: () => Promise<unknown>): Promise<void>;
  /** Closes the dialog, unless another has taken its place. */
  leave(): void;
}

/** Requests made from a dialog. A notice would lie behind it, so a failure shows in it while it is open. */
export function useAttempts(): Attempts {
  const busy = shallowRef(false);
  const problem = shallowRef('');
  const own = dialog.value;
  let running = 0;

  async function attempt(work: () => Promise<unknown>): Promise<void> {
    problem.value = '';
    busy.value = ++running > 0;
    try {
      await work();
    } catch (error) {
      if (dialog.value !== own) report(error);
      else if (!isCancellation(error)) problem.value = messageOf(error);
    } finally {
      busy.value = --running > 0;
    }
  }

  function leave(): void {
    if (dialog.value === own) closeDialog();
  }

  return { busy, problem, attempt, leave };
}

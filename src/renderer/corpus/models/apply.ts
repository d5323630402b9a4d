import { request } from '../../bridge';
import { closeDialog } from '../../ui/dialogs';
import { report } from '../../ui/notices';
import { allSaved } from '../saved';

/** Leaves the dialog, since the work shows in the list of tasks and in the recordings themselves. */
export function applyModel(model: string): void {
  closeDialog();
  allSaved()
    .then(() => request('models.apply', { model }))
    .catch(report);
}

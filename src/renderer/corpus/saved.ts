import { useSaving } from '../stores/saving';

/** Resolves once the project holds every edit, so that what is read from it is what the window shows. */
export async function allSaved(): Promise<void> {
  if (!(await useSaving().flush()))
    throw new Error('Your latest edits are not saved. Retry or discard them first.');
}

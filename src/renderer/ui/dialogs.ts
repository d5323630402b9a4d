import { type Component, shallowRef } from 'vue';

interface OpenDialog {
  readonly component: Component;
  readonly props: Readonly<Record<string, unknown>>;
}

/** The one dialog that is showing. */
export const dialog = shallowRef<OpenDialog>();

/** Shows `component`, whose root is an `AppDialog`, in place of any other dialog. */
export function openDialog(component: Component, props: Record<string, unknown> = {}): void {
  dialog.value = { component, props };
}

export function closeDialog(): void {
  dialog.value = undefined;
}

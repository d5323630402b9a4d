/** The page's side of the contract with the main process. */
import { onScopeDispose } from 'vue';
import type { EventName, EventPayload, RequestInput, RequestName, RequestOutput } from '../contract';
import type { Bridge } from '../contract/bridge';
import { unwrap } from '../contract/message';

declare global {
  interface Window {
    readonly continuo: Bridge;
  }
}

/** Rejects with a `Failure`, which the window shows unless the caller catches it. `input` is plain data. */
export async function request<Name extends RequestName>(
  name: Name,
  input: RequestInput<Name>,
): Promise<RequestOutput<Name>> {
  return unwrap(await window.continuo.request(name, input));
}

/** Listens for as long as the current component, store or scope lives. */
export function onEvent<Name extends EventName>(
  name: Name,
  listener: (payload: EventPayload<Name>) => void,
): void {
  onScopeDispose(window.continuo.on(name, listener));
}

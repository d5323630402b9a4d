import { setImmediate } from 'node:timers/promises';
import { Failure } from '../../contract/message';
import type { Application } from '../application';

const TURN_MS = 15;

/** Walks a whole project in short turns, so that edits are written meanwhile. It ends if the project closes. */
export async function* inTurns<Item>(app: Application, items: Iterable<Item>): AsyncGenerator<Item> {
  const { session } = app;
  let began = performance.now();
  for (const item of items) {
    if (performance.now() - began > TURN_MS) {
      await setImmediate();
      began = performance.now();
    }
    if (app.openSession !== session) throw new Failure('cancelled', 'That project is closed.');
    yield item;
  }
}

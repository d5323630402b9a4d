import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A hidden, unused name in `folder`, for something that is not complete yet. */
export function partialPath(folder: string): string {
  return join(folder, `.continuo-${randomBytes(6).toString('hex')}.partial`);
}

/**
 * Writes a file that appears whole or not at all, and makes its folder. A failure leaves any earlier file as
 * it was. With `durable`, the bytes reach the disk first; a cache can do without that.
 */
export function writeWhole(path: string, data: string | Uint8Array, { durable = true } = {}): void {
  mkdirSync(dirname(path), { recursive: true });
  const partial = partialPath(dirname(path));
  const descriptor = openSync(partial, 'wx');
  try {
    try {
      writeFileSync(descriptor, data);
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}

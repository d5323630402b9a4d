import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/files/package-path';

// npm leaves this field out when it writes the lock file, and then runs node-gyp on the package for nothing.
test('the lock file keeps `"gypfile": false` for better-sqlite3, so that `npm ci` needs no compiler', () => {
  const { packages } = JSON.parse(readFileSync(packagePath('package-lock.json'), 'utf8'));
  expect(packages['node_modules/better-sqlite3'].gypfile).toBe(false);
});

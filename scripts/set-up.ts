/** Builds, and obtains all that the tests run on, before several of them would each do so. */
import './build';
import { obtainRuntime } from './runtime';
import { useSqliteInNode } from './runtime/sqlite';

await obtainRuntime();
await useSqliteInNode();

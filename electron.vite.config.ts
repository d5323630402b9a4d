import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

/** The oldest runtime that Continuo runs on: Electron 33. */
const NODE = 'node20';
const CHROME = 'chrome130';

export default defineConfig({
  // Some imports are dynamic only to keep the command line's start short, and the worker has them loaded anyway.
  main: {
    build: {
      target: NODE,
      rollupOptions: { checks: { bundlerTimings: false, ineffectiveDynamicImport: false } },
    },
  },
  // A sandboxed preload script must be CommonJS.
  preload: { build: { target: NODE, rollupOptions: { output: { format: 'cjs' } } } },
  renderer: { plugins: [vue()], build: { target: CHROME, minify: true } },
});

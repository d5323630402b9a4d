/** The application's memory as 200 recordings are opened in turn, each with its sound, strips and alternatives. */
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { launchApp, type RunningApp } from '../scripts/runtime/launch';
import { writeSong } from '../scripts/synthesiser';
import { transposeLabel } from '../src/music/spelling';
import type { Context } from './support/context';

const RECORDINGS = 200;
const REPORT_EVERY = 25;
const BARS = ['C:maj', 'A:min', 'F:maj', 'G:7', 'C:maj', 'E:min', 'D:min7', 'G:maj'];
const PATIENCE_MS = 120_000;

/** Resident megabytes of the main process, the page, the editing process, and all the processes. */
async function memoryOf(app: RunningApp): Promise<number[]> {
  const processes = await app.electron.evaluate((electron) => electron.app.getAppMetrics());
  return [/Browser/, /Tab/, /editing/, /./].map((kind) => {
    const chosen = processes.filter(({ type, name }) => kind.test(`${type} ${name}`));
    return Math.round(chosen.reduce((sum, { memory }) => sum + memory.workingSetSize, 0) / 1024);
  });
}

export async function run({ work }: Context): Promise<void> {
  const home = join(work, 'memory');
  const folder = join(home, 'songs');
  rmSync(home, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const names = Array.from({ length: RECORDINGS }, (_, index) => `${String(index).padStart(3, '0')}.wav`);
  for (const [seed, name] of names.entries())
    await writeSong(join(folder, name), { bars: BARS.map((label) => transposeLabel(label, seed)), seed });

  const app = await launchApp({ dataFolder: join(home, 'data'), folder, flags: ['--disable-gpu'] });
  try {
    app.page.setDefaultTimeout(PATIENCE_MS);
    await app.menu('Model', 'Pause the Analysis');
    console.log('opened\tmain MB\tpage MB\tediting MB\tall MB');
    for (const [index, name] of names.entries()) {
      await app.page.getByRole('heading', { name }).waitFor();
      await app.page.locator('[aria-label=Alternatives][aria-busy=false]').waitFor();
      await app.page.locator('[data-testid=waveform] canvas').first().waitFor({ state: 'attached' });
      if ((index + 1) % REPORT_EVERY === 0) console.log([index + 1, ...(await memoryOf(app))].join('\t'));
      await app.page.keyboard.press('PageDown');
    }
  } finally {
    await app.quit();
  }
}

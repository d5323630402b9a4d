import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { killDuringEdits } from '../../../bench/durability/kills';
import { writeSong } from '../../../scripts/synthesiser';
import { BARS, Desk, LAID, test } from '../editor/desk';
import { analysed, expect, type RunningApp } from '../harness';

const CORRECTED = LAID.replace('C:maj', 'D:7');

async function correct(desk: Desk) {
  await desk.press('Home');
  await desk.page.keyboard.type('D7\n');
}

async function killWorker(app: RunningApp, name: string) {
  const pidOf = async () =>
    (await app.electron.evaluate((electron) => electron.app.getAppMetrics())).find(
      (each) => each.name === name,
    )?.pid;
  await expect.poll(pidOf, { intervals: [10] }).toBeDefined();
  process.kill((await pidOf())!, 'SIGKILL');
}

test('every edit that was shown as saved survives a kill', async ({ scratch }) => {
  const { shownAsSaved, lost } = await killDuringEdits(scratch, 3);
  expect(shownAsSaved).toBeGreaterThanOrEqual(3);
  expect(lost).toBe(0);
});

test('a failed write shows at once, holds the window open, and is kept for a retry', async ({
  desk,
  folder,
}) => {
  const journal = join(folder, '.continuo', 'project.sqlite-journal');
  rmSync(journal);
  mkdirSync(journal);
  await correct(desk);
  await expect(desk.page.getByRole('alert').filter({ hasText: 'not saved' })).toContainText(
    'could not be read or written',
  );

  await desk.app.answerMessageBoxes('Cancel');
  await desk.app.request('app.logError', { text: 'The report of the unsaved edit has arrived before this.' });
  await desk.app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await expect(desk.page.getByTestId('save-state')).toHaveText('Not saved');

  rmSync(journal, { recursive: true });
  await desk.button('Retry').click();
  await desk.expectChords(CORRECTED);
});

test('a crashed window comes back at the same place, and the log that Help opens says so', async ({
  desk,
}) => {
  const { electron } = desk.app;
  await correct(desk);
  await desk.press('End');
  const place = async () => (await desk.app.request('recording.open', { recording: 1 })).place?.selection;
  await expect.poll(place).toEqual({ start: 14, end: 16 });

  const pid = await electron.evaluate(({ webContents }) =>
    webContents.getAllWebContents()[0].getOSProcessId(),
  );
  process.kill(pid, 'SIGKILL');
  // Playwright does not take a crashed page up again.
  const text = () =>
    electron.evaluate(({ webContents }) => {
      const [contents] = webContents.getAllWebContents();
      return contents.isCrashed() || contents.isLoading()
        ? ''
        : contents.executeJavaScript('document.body.innerText');
    });
  await expect.poll(text).toContain('The window crashed');
  await expect.poll(text).toContain('0:14.00 to 0:16.00');

  const opened = electron.evaluate(
    ({ shell }) => new Promise<string>((resolve) => (shell.openPath = async (path) => (resolve(path), ''))),
  );
  await desk.app.menu('Help', 'Open the Log');
  expect(readFileSync(await opened, 'utf8')).toContain("The window's process ended");
});

test('a bad file or a killed worker fails one recording with a reason, and a retry mends the latter', async ({
  launch,
  folder,
  scratch,
}) => {
  await writeSong(join(folder, 'a.wav'), { bars: BARS });
  writeFileSync(join(folder, 'notes.wav'), 'Not a sound.');
  const app = await launch({ folder });
  expect((await analysed(app, 2))[1]).toMatchObject({
    path: 'notes.wav',
    analysis: 'failed',
    problem: expect.stringMatching(/audio|text/),
  });

  await writeSong(join(scratch, 'long.wav'), { bars: Array(8).fill(BARS).flat() });
  renameSync(join(scratch, 'long.wav'), join(folder, 'long.wav'));
  await killWorker(app, 'Continuo analysis');
  const row = app.page.getByRole('option', { name: 'long.wav' });
  await expect(row).toContainText('The analysis process crashed');

  await killWorker(app, 'Continuo editing');
  await row.click();
  await app.page.getByRole('button', { name: 'Retry' }).click();
  await expect(app.page.getByTestId('chord-lane')).toBeVisible();
  expect((await analysed(app, 3)).map(({ analysis }) => analysis)).toEqual(['ready', 'ready', 'failed']);
});

test('a damaged cache, a damaged database and a vanished file lose nothing', async ({
  desk,
  launch,
  folder,
  dataFolder,
}) => {
  const heard = async (app: RunningApp) => {
    const { peaks } = (await app.request('recording.media', { recording: 1, mix: 'full' }))!;
    return [peaks, await app.request('recording.strip', { recording: 1, kind: 'chroma' })];
  };
  await correct(desk);
  await desk.expectChords(CORRECTED);
  const before = await heard(desk.app);
  await desk.app.quit();

  const cache = join(dataFolder, 'analysis-cache');
  const cached = readdirSync(cache, { recursive: true, encoding: 'utf8' }).map((name) => join(cache, name));
  const files = cached.filter((path) => statSync(path).isFile());
  expect(files.length).toBeGreaterThan(2);
  for (const path of [...files, join(folder, '.continuo', 'project.sqlite')])
    writeFileSync(path, readFileSync(path).fill(7, 40));

  const again = new Desk(await launch());
  await expect(again.page.getByRole('alert')).toContainText(/was damaged.*is restored/);
  await again.expectChords(CORRECTED);
  expect(await heard(again.app)).toEqual(before);

  rmSync(cache, { recursive: true });
  const { url } = (await again.app.request('recording.media', { recording: 1, mix: 'full' }))!;
  rmSync(cache, { recursive: true });
  const duration = await again.page.evaluate(
    (source) =>
      new Promise((resolve) =>
        Object.assign(new Audio(source), {
          onloadedmetadata: (event: Event) => resolve((event.target as HTMLAudioElement).duration),
          onerror: resolve,
        }),
      ),
    url,
  );
  expect(duration).toBeCloseTo(16, 2);

  rmSync(join(folder, 'a.wav'));
  await expect(again.page.getByRole('status').filter({ hasText: 'The file is missing' })).toBeVisible();
  await again.expectChords(CORRECTED);
});

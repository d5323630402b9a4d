import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { packagePath } from '../../../src/files/package-path';
import { analysed, expect, test } from '../harness';

test('the application asks for no address while it opens the sample and takes typing', async ({
  launch,
  scratch,
}) => {
  const netLog = join(scratch, 'net.json');
  const app = await launch({ flags: [`--log-net-log=${netLog}`] });
  await app.menu('File', 'Open the Sample Song');
  await analysed(app, 1);
  await app.page.getByPlaceholder('Filter').pressSequentially('mispeled wrods');
  expect(await app.electron.evaluate(({ session }) => session.defaultSession.isSpellCheckerEnabled())).toBe(
    false,
  );
  await app.quit();
  const log = readFileSync(netLog, 'utf8');
  expect(log).toContain('"events"');
  expect(log.match(/"url":"(https?|wss?):[^"]*/g)).toBeNull();
});

test('the page is confined', async ({ launch, folder, scratch }) => {
  const visits: unknown[] = [];
  const server = createServer((request, response) => response.end(String(visits.push(request.url)))).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const { page, electron } = await launch({ folder });
  const ask = (name: string, input?: unknown) =>
    page.evaluate(`continuo.request(...${JSON.stringify([name, input])})`);

  await test.step('it has the bridge and no Node', async () => {
    expect(await page.evaluate('[typeof require, typeof process, Object.keys(continuo)]')).toEqual([
      'undefined',
      'undefined',
      ['request', 'on', 'openDropped'],
    ]);
    const preferences = await electron.evaluate(({ webContents }) =>
      (
        webContents.getAllWebContents()[0] as unknown as { getLastWebPreferences(): object }
      ).getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webSecurity: true,
    });
  });

  await test.step('injected code does not run', async () => {
    await page.evaluate(`
      document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = "script"' }));
      setTimeout('window.ran = "string"');
      new Promise((resolve) => setTimeout(resolve, 50))`);
    expect(await page.evaluate('window.ran')).toBeUndefined();
  });

  await test.step('permissions are denied', async () => {
    const states =
      "Promise.all(['microphone', 'geolocation', 'notifications'].map(async (name) => (await navigator.permissions.query({ name })).state))";
    expect(await page.evaluate(states)).toEqual(['denied', 'denied', 'denied']);
  });

  await test.step('requests are checked, and name no path', async () => {
    expect(await ask('constructor')).toMatchObject({ ok: false });
    expect(await ask('recording.open', { recording: '1 OR 1' })).toMatchObject({ ok: false });
    expect(await ask('project.openRecent', { folder: scratch })).toMatchObject({ ok: false, kind: 'input' });
    expect(await ask('project.setModel', { model: '../x.model' })).toMatchObject({
      ok: false,
      kind: 'input',
    });
    expect(await page.evaluate("continuo.openDropped(new File([], '..'))")).toMatchObject({
      ok: false,
      kind: 'input',
    });
  });

  await test.step('another page with the same bridge gets no answer', async () => {
    const outcome = await electron.evaluate(
      async ({ BrowserWindow }, preload) => {
        const other = new BrowserWindow({ show: false, webPreferences: { preload } });
        await other.loadURL('about:blank');
        return other.webContents
          .executeJavaScript("continuo.request('recordings.list')")
          .finally(() => other.destroy());
      },
      packagePath('out', 'preload', 'index.cjs'),
    );
    expect(outcome).toMatchObject({ ok: false, message: expect.stringContaining('not from our page') });
  });

  await test.step('nothing reaches a server, opens a window or leaves the page', async () => {
    const fromMain = electron.evaluate(
      ({ net }, url) =>
        net.fetch(url).then(
          () => 'reached',
          () => 'refused',
        ),
      address,
    );
    expect(await fromMain).toBe('refused');
    expect(
      await page.evaluate(
        (url) =>
          fetch(url, { mode: 'no-cors' }).then(
            () => 'reached',
            () => 'refused',
          ),
        address,
      ),
    ).toBe('refused');
    expect(await page.evaluate((url) => window.open(url), address)).toBeNull();
    const prevented = electron.evaluate(({ webContents }) => {
      const [contents] = webContents.getAllWebContents().filter((each) => each.getURL().startsWith('app:'));
      void contents.executeJavaScript("location.href = 'app://continuo/elsewhere.html'");
      return new Promise((resolve) =>
        contents.once('will-frame-navigate', (event) => resolve(event.defaultPrevented)),
      );
    });
    expect(await prevented).toBe(true);
    expect(visits).toEqual([]);
  });
  server.close();
});

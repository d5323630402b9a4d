import { expect, test } from 'vitest';
import { frequencyOfPitch } from '../../../src/music/pitch';
import { Viewport } from '../../../src/renderer/editor/viewport';
import { voicingOf } from '../../../src/renderer/playback/voicing';
import { envelopeOf } from '../../../src/renderer/strips/envelope';
import { clock } from '../../../src/renderer/ui/format';

test('zooming keeps its anchor in place, and the view inside the recording', () => {
  const viewport = new Viewport(100);
  viewport.show(40, 20);
  viewport.zoom(2, 45);
  expect(viewport.view.value).toEqual({ start: 42.5, end: 52.5 });
  viewport.zoom(1 / 1000, 45);
  expect(viewport.view.value).toEqual({ start: 0, end: 100 });
  expect(new Viewport(0.1).view.value).toEqual({ start: 0, end: 0.1 });
});

test.each([
  [45, 47],
  [59, 62],
  [38, 41],
  [2, 4],
  [70, 99],
])('revealing %d to %d brings its start into view, and again moves nothing', (start, end) => {
  const viewport = new Viewport(100);
  viewport.show(40, 20);
  viewport.reveal({ start, end });
  const view = viewport.view.value;
  expect([viewport.holds(start), viewport.holds(end)]).toEqual([true, end - start < 20]);
  viewport.reveal({ start, end });
  expect(viewport.view.value).toBe(view);
});

test('a click at 59:00 of an hour is drawn at 59:00, at any zoom', () => {
  const peaks = new Float32Array(3600 * 200);
  peaks[3540 * 200] = 1;
  expect(envelopeOf(peaks, 3600, { start: 0, end: 3600 }, 1200).indexOf(1)).toBe(1180);
  const column = envelopeOf(peaks, 3600, { start: 3539.5, end: 3540.5 }, 1000).indexOf(1);
  expect(Math.abs(column - 500)).toBeLessThanOrEqual(1);
});

test('a chord sounds over its bass, at the tuning of the recording', () => {
  expect(voicingOf('Ab:maj/3')).toEqual([48, 56, 60, 63]);
  expect(voicingOf('N')).toEqual([]);
  expect(frequencyOfPitch(57, 432)).toBe(216);
});

test.each([
  [59.999, 2, '1:00.00'],
  [7.25, 2, '0:07.25'],
  [3727, 0, '1:02:07'],
])('%d seconds with %d decimals is %s', (seconds, decimals, text) =>
  expect(clock(seconds, decimals)).toBe(text),
);

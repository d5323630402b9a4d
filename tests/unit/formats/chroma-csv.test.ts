import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { unpackChroma } from '../../../src/files/read-input';
import { writeChromaCsv } from '../../../src/formats/chroma-csv';

const FRAMES = {
  data: Float32Array.from({ length: 120 }, (_, index) => [0, 0.25, 12.5, 1e-7][index % 4]),
  count: 5,
  width: 24,
  hop: 2048 / 44_100,
};
const CLEAN = writeChromaCsv(FRAMES, '0004');
const BARE = CLEAN.replace(/^[^,]*,/gm, '');
const read = (content: string | Uint8Array) => unpackChroma(Buffer.from(content), 'a.csv');

test.each(
  Object.entries({
    'as written': CLEAN,
    packed: gzipSync(CLEAN),
    'with a comma in the name': writeChromaCsv(FRAMES, 'a, "b"'),
    'with a numeric name that a spreadsheet unquoted': CLEAN.replace('"0004"', '4'),
    'with no name column': BARE,
    'with a mark and no name column': `\ufeff${BARE}`,
    'with a header and CRLF': `name,time,${'A,'.repeat(23)}A\n${CLEAN}\n`.replaceAll('\n', '\r\n'),
    'with semicolons and decimal commas': CLEAN.replaceAll(',', ';').replaceAll('.', ','),
    'in UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  }),
)('chroma reads %s', (_, content) => expect(read(content)).toEqual(FRAMES));

test.each([
  [CLEAN.slice(0, -40), 'line 5: A row needs'],
  [CLEAN.replace('12.5', 'x'), 'line 1: Number 4'],
  [CLEAN.replace('0.092879819', '0.18'), 'line 3: The time is out of step'],
  [gzipSync(CLEAN).subarray(0, 30), 'cut short'],
  ['', 'no rows'],
])('damaged chroma is explained: %#', (content, cause) => expect(() => read(content)).toThrow(cause));

test('a first row whose time is damaged does not pass for a title', () => {
  const row = (time: string) => `,${time}${',0.5'.repeat(24)}\n`;
  const read = (time: string) =>
    unpackChroma(Buffer.from(row(time) + row('0.04644') + row('0.09288')), 'a.csv');
  expect(read('０.０').data[0]).toBe(0.5);
  expect(() => read('NaN')).toThrow('line 1');
});

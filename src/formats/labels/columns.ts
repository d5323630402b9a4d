/** Which column holds what: from the header where there is one, and otherwise from the shape of the rows. */
import { InputError, quoted } from '../../music/input-error';
import type { AnnotationKind } from './annotation';
import type { Row } from './rows';
import { isNumber, numberFrom } from './times';

/** By role, the header names that we know, without case, units or punctuation. Earlier names win. */
const NAMES = {
  start: [
    'start',
    'begin',
    'onset',
    'from',
    'time',
    'timestamp',
    'seconds',
    'tstart',
    'beginn',
    'anfang',
    'debut',
    'inicio',
  ],
  end: ['end', 'stop', 'offset', 'to', 'until', 'finish', 'tend', 'ende', 'fin'],
  duration: ['duration', 'dur', 'length', 'dauer', 'duree', 'duracion'],
  label: [
    'chord',
    'chords',
    'chordlabel',
    'chordname',
    'chordsymbol',
    'harte',
    'akkord',
    'accord',
    'acorde',
    'label',
    'symbol',
    'key',
    'annotation',
    'text',
    'name',
    'position',
    'beat',
    'value',
  ],
  state: ['state'],
  madeBy: ['madeby'],
  confidence: ['confidence'],
  unsure: ['unsure'],
  note: ['note', 'comment'],
};
type Role = keyof typeof NAMES;
const ROLES = Object.keys(NAMES) as Role[];
const KIND_OF_NAME: ReadonlyMap<string, AnnotationKind> = new Map([
  ['key', 'keys'],
  ['chord', 'chords'],
]);

const UNIT =
  /(?:^|[\s_([])(s|secs?|seconds|ms|msec|millis|milliseconds|min|minutes|samples?|frames?|ticks|beats|bars)[)\]]?$/i;
const LONGEST_NAME = 60;
const SAMPLE_ROWS = 200;
/** More beats than any bar has. */
export const MOST_BEATS_IN_BAR = 32;

export type Columns = Partial<Record<Role, number>> & {
  readonly start: number;
  readonly unitsPerSecond: number;
  readonly header?: Row;
  /** What the header calls the labels. */
  readonly kind?: AnnotationKind;
};

function nameOf(cell: string): string {
  if (cell.length > LONGEST_NAME) return '';
  const bare = cell.replace(/(?<=.)\s*[([].*$/, '').replace(UNIT, (unit, _, at) => (at > 0 ? '' : unit));
  return bare
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z]/g, '')
    .replace(/(?<=.)time$|^time(?=start|end)/, '');
}

function unitsPerSecond(header: Row, column: number): number {
  const unit = UNIT.exec(header.cells[column])?.[1].toLowerCase() ?? 's';
  if (/^s(?:ec|$)/.test(unit)) return 1;
  if (/^m(?:s|illi)/.test(unit)) return 1000;
  throw new InputError(`The column ${quoted(header.cells[column])} must be in seconds or milliseconds.`, {
    line: header.line,
  });
}

/** Where spaces separate, `start time (s)` arrives as three cells. */
function withNamesWhole(cells: readonly string[]): string[] {
  const whole: string[] = [];
  for (const cell of cells) {
    const goesOn =
      /^[([]/.test(cell) || (/^time$/i.test(cell) && /^(?:start|end)$/i.test(whole.at(-1) ?? ''));
    whole.push(goesOn && whole.length > 0 ? `${whole.pop()} ${cell}` : cell);
  }
  return whole;
}

function namedColumns(row: Row, sample: readonly Row[], width: number): Columns | undefined {
  const header = { ...row, cells: withNamesWhole(row.cells) };
  const names = header.cells.map(nameOf);
  const found: Partial<Record<Role, number>> = {};
  for (const role of ROLES) {
    const name = NAMES[role].find((known) => names.includes(known));
    if (name) found[role] = names.indexOf(name);
  }
  const { start, end, duration, label } = found;
  const holdsTimes = (column: number | undefined): boolean =>
    column === undefined || sample.some(({ cells }) => isNumber(cells[column]));
  if (start === undefined || ![start, end, duration].every(holdsTimes)) return undefined;
  // A title or a remark may have such a word in it, so a header must also be as wide as the rows.
  const timed = end !== undefined || duration !== undefined;
  if (names.length !== width && (row.comment || !timed || label === undefined)) return undefined;
  if (
    !timed &&
    (label === undefined || sample.every(({ cells }) => isNumber(cells[start + 1]) && label > start + 1))
  )
    return undefined;
  return {
    ...found,
    start,
    label: label ?? Math.max(start, end ?? 0, duration ?? 0) + 1,
    unitsPerSecond: unitsPerSecond(header, start),
    header: row,
    kind: label === undefined ? undefined : KIND_OF_NAME.get(names[label]),
  };
}

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  // The later of equals wins, since titles come first.
  return [...counts].reduce((best, entry) => (entry[1] >= best[1] ? entry : best))[0];
}

function columnsByShape(sample: readonly Row[]): Columns {
  const start = commonest(sample.map(({ cells }) => cells.findIndex(isNumber)));
  const rows = sample.map(({ cells }) => cells.slice(start)).filter((cells) => isNumber(cells[0]));
  const numbers = commonest(rows.map((cells) => [...cells, ''].findIndex((cell) => !isNumber(cell))));
  const plain = { start, unitsPerSecond: 1 };
  const labelled = rows.some((cells) => cells[numbers] && isNumber(cells[numbers - 1]));
  if (numbers === 1) return { ...plain, label: start + 1 };
  if (!labelled) {
    const arePoints = rows.every((cells) => cells[0] === cells[1] || !isNumber(cells[1]));
    const areSpans = rows.every((cells) => !(numberFrom(cells[1]) <= numberFrom(cells[0])));
    const arePositions = rows.every((cells) => !isNumber(cells[1]) || /^\d\d?(?:\.0+)?$/.test(cells[1]));
    if (start > 0 && areSpans) return { ...plain, end: start + 1, label: start - 1 };
    if (!arePoints && (arePositions || !areSpans)) return { ...plain, label: start + 1 };
    return { ...plain, end: start + 1, label: start + 2 };
  }
  if (numbers === 2) return { ...plain, end: start + 1, label: start + 2 };
  // Sonic Visualiser's regions: time, value, duration, label.
  if (numbers === 3) return { ...plain, duration: start + 2, label: start + 3 };
  throw new InputError(
    `Rows begin with ${numbers} numbers, so their meaning is unclear. Add a header such as start,end,chord, and do not use commas both as separators and as decimal marks.`,
    { line: sample[0].line },
  );
}

/** Undefined where no row has a time. */
export function columnsOf(rows: readonly Row[]): Columns | undefined {
  const numbered = rows.filter(({ comment, cells }) => !comment && cells.some(isNumber));
  const sample = numbered.slice(0, SAMPLE_ROWS);
  if (sample.length === 0) return undefined;
  const width = commonest(sample.map(({ cells }) => cells.length));
  for (const row of rows.slice(0, SAMPLE_ROWS)) {
    const below = sample.filter(({ line }) => line > row.line);
    if (below.length * 2 < sample.length) break;
    const named = row.cells.some(isNumber) ? undefined : namedColumns(row, below, width);
    if (named) return named;
  }
  return columnsByShape(sample);
}

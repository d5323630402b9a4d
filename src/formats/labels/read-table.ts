/** Every label format that is a table: `.lab`, Audacity, Sonic Visualiser, Chordino, spreadsheets and beats. */
import { InputError, quoted, within } from '../../music/input-error';
import { LIMITS } from '../limits';
import type { AnnotationKind, LabelFile, LabelSpan, ReadOptions } from './annotation';
import { type Columns, columnsOf } from './columns';
import type { Entry } from './entries';
import { annotationOf, kindOf, mayBeKeys, readsAsChord } from './interpret';
import { historyFrom } from './provenance';
import { type Row, tableOf } from './rows';
import { checkedTime, isNumber, numberFrom, timeFrom } from './times';

const KEY_FILE_NAME = /(?:^|[\s._/\\-])keys?(?:lab)?(?:\.\w+$|[/\\])/i;

/** In a row of units under the header. */
const UNIT_CELL = /^[([]?(?:s|secs?|seconds|-*)[)\]]?$/i;

/** What programs write where they have no number. */
const NO_VALUE = /^(?:[+-]?(?:nan|inf(?:inity)?)|n\/?a|null|#.+)$/i;

function timeColumns({ start, end, duration }: Columns): number[] {
  const second = end ?? duration;
  return second === undefined ? [start] : [start, second];
}

function labelIn({ cells }: Row, { label, header }: Columns, spaced: boolean): string | undefined {
  if (label === undefined || label >= cells.length) return undefined;
  const isLast = header
    ? label >= header.cells.length - 1
    : !cells.slice(label + 1).some(isNumber) || /^[A-H]/i.test(cells[label]);
  // A number after a label is some program's score for it, but the 7 of "A min 7" is not.
  const words =
    spaced && isLast
      ? cells.slice(label).filter((cell, index) => index === 0 || !/^\d*[.,]\d+$/.test(cell))
      : [cells[label]];
  return words
    .join(' ')
    .replace(/\s(?:#|\/\/)(?!\d).*$/, '')
    .trim()
    .replace(/^"(.*)"$/, '$1');
}

/** Above the first whole row, a row is a title unless it looks like a damaged row of labels. */
function isTitle(row: Row, columns: Columns, spaced: boolean): boolean {
  const times = timeColumns(columns).map((column) => row.cells[column] ?? '');
  if (times.every(isNumber) || times.some((cell) => NO_VALUE.test(cell))) return false;
  if (columns.header)
    return times.every((cell) => UNIT_CELL.test(cell)) && !readsAsChord(labelIn(row, columns, spaced) ?? '');
  const labels = [labelIn(row, columns, spaced) ?? '', isNumber(times[0]) ? (row.cells.at(-1) ?? '') : ''];
  return !(times.some((cell) => /\d/.test(cell)) && labels.some(readsAsChord));
}

function spanIn(row: Row, columns: Columns, label: string): LabelSpan {
  const cell = (column: number | undefined): string | undefined =>
    column === undefined ? undefined : row.cells[column];
  const time = (column: number, what: string): number => timeFrom(cell(column), what, columns.unitsPerSecond);
  const start = time(columns.start, timeColumns(columns).length > 1 ? 'start' : 'time');
  let end = start;
  if (columns.end !== undefined) end = time(columns.end, 'end');
  else if (columns.duration !== undefined)
    end = checkedTime(start + time(columns.duration, 'duration'), 'end');
  const history = historyFrom({
    state: cell(columns.state),
    madeBy: cell(columns.madeBy),
    confidence: numberFrom(cell(columns.confidence)),
    unsure: /^(?:yes|true|1)$/i.test(cell(columns.unsure) ?? ''),
    // Our writer puts an apostrophe before what a spreadsheet would run.
    note: cell(columns.note)?.replace(/^'(?=[=+\-@\t\r＝＋－＠])/, ''),
  });
  return { start, end, label, ...history };
}

function entriesIn(rows: readonly Row[], columns: Columns, spaced: boolean, needsLabels: boolean): Entry[] {
  const header = columns.header?.cells.join();
  const content = rows.filter(
    ({ comment, cells, line }) => !comment && line > (columns.header?.line ?? 0) && cells.join() !== header,
  );
  const first = content.findIndex((row) => !isTitle(row, columns, spaced));
  return (first < 0 ? [] : content.slice(first, first + LIMITS.segments + 1)).map((row) =>
    within({ line: row.line }, () => {
      const label = labelIn(row, columns, spaced);
      const span = spanIn(row, columns, label ?? '');
      if (label === undefined && needsLabels && span.end > span.start)
        throw new InputError(
          `The row ${quoted(row.cells.join(' '))} has no label. Write N for no chord, or X for unknown.`,
        );
      return { span, place: { line: row.line } };
    }),
  );
}

/** Under a header, two tabs together may be an empty cell. Elsewhere they only line the columns up. */
function keepsItsColumns(rows: readonly Row[]): boolean {
  const hasEmptyCell = ({ cells }: Row): boolean => cells.slice(0, -1).includes('');
  if (!rows.some(hasEmptyCell)) return true;
  const columns = columnsOf(rows);
  if (!columns?.header) return false;
  const needed = [...timeColumns(columns), columns.label ?? 0];
  const below = rows.filter(({ line, comment }) => !comment && line > (columns.header?.line ?? 0));
  return below.every(({ cells }) => needed.every((column) => cells[column] !== ''));
}

/** An empty last cell stays: it is an Audacity label with no text. */
function withoutPadding(row: Row): Row {
  return { ...row, cells: row.cells.filter((cell, index) => cell !== '' || index === row.cells.length - 1) };
}

export function readTable(text: string, fileName: string, options: ReadOptions): LabelFile {
  const table = tableOf(text);
  const { spaced } = table;
  const rows = spaced && !keepsItsColumns(table.rows) ? table.rows.map(withoutPadding) : table.rows;
  const columns = columnsOf(rows);
  // Audacity may leave a label's text out, but a .lab file may not.
  const entries = columns ? entriesIn(rows, columns, spaced, /\.lab$/i.test(fileName)) : [];
  if (entries.length === 0)
    return {
      annotations: [],
      passedOver: rows.length > 0 ? ['text with no rows of times'] : [],
      warnings: [],
    };
  const named: AnnotationKind | undefined = KEY_FILE_NAME.test(fileName) ? 'keys' : undefined;
  const hint = columns?.kind ?? options.expect ?? named;
  const kind = kindOf(entries, hint);
  if (kind === 'sections') return { annotations: [], passedOver: ['sections'], warnings: [] };
  if (kind !== 'beats' && entries.every(({ span }) => span.label === ''))
    throw new InputError('Its rows have times and no labels.', { line: rows[0].line });

  const warnings =
    kind === 'chords' && !hint && mayBeKeys(entries)
      ? ['Its labels are read as chords. If they are keys, name it STEM.key.lab.']
      : [];
  return { annotations: [annotationOf(kind, entries, options, warnings)], passedOver: [], warnings };
}

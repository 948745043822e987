import { Failure } from '../failure';
import type { BadRecord } from '../input/types';
import { inertLines } from '../terminal';
import { FACTS, flatten, headingOf, type Leaf } from './flatten';
import { Spool } from './spool';
import type { DecodedRecord, OutputRecord, RecordWriter } from './types';

// Neither survives `inertLines`, so neither is in a cell.
const CELL_END = '\x1f';
const ROW_END = '\x1e';
/** As many as a spreadsheet has. */
const MOST_COLUMNS = 16_384;
const OWN_COLUMNS = [...FACTS, 'line', 'error'];

function textCell(text: string): string {
  if (/^(?:\w[\w.: -]*|-\d+)?$/.test(text)) return text;
  // A spreadsheet that splits at `;` or tab starts a cell there, quoted or not.
  const safe = inertLines(text).replace(/(?<=^|[;\t\n])(?=["\s]{0,64}[=+\-@＝＋－＠])/g, "'");
  return /[",;\t\n]|^ | $/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

const guarded = (text: string | undefined): string | undefined => text && textCell(text);

function cell(value: Leaf): string {
  if (typeof value === 'string') return textCell(value);
  return value === null || (typeof value === 'number' && !Number.isFinite(value)) ? '' : String(value);
}

/** The header must name columns that only the last row may have, so rows wait in a spool until the end. */
export class CsvWriter implements RecordWriter {
  private readonly spool = new Spool();
  /** A spooled row has its cells in this order: the record's own, then the values as they were first seen. */
  private readonly headings = [...OWN_COLUMNS];
  private readonly columnOf = new Map<string, number>();
  private readonly used = OWN_COLUMNS.map(() => false);

  add(record: OutputRecord): void {
    const { device, time, sequence, port, payload, line, error } = record as Partial<DecodedRecord & BadRecord>;
    // Only text from the file or the payload needs guarding: a time and hex are ours.
    const cells = [guarded(device), time, sequence, port, error === undefined ? payload : guarded(payload), line, guarded(error)];
    for (let index = 0; index < cells.length; index++) this.used[index] ||= cells[index] !== undefined;
    if ('data' in record) {
      flatten(record.data, (path, leaf) => {
        let column = this.column(path);
        // The key "a.b" and the key b inside a have one path.
        for (let copy = 2; cells[column] !== undefined; copy++) column = this.column(`${path} (${copy})`);
        cells[column] = cell(leaf);
      });
    }
    this.spool.add(cells.join(CELL_END) + ROW_END);
  }

  take(): string {
    return '';
  }

  *end(): Iterable<string> {
    const all = this.headings.map((_, index) => index);
    const order = [...all.slice(0, FACTS.length), ...all.slice(OWN_COLUMNS.length), ...all.slice(FACTS.length, OWN_COLUMNS.length)].filter(
      (column) => this.used[column] !== false,
    );
    if (order.length === 0) return;
    const line = (cells: readonly string[]): string => {
      let text = cells[order[0]] ?? '';
      for (let index = 1; index < order.length; index++) text += `,${cells[order[index]] ?? ''}`;
      return `${text}\n`;
    };
    yield line(this.headings.map(textCell));
    let unfinished = '';
    for (const text of this.spool.read()) {
      const rows = (unfinished + text).split(ROW_END);
      unfinished = rows.pop() as string;
      yield rows.map((row) => line(row.split(CELL_END))).join('');
    }
  }

  private column(path: string): number {
    let column = this.columnOf.get(path);
    if (column === undefined) {
      if (this.headings.length >= MOST_COLUMNS) throw new Failure('the values need more columns than a spreadsheet has; use --output json');
      this.columnOf.set(path, (column = this.headings.push(headingOf(path, OWN_COLUMNS)) - 1));
    }
    return column;
  }
}

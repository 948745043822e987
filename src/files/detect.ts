import { isColumnNumber } from './columns';
import { CsvRows } from './csv';
import { headerAt, widest, widestSplit, type Header } from './csv-header';
import { FileError } from './file-error';
import { JsonRecords } from './json';
import { isFiller } from './lines';
import { holdsMessage, holdsPayload, PayloadLines } from './payload-lines';
import type { InputFlags, RecordReceiver, TextReader } from './types';

/** How far down a header is looked for. */
const MOST_TITLE_LINES = 100;
/** As much of a line as tells what it is. */
const LONGEST_SAMPLE = 65_536;
const MOST_HELD = 16 * LONGEST_SAMPLE;
/**
 * An object, or a list of objects, texts or lists. `{0x01, 0x02}` and `[1, 2]` are lines of bytes.
 */
const JSON_START = /^(?:\{\s*(?:["'{}/]|[a-z_]\w*\s*:|$)|\[\s*(?:[{["\]]|$))/i;
/** The first line of a document that goes on below. */
const OPEN_JSON = /^(?:\{|\[\s*\{?)$|^\[\s*\{\s*"/;

function noPayloadColumn(lines: readonly string[], wanted: string | undefined): string {
  const found = widest(lines.map(widestSplit))
    .cells.slice(0, 30)
    .map((cell) => JSON.stringify(cell.slice(0, 40)))
    .join(', ');
  const lack =
    wanted === undefined
      ? 'no column is named as a payload is (Data, Payload, Hex, Raw)'
      : `there is no column ${wanted}`;
  return `${lack}. The columns are ${found}; give the payload's name or number with --column`;
}

/** A C string that was written with its end has NULs after it, and is still text. */
function looksBinary(text: string): boolean {
  return text
    .slice(0, 4096)
    .replace(/\0+(?=[\n"\t,;]|$)/g, '')
    .includes('\0');
}

/**
 * Holds the start of a file until it shows what kind it is, and then hands everything to that
 * kind's reader.
 */
export class DetectingReader implements TextReader {
  private held = '';
  private reader: TextReader | undefined;
  private readonly isNamedTable: boolean;

  constructor(
    private readonly name: string,
    private readonly flags: InputFlags,
    private readonly receiver: RecordReceiver,
  ) {
    const { inputFormat, encoding, column } = flags;
    this.isNamedTable = inputFormat === 'csv' || /\.[ct]sv(?:\.gz)?$/i.test(name);
    // Any text can be a payload, so only the user can say that a file of text is a table or JSON.
    const isNamedJson = /\.(?:jsonl?|ndjson)(?:\.gz)?$/i.test(name);
    const isText = encoding === 'text' && !column && !this.isNamedTable && !isNamedJson;
    if (inputFormat === 'json') this.reader = new JsonRecords(flags, receiver);
    else if (inputFormat === 'lines' || isText)
      this.reader = new PayloadLines(flags, receiver, false);
  }

  write(text: string): void {
    if (this.reader) return this.reader.write(text);
    this.held += text;
    this.tryToChoose(false);
  }

  pause(): void {
    if (this.reader) this.reader.pause?.();
    else this.answerHeldLines(true);
  }

  end(isStopped = false): void {
    if (!this.reader && isStopped) return this.answerHeldLines(false);
    if (!this.reader) this.tryToChoose(true);
    this.reader?.end(isStopped);
  }

  /**
   * Gives each whole line its error or its values. A header that comes later is still found.
   * With `mayStop`, a header and a row that name no payload end the run.
   */
  private answerHeldLines(mayStop: boolean): void {
    const whole = this.held.slice(0, this.held.lastIndexOf('\n') + 1);
    const lines = whole.split('\n').filter((line) => !isFiller(line.trim()));
    if (lines.length === 0 || lines.join('').trim() === '[') return;
    const widths = lines.slice(-2).map((line) => widestSplit(line).cells.length);
    const areRows = widths.length === 2 && widths[0] > 1 && widths[0] === widths[1];
    if (mayStop && areRows && !/\d/.test(lines[lines.length - 2])) {
      throw new FileError(`${this.name}: ${noPayloadColumn(lines, this.flags.column)}`);
    }
    if (this.isTable(lines)) this.receiver.warn(noPayloadColumn(lines, this.flags.column));
    const reader = new PayloadLines(this.flags, this.receiver, false);
    reader.write(whole);
    reader.end();
    // The line ends stay, so that later lines keep their numbers.
    this.held = whole.replace(/[^\n]+/g, '') + this.held.slice(whole.length);
  }

  private tryToChoose(isLast: boolean): void {
    this.reader = this.choose(isLast);
    if (!this.reader) return;
    this.reader.write(this.held);
    this.held = '';
  }

  private choose(isLast: boolean): TextReader | undefined {
    const { flags, receiver } = this;
    const mayBeJson = flags.inputFormat === undefined;
    // A whole document may be on one line, so its end is not waited for.
    if (mayBeJson && /^\s*(?:\[\s*)?\{\s*"/.test(this.held))
      return new JsonRecords(flags, receiver);
    const all = this.held.split('\n', MOST_TITLE_LINES + 1);
    const isEnough = isLast || all.length > MOST_TITLE_LINES || this.held.length > MOST_HELD;
    const lines = (isEnough ? all : all.slice(0, -1)).map((line) => line.slice(0, LONGEST_SAMPLE));
    const filled = lines.map((line) => line.trim()).filter((line) => !isFiller(line));
    if (looksBinary(this.held) && !this.isLogWithNoise(filled)) {
      if (!isEnough) return undefined;
      throw new FileError(`${this.name} is not text; for raw bytes, add --input-format binary`);
    }
    const start = filled.slice(0, 2).join('');
    if ((start === '' || start === '[') && !isEnough) return undefined;
    if (mayBeJson && (filled[0] === '{' || JSON_START.test(start)))
      return new JsonRecords(flags, receiver);
    const header = this.findHeader(lines);
    if (header) return new CsvRows(header, flags, receiver);
    const firstRecord = filled.find((line) => OPEN_JSON.test(line) || this.isRecord(line));
    if (mayBeJson && OPEN_JSON.test(firstRecord ?? '')) return new JsonRecords(flags, receiver);
    if (firstRecord === undefined && !isEnough) return undefined;
    if (firstRecord === undefined && this.isTable(filled)) {
      throw new FileError(`${this.name}: ${noPayloadColumn(filled, flags.column)}`);
    }
    return new PayloadLines(flags, receiver, this.isNamedTable);
  }

  private isTable(lines: readonly string[]): boolean {
    const { column } = this.flags;
    // A column's number also counts the words on a line of a log.
    const namesColumn = column !== undefined && !isColumnNumber(column);
    return lines.some((line) => namesColumn || widestSplit(line).cells.length > 1);
  }

  private isRecord(line: string): boolean {
    const { column } = this.flags;
    const mayBeBare = column === undefined || isColumnNumber(column);
    return holdsMessage(line) || (mayBeBare && holdsPayload(line, this.flags));
  }

  /** A serial port gives a few stray bytes when a board starts, and then clean lines. */
  private isLogWithNoise(lines: readonly string[]): boolean {
    return lines.some((line) => /^[ -~]{4,}$/.test(line) && this.isRecord(line));
  }

  /**
   * The first line that names the payload's column. What is above it is a title, unless the name
   * stands alone below payloads.
   */
  private findHeader(lines: readonly string[]): Header | undefined {
    let isBelowPayloads = false;
    for (const [index, line] of lines.entries()) {
      const trimmed = line.trim();
      if (trimmed === '' || /^sep=.?$/.test(trimmed)) continue;
      // The commas of JSON part no cells.
      const isJson = /(?:^|\s)\{\s*".*\}$/.test(trimmed) && !this.isNamedTable;
      const header = isJson ? undefined : headerAt(line, index + 1, this.flags);
      const isWide = header !== undefined && header.headings.length > 1;
      if (header && (!isBelowPayloads || (this.isNamedTable && isWide))) return header;
      isBelowPayloads ||= !isFiller(trimmed) && this.isRecord(trimmed);
    }
    return undefined;
  }
}

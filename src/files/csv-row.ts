// Turns the cells of one row into a record.
import { joinedTime } from '../messages/facts';
import { quoted } from '../messages/json';
import { readHexInBase64 } from '../messages/payload';
import { euiInHex, STILL_ENCRYPTED } from '../messages/portable/sighting';
import type { Header } from './csv-header';
import { deviceIn } from './spreadsheet';
import type { BadRecord, Message } from './types';

const HIGHEST_PORT = 255;

/**
 * A spreadsheet may write 1412 as `1412.0`, `1.412E+03`, `1,412` or `1.412`. Only `1.000` could be
 * either of two numbers.
 */
function spreadsheetNumber(cell: string): number {
  const text = cell.normalize('NFKC');
  if (/^\d{1,3}[.,]000$/.test(text)) return NaN;
  if (/^[1-9]\d{0,2}(?:[,. ']\d{3})+$/.test(text)) return Number(text.replace(/\D/g, ''));
  return /^\d+(?:[.,]\d+)?(?:E\+?\d+)?$/i.test(text) ? Number(text.replace(',', '.')) : NaN;
}

function count(
  name: 'sequence' | 'port',
  cell: string | undefined,
  warnings: string[],
): number | undefined {
  if (!cell) return undefined;
  const number = /^\d+$/.test(cell) ? Number(cell) : spreadsheetNumber(cell);
  if (Number.isSafeInteger(number) && (name === 'sequence' || number <= HIGHEST_PORT))
    return number;
  const range = name === 'port' ? ' from 0 to 255' : '';
  warnings.push(`${name} is left out: ${quoted(cell)} is not plainly a whole number${range}`);
  return undefined;
}

/** Warns of a day whose time may stand under a heading that is not known. */
function warnOfUnreadClock(header: Header, cells: readonly string[], warnings: string[]): void {
  const { time, payload, device } = header.columns;
  if (cells[time] === '' || cells[time].includes(':')) return;
  const isClock = (cell: string, column: number): boolean =>
    column !== payload && column !== device && /^\d\d?:\d\d(?::\d\d\S*)?(?: ?[AP]M)?$/i.test(cell);
  const column = cells.findIndex(isClock);
  if (column < 0) return;
  const heading = quoted(header.headings[column]);
  warnings.push(`only the date is read; if ${heading} is its time of day, name that column Time`);
}

/** `warnings` are those that the row has already. */
export function messageInRow(
  header: Header,
  cells: readonly string[],
  { line, payload, warnings }: { line: number; payload: string; warnings: string[] },
): Message | BadRecord {
  const { columns } = header;
  if (columns.isTimeADate) warnOfUnreadClock(header, cells, warnings);
  const cellAt = (column: number): string | undefined => (column < 0 ? undefined : cells[column]);
  const zone = cellAt(columns.zone);
  const isBase64 = columns.base64 || (columns.encoding >= 0 && /64/.test(cells[columns.encoding]));
  const message: Message = {
    line,
    payload,
    device: deviceIn(cellAt(columns.device), warnings),
    sequence: count('sequence', cellAt(columns.sequence), warnings),
    port: count('port', cellAt(columns.port), warnings),
    time: undefined,
    writtenTime:
      columns.date < 0
        ? cellAt(columns.time)
        : joinedTime(cells[columns.date], cells[columns.time]),
    timeHeading: zone ? `${columns.timeHeading} (${zone})` : columns.timeHeading,
    encoding: isBase64 ? 'base64' : undefined,
    warnings,
  };
  const { shape } = columns;
  if (!shape) return message;
  const refused = (cause: string): BadRecord => ({ line, payload, error: `the payload ${cause}` });
  if (!/^(?:false|0|null|)$/i.test(cellAt(columns.encrypted) ?? ''))
    return refused(STILL_ENCRYPTED);
  const port = message.port === shape.noPort ? undefined : message.port;
  const device = message.device && String(euiInHex(message.device));
  if (!shape.twoLayers) return { ...message, device, port };
  const inner = readHexInBase64(payload);
  return inner.error
    ? refused(inner.error)
    : { ...message, payload: inner.payload, encoding: 'hex' };
}

import { CsvError, parse } from 'csv-parse/sync';

export const DELIMITERS = [';', ',', '\t', '|'];

/** Splits a row with no quote but those around whole cells, which is nearly every row, in a fraction of the parser's time. */
function plainCells(row: string, delimiter: string): string[] | undefined {
  const cells = row.split(delimiter);
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index];
    const quote = cell.indexOf('"');
    if (quote < 0) cells[index] = cell.trim();
    else if (quote === 0 && cell.length > 1 && cell.indexOf('"', 1) === cell.length - 1) cells[index] = cell.slice(1, -1).trim();
    else return undefined;
  }
  return cells;
}

/**
 * The trimmed cells of one row, or what is wrong with its quotes. Rows go to the parser one at a time, because a stray quote
 * in a stream makes it swallow the rows that follow. `strict` refuses a quote in the middle of a cell.
 */
export function cellsOf(row: string, delimiter: string, strict = false): string[] | 'unclosed' | 'misquoted' {
  const plain = plainCells(row, delimiter);
  if (plain) return plain;
  try {
    const rows: string[][] = parse(row, { delimiter, record_delimiter: '\n', ltrim: true, rtrim: true, relax_quotes: !strict });
    return rows.length === 1 ? rows[0].map((cell) => cell.trim()) : 'misquoted';
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'unclosed' : 'misquoted';
  }
}

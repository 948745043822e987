import { CHECKSUMS } from '../../check/checksums';
import { QUANTITIES } from '../../check/quantities';
import type { Help } from './words';

// The words that can stand only after one keyword, or only in a `conditional`.

function after(keyword: string, texts: Readonly<Record<string, string>>): [string, Help[]] {
  const words = Object.entries(texts).map(([word, text]) => ({
    word,
    example: `${keyword} ${word}`,
    text,
  }));
  return [keyword, words];
}

const eachAs = (words: Iterable<string>, text: string): Record<string, string> =>
  Object.fromEntries([...words].map((word) => [word, text]));

export const FOLLOWERS: ReadonlyMap<string, readonly Help[]> = new Map([
  after('checksum', eachAs(CHECKSUMS.keys(), 'A checksum')),
  after('as', eachAs(Object.keys(QUANTITIES), 'A meaning')),
  after('charset', eachAs(['utf8', 'latin1', 'utf16le', 'utf16be'], 'A charset')),
  after('display', { hex: 'In base 16', binary: 'In base 2' }),
  after('endian', { little: 'The low byte comes first', big: 'The high byte comes first' }),
  after('bitorder', { lsb: 'The lowest bit comes first', msb: 'The highest bit comes first' }),
]);

export const IN_A_CONDITIONAL: readonly Help[] = [
  { word: 'case', example: 'case 1 { a: uint 8 }', text: 'What to read for these values' },
  { word: 'default', example: 'default { stop }', text: 'What to read for all other values' },
];

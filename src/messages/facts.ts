import { isoTime } from './iso-time';
import { quoted } from './json';
import type { SentFacts } from './portable/sighting';
import type { Facts } from './types';

const HIGHEST_PORT = 255;

type Mutable<Thing> = { -readonly [Key in keyof Thing]: Thing[Key] };

function name(value: unknown): string | undefined {
  return typeof value === 'string' || Number.isSafeInteger(value) ? String(value) : undefined;
}

function count(value: unknown, most: number): number | undefined {
  // A template puts numbers in quotes as often as not.
  const isDigits = typeof value === 'string' && /^\s*\d+(?:\.0+)?\s*$/.test(value);
  const number = isDigits ? Number(value) : value;
  const fits = typeof number === 'number' && Number.isInteger(number);
  return fits && number >= 0 && number <= most ? number : undefined;
}

function flag(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  const word = typeof value === 'string' ? value.trim().toLowerCase() : '';
  return word === 'true' || word === 'false' ? word === 'true' : undefined;
}

interface FactRule {
  readonly key: keyof SentFacts;
  readonly read: (sent: unknown) => unknown;
  readonly expected: string;
}

const RULES: readonly FactRule[] = [
  { key: 'device', read: name, expected: 'an id' },
  { key: 'deviceName', read: name, expected: 'a name' },
  { key: 'time', read: isoTime, expected: 'a Unix time, or an ISO 8601 time with a zone' },
  {
    key: 'sequence',
    read: (sent) => count(sent, Number.MAX_SAFE_INTEGER),
    expected: 'a whole number',
  },
  {
    key: 'port',
    read: (sent) => count(sent, HIGHEST_PORT),
    expected: 'a whole number from 0 to 255',
  },
  { key: 'ack', read: flag, expected: 'true or false' },
];

/**
 * Gives each fact its type. One that cannot be read becomes a warning, since the payload may still
 * be good.
 */
export function readFacts(sent: SentFacts): Mutable<Facts> {
  const facts: Mutable<Facts> = {};
  for (const { key, read, expected } of RULES) {
    const value = sent[key];
    if (value === undefined || value === null || value === '') continue;
    const fact = read(value);
    if (fact !== undefined) (facts as Record<string, unknown>)[key] = fact;
    else {
      const warning = `${key} is left out: ${quoted(value)} is not ${expected}`;
      facts.warnings = [...(facts.warnings ?? []), warning];
    }
  }
  return facts;
}

/** Whether a fact was sent but could not be read. A default must not stand in for such a fact. */
export function isLeftOut({ warnings }: Pick<Facts, 'warnings'>, fact: 'port' | 'time'): boolean {
  return warnings?.some((warning) => warning.startsWith(`${fact} is left out`)) ?? false;
}

/** The time of a message that has a date, and beside it something that is named as a time is. */
export function joinedTime(date: string, time: string): string {
  // An hour beside a date that has its own time is only a part of that.
  if (date.includes(':') && /^\d{1,2}(?::|$)/.test(time)) return date;
  return /^\d{1,2}:\d\d/.test(time) || time === '' ? `${date} ${time}`.trim() : time;
}

import { ownValue } from './arithmetic';
import { unixTime } from './calendar';
import { numeric } from './numbers';
import { problem, shown } from './problems';

/** What comes with a payload besides its port. A program checks only the parts that it uses. */
export type Supplied = { readonly time?: unknown; readonly params?: unknown } | null | undefined;

/** The `expected` of an error about a parameter. Another block of an `either` cannot mend that. */
export const A_PARAMETER = 'a parameter';
/** The start of the year 10000, in Unix seconds. A larger number is surely milliseconds. */
export const END_OF_TIME = 253402300800;

/** Unix seconds for ISO 8601 text with a zone, and NaN for any other text. */
export function isoSeconds(text: string): number {
  // One pattern for all of it would have more character classes than MuJS allows.
  const clock = /^(\d{4})-(\d{2})-(\d{2})[T ](\d{2}):(\d{2})(?::(\d{2})([.,]\d+)?)? ?/i.exec(text);
  const zone =
    clock && /^(?:Z|([-+])([01]\d|2[0-3]):?([0-5]\d)?)$/i.exec(text.slice(clock[0].length));
  if (!clock || !zone) return NaN;
  const local = unixTime(+clock[1], +clock[2], +clock[3], +clock[4], +clock[5], +(clock[6] || 0));
  const fraction = clock[7] ? +('0.' + clock[7].slice(1)) : 0;
  const offset = +(zone[2] || 0) * 3600 + +(zone[3] || 0) * 60;
  const ahead = zone[1] === '-' ? -offset : offset;
  return local === null ? NaN : local - ahead + fraction;
}

/** `@time`, from a `Date`, ISO 8601 text with a zone, or Unix seconds as a number or as text. */
export function timeOf(supplied: Supplied): number | null {
  const time = supplied ? supplied.time : null;
  if (time === undefined || time === null) return null;
  let seconds = numeric(time);
  if (typeof seconds === 'string') seconds = isoSeconds(seconds);
  else if (Object(time).getTime) seconds = (time as Date).getTime() / 1000;
  if (typeof seconds === 'number' && Math.abs(seconds) < END_OF_TIME) return seconds + 0;
  throw problem(
    'bad-payload',
    'The time must be a date with a zone, such as 2025-03-04T12:00:00Z, or Unix seconds, but it is ' +
      shown(time),
  );
}

/**
 * The value of a `param`, of the same kind as its default. Platforms keep their variables as text.
 * Without a default, text counts as a number only if nothing is lost: "7" does, and "007" does not.
 */
export function paramOf(supplied: Supplied, name: string, fallback?: unknown): unknown {
  let given = ownValue(Object(supplied && supplied.params), name);
  if (given === undefined || given === null) {
    if (fallback !== undefined) return fallback;
    throw problem(
      'bad-value',
      'the parameter `' + name + '` was not given, and has no default',
      A_PARAMETER,
    );
  }
  const kind = fallback === undefined || fallback === null ? '' : typeof fallback;
  const text = Object(given) === given ? '' : String(given);
  if (kind === 'string' && text) given = text;
  else if (kind !== 'number' && /^(true|false)$/i.test(text)) given = /^t/i.test(text);
  else if (kind === 'boolean' && /^[01]$/.test(text)) given = text === '1';
  else if (kind === 'number' || String(numeric(given)) === text) given = numeric(given);
  const isValid = typeof given === 'number' ? isFinite(given) : Object(given) !== given;
  if (isValid && (!kind || typeof given === kind)) return given === 0 ? 0 : given;
  throw problem(
    'bad-value',
    'the parameter `' +
      name +
      '` must be a ' +
      (kind || 'number or string') +
      ', but it is ' +
      shown(given),
    A_PARAMETER,
    given,
  );
}

/** For arithmetic on a `param` that has no default. */
export function paramNumber(name: string, value: unknown): number {
  const number = typeof value === 'boolean' ? Number(value) : numeric(value);
  if (typeof number === 'number') return number;
  throw problem(
    'bad-value',
    'the parameter `' + name + '` must be a number, but it is ' + shown(value),
    A_PARAMETER,
    value,
  );
}

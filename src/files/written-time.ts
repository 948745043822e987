import { ZONE_NAMES } from '../messages/line-start';
import { unixMilliseconds } from '../messages/portable/unix-time';
import { fixedOffset } from './time-zone';
import type { DateOrder } from './types';

/** A spreadsheet counts days. These are its numbers for 1 January of three years. */
const SPREADSHEET_DAYS = { in1970: 25_569, in2000: 36_526, in2100: 73_051 };
const SECONDS_A_DAY = 86_400;
const MONTHS = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];

/**
 * What a clock showed, in milliseconds as if it were UTC, and how far it was ahead of UTC if the
 * text says.
 */
export interface Clock {
  readonly wallClock: number;
  readonly offset?: number;
  /** Whether the text names its zone as `CEST` does, which is not exact. */
  readonly namesZone?: boolean;
  /** Whether it was read from a spreadsheet's count of days, which an uptime may look like. */
  readonly isDayNumber?: boolean;
}

/** A date such as 03/04/2025 has a reading for each order in which it is a real day. */
export type WrittenTime = Clock | { readonly byOrder: Readonly<Partial<Record<DateOrder, Clock>>> };

/** NaN for a day that does not exist. */
function dayStart(year: number, month: number, day: number): number {
  const century = year < 70 ? 2000 : 1900;
  const fullYear = year < 100 ? century + year : year;
  const start = Date.UTC(fullYear, month - 1, day);
  const isInMonth = day >= 1 && (day <= 28 || start < Date.UTC(fullYear, month, 1));
  return month >= 1 && month <= 12 && isInMonth ? start : NaN;
}

function monthNumber(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

const TIME_OF_DAY =
  /^(?:(?:T|,? (?:at |@ )?|_)(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)? ?(?:([AP])\.?M\.?)?)? ?(.*)$/i;

/** Reads what follows the date. */
function clockOn(day: number, rest: string): Clock | undefined {
  const [, hours = 0, minutes = 0, seconds = 0, fraction = '', half, zone] =
    TIME_OF_DAY.exec(rest) ?? [];
  const isOnClock = +hours <= (half ? 12 : 23) && +minutes <= 59 && +seconds <= 59;
  if (Number.isNaN(day) || zone === undefined || !isOnClock) return undefined;
  const afternoon = half?.toUpperCase() === 'P' ? 12 : 0;
  const hour = half ? (+hours % 12) + afternoon : +hours;
  const milliseconds = Number(fraction.padEnd(3, '0').slice(0, 3));
  const wallClock = day + ((hour * 60 + +minutes) * 60 + +seconds) * 1000 + milliseconds;
  if (zone === '') return { wallClock };
  if (new RegExp(`^(?:${ZONE_NAMES})$`, 'i').test(zone)) return { wallClock, namesZone: true };
  // Go and JavaScript add the zone's name after its offset.
  const offset = fixedOffset(zone.replace(/(?<=\d) (?:[A-Z]+|\(.*\))$/, ''));
  return offset === undefined ? undefined : { wallClock, offset };
}

/**
 * By size: a spreadsheet's count of days, or Unix time in seconds, milliseconds, microseconds or
 * nanoseconds.
 */
function fromNumber(number: number): Clock | undefined {
  const { in1970, in2000, in2100 } = SPREADSHEET_DAYS;
  if (number >= in2000 && number < in2100) {
    return { wallClock: Math.round((number - in1970) * SECONDS_A_DAY) * 1000, isDayNumber: true };
  }
  const milliseconds = unixMilliseconds(number);
  return Number.isNaN(milliseconds) ? undefined : { wallClock: milliseconds, offset: 0 };
}

/** What most exports hold, read without cutting the text up. */
const USUAL_TIME = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d$/;

function fromUsualTime(text: string): Clock | undefined {
  const pair = (at: number): number =>
    (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
  // The places are those in `2024-06-15 20:30:05`.
  const day = dayStart(pair(0) * 100 + pair(2), pair(5), pair(8));
  const seconds = (pair(11) * 60 + pair(14)) * 60 + pair(17);
  const wallClock = day + seconds * 1000;
  return Number.isNaN(wallClock) ? undefined : { wallClock };
}

const YEAR_FIRST = /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)(?!\d)(?<rest>.*)$/;
const COMPACT = /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?<rest>T\d{6}.*)$/;
const DAY_AND_NAME =
  /^(?<day>\d\d?)\.?[ -](?<name>[a-z]{3,9})\.?,?[ -](?<year>\d{4}|\d\d)(?!\d)(?<rest>.*)$/i;
const NAME_AND_DAY =
  /^(?<name>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})(?<rest>.*)$/i;
const EITHER_ORDER = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)(.*)$/;

function fromParts({ year, month, name, day, rest }: Record<string, string>): Clock | undefined {
  const start = dayStart(+year, name ? monthNumber(name) : +month, +day);
  return clockOn(start, rest.replace(/^T(\d\d)(\d\d)(\d\d)/, 'T$1:$2:$3'));
}

function inEitherOrder(text: string): WrittenTime | undefined {
  const [, first, separator, second, year, rest] = EITHER_ORDER.exec(text) ?? [];
  if (first === undefined) return undefined;
  const dmy = clockOn(dayStart(+year, +second, +first), rest);
  // Countries that write dots put the day first.
  if (+first === +second || separator === '.') return dmy;
  const mdy = clockOn(dayStart(+year, +first, +second), rest);
  return dmy || mdy ? { byOrder: { dmy, mdy } } : undefined;
}

export function readWrittenTime(written: string): WrittenTime | undefined {
  if (USUAL_TIME.test(written)) return fromUsualTime(written);
  const yearFirst = YEAR_FIRST.exec(written)?.groups;
  if (yearFirst) return fromParts(yearFirst);
  if (/^\d+(?:[.,]\d+)?$/.test(written)) return fromNumber(Number(written.replace(',', '.')));
  const text = written
    .slice(0, 100)
    .replace(/\s+/g, ' ')
    .replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, '');
  const parts = (COMPACT.exec(text) ?? DAY_AND_NAME.exec(text) ?? NAME_AND_DAY.exec(text))?.groups;
  return parts ? fromParts(parts) : inEitherOrder(text);
}

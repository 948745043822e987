import type { Bytes, WritableBytes } from '../shared/bits';
import { charsetBytes, sizeUntilUnit } from '../shared/charsets';
import { fixed } from '../shared/functions';
import { numeric, type Wide } from '../shared/numbers';
import { asNumber, exactInteger, MOST_EXACT } from './packing';
import { mustBe, notAChoice, refused, withRange } from './refusals';
import { sizeUntil } from '../shared/texts';
import { utf8Bytes } from '../shared/utf8';

// Texts on their way to bytes, and the inverses of the functions that give texts.

/** The longest integer has 1,024 bits and a sign. */
const MOST_DIGITS = 1025;

export function stringBytes(path: string, value: unknown): number[] {
  const bytes = typeof value === 'string' && utf8Bytes(value);
  if (!bytes) throw mustBe(path, value, 'a text');
  return bytes;
}

export function charsetText(path: string, value: unknown, charset: string): number[] {
  // Half a character has no spelling in any charset.
  const bytes = typeof value === 'string' && utf8Bytes(value) && charsetBytes(value, charset);
  if (!bytes) throw mustBe(path, value, 'a text in ' + charset);
  return bytes;
}

export function hexBytes(path: string, value: unknown): number[] {
  if (typeof value !== 'string' || value.length % 2 || /[^\da-f]/i.test(value))
    throw mustBe(path, value, 'hex text, with two digits for each byte and no spaces or 0x');
  const bytes = [];
  for (let i = 0; i < value.length; i += 2) bytes.push(parseInt(value.slice(i, i + 2), 16));
  return bytes;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return (
    Array.isArray(value) ||
    (Object(value) === value && typeof (value as Uint8Array).subarray === 'function')
  );
}

export function listBytes(path: string, value: unknown): number[] {
  if (!isList(value)) throw mustBe(path, value, 'a list of bytes');
  const bytes = [];
  for (let i = 0; i < value.length; i++) {
    const byte = asNumber(value[i]);
    if (byte !== (byte & 255))
      throw mustBe(path + '[' + i + ']', value[i], 'a byte, 0 to 255', 'range');
    bytes.push(byte & 255);
  }
  return bytes;
}

export function decimalBytes(path: string, value: unknown): number[] {
  const isWide = typeof value === 'string' && /^-?\d{16,}$/.test(value);
  if (!isWide && !(Math.abs(asNumber(value)) <= MOST_EXACT))
    throw mustBe(path, value, 'a number, or as text a whole number past 2^53');
  const parts = String(value).split('e-');
  return stringBytes(
    path,
    parts[1]
      ? fixed(value as number, Number(parts[1]) + parts[0].replace(/^-?\d\.?/, '').length)
      : parts[0],
  );
}

/** Only text may be shorter than its field. */
export function checkSize(
  path: string,
  size: number,
  room: number,
  mayBeShorter: boolean,
  unit: string,
): void {
  if (size === room || (mayBeShorter && size < room)) return;
  const error = refused(
    'range',
    path,
    'must have ' +
      (mayBeShorter ? 'at most ' : '') +
      room +
      ' ' +
      (room === 1 ? unit.slice(0, -1) : unit) +
      ', but it has ' +
      size,
  );
  throw withRange(error, mayBeShorter ? 0 : room, room);
}

export function checkUncut(path: string, size: number, bytes: Bytes): void {
  if (size >= bytes.length) return;
  const text = 'holds its own terminator, after ' + size + ' bytes, and would be cut there';
  throw refused('bad-value', path, text);
}

export function terminated(path: string, bytes: number[], terminator: number[]): number[] {
  const whole = bytes.concat(terminator);
  checkUncut(path, sizeUntil(whole, 0, whole.length, 0, terminator), bytes);
  return whole;
}

/** For UTF-16, where a terminator counts only at the start of a code unit. */
export function terminatedUnits(path: string, bytes: number[], terminator: number[]): number[] {
  const whole = bytes.concat(terminator);
  checkUncut(path, sizeUntilUnit(whole, 0, whole.length, 0, terminator), bytes);
  return whole;
}

export function setBytes(into: WritableBytes, at: number, size: number, bytes: Bytes): void {
  for (let i = 0; i < size && i < bytes.length; i++) into[at + i] = bytes[i];
}

export function numberFrom(text: unknown): number {
  return asNumber(numeric(text));
}

export function digitsFrom(text: unknown, base: number): Wide {
  if (typeof text !== 'string' || !/^-?\w+$/.test(text) || text.length > MOST_DIGITS) return NaN;
  const sign = text.charAt(0) === '-' ? '-' : '';
  // Decimal digits, lowest first.
  const digits = [0];
  for (let i = sign.length; i < text.length; i++) {
    let carry = parseInt(text.charAt(i), base);
    if (carry !== carry) return NaN;
    for (let place = 0; place < digits.length || carry; place++) {
      carry += (digits[place] || 0) * base;
      digits[place] = carry % 10;
      carry = Math.floor(carry / 10);
    }
  }
  return exactInteger('', sign + digits.reverse().join(''));
}

/** `flagBits` for a field of over 64 bits. */
export function longFlagBits(
  path: string,
  value: unknown,
  names: readonly unknown[],
  bits: readonly number[],
): Wide {
  if (!Array.isArray(value)) throw mustBe(path, value, 'a list of flags', 'bad-value', names);
  const binary = new Array(Math.max.apply(null, bits as number[]) + 2).join('0').split('');
  for (let i = 0; i < value.length; i++) {
    const at = names.indexOf(value[i]);
    if (at < 0) throw notAChoice(path + '[' + i + ']', value[i], names);
    binary[bits[at]] = '1';
  }
  return digitsFrom(binary.reverse().join(''), 2);
}

/** Since 1970. Month 13 is the next January. */
export function daysUntil(year: number, month: number, day: number): number {
  // Years that begin in March end with their leap day.
  const years = month < 3 ? year - 1 : year;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719469;
}

/** Engines' own date parsers differ, some take 30 February, and otto's dates end in 2262. */
export function secondsFrom(text: unknown): number {
  // MuJS allows a pattern only 16 classes.
  if (
    typeof text !== 'string' ||
    !/^0000-00-00T00:00:00(\.0+)?(Z|[-+]00:00)$/.test(text.replace(/\d/g, '0'))
  )
    return NaN;
  const [year, month, day, hour, minute, second, zoneHours, zoneMinutes] = text
    .replace('Z', '+0:0')
    .split(/[-+T:]/)
    .map(Number);
  const days = daysUntil(year, month, day);
  if (
    !month ||
    month > 12 ||
    !day ||
    days >= daysUntil(year, month + 1, 1) ||
    hour > 23 ||
    Math.max(minute, second, zoneMinutes) >= 60
  )
    return NaN;
  const zone = (text.lastIndexOf('-') > 10 ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  return days * 86400 + (hour * 60 + minute - zone) * 60 + second;
}

export function unsignedFrom(value: number, bits: number): number {
  const half = Math.pow(2, bits - 1);
  if (!(value >= -half && value < half)) return NaN;
  return value < 0 ? value + 2 * half : value;
}

export function macBytes(path: string, text: unknown): number[] {
  if (typeof text !== 'string' || text.length > 99 || !/^(\w\w([:-]\w\w)*)?$/.test(text))
    throw mustBe(path, text, 'a MAC address, such as "02:00:5e:10:00:01"');
  return hexBytes(path, text.replace(/[:-]/g, ''));
}

export function ipv4Bytes(path: string, text: unknown): number[] {
  const bytes =
    typeof text === 'string' && /^\d{1,3}(\.\d{1,3}){3}$/.test(text)
      ? text.split('.').map(Number)
      : [256];
  // A leading zero means octal to some tools.
  if (Math.max.apply(null, bytes) > 255 || bytes.join('.') !== text)
    throw mustBe(path, text, 'an IPv4 address, such as "192.0.2.1"');
  return bytes;
}

export function ipv6Bytes(path: string, text: unknown): number[] {
  const sides = (typeof text === 'string' && text.length < 46 ? text : '?')
    .split('::')
    .map(function (side, index, all) {
      let bytes: number[] = [];
      const groups = side ? side.split(':') : [];
      for (let i = 0; i < groups.length; i++) {
        const group = /^[\da-f]{1,4}$/i.test(groups[i]) ? parseInt(groups[i], 16) : NaN;
        const isDotted =
          index === all.length - 1 &&
          i === groups.length - 1 &&
          groups[i].indexOf('.') > 0 &&
          groups.length + index > 1;
        bytes = bytes.concat(
          isDotted ? ipv4Bytes(path, groups[i]) : [Math.floor(group / 256), group % 256],
        );
      }
      return bytes;
    });
  const head = sides[0];
  const given = head.length + (sides[1] || []).length;
  while (sides[1] && head.length + sides[1].length < 16) head.push(0);
  const bytes = head.concat(sides[1] || []);
  if (sides.length > 2 || (sides[1] ? given > 14 : given !== 16) || bytes.some(isNaN))
    throw mustBe(path, text, 'an IPv6 address, such as "2001:db8::1"');
  return bytes;
}

export function withZeros(text: string, count: number): string {
  return text + new Array(Math.max(0, Math.floor(count)) + 1).join('\0');
}

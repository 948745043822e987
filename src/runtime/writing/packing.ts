import { LONGEST_INTEGER } from '../shared/constants';
import { wide, type Wide } from '../shared/numbers';
import { mustBe, notAChoice, someOf } from './refusals';

// Numbers on their way to bits. What is no number becomes NaN, and then fails its field's range.

/** The greatest integer that a double holds along with all below it. */
export const MOST_EXACT = 9007199254740991;
/** How many values 32 bits have. */
const ONE_HALF_VALUES = 4294967296;

export function asNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' ? Number(value) : NaN;
}

/** The share of a number that a few steps of arithmetic can be off by. */
const NOISE = 2e-15;
/** For very large numbers, the allowance for noise stops here. */
const MOST_NOISE = 1e-4;

/**
 * A half goes away from zero, also where arithmetic has left it just short: 1.005 * 100 gives
 * 100.49999999999999. `offset` is the size of what was subtracted on the way.
 */
export function nearestWhole(value: number, offset?: number): number {
  const size = Math.abs(value);
  const below = Math.floor(size);
  const allowance = Math.min((size + Math.abs(offset || 0)) * NOISE, MOST_NOISE);
  const rounded = size - below + allowance >= 0.5 ? below + 1 : below;
  return value < 0 ? 0 - rounded : rounded;
}

/** Takes off what arithmetic adds in the last digits. */
export function withoutNoise(value: number, digits: number): number {
  return value % 1 ? Number(value.toPrecision(digits)) : value;
}

export function isWholeIn(value: number, least: number, most: number): boolean {
  return value >= least && value <= most && value === Math.floor(value);
}

/** An integer as the decoder would give it, from a number, a bigint or decimal text. */
export function exactInteger(path: string, value: unknown): Wide {
  const text =
    typeof value === 'number' || typeof value === 'string' || typeof value === 'bigint'
      ? String(value)
      : '';
  if (text.length > LONGEST_INTEGER || !/^-?\d+$/.test(text)) return NaN;
  if (Math.abs(Number(text)) <= MOST_EXACT) return Number(text) + 0;
  if (typeof value === 'number')
    throw mustBe(path, value, 'given as text, since a number this large has lost digits', 'range');
  return text.replace(/^(-?)0+/, '$1');
}

/** The low and high 32 bits of an exact integer, or null if it does not fit. */
export function integerBits(value: Wide, encoding: string, width: number): number[] | null {
  const text = String(value);
  const isNegative = text.charAt(0) === '-';
  const isSigned = encoding === 'int' || encoding === 'signmag';
  const base = encoding === 'bcd' ? 16 : 10;
  const isComplement = isNegative && encoding === 'int';
  let low = 0;
  let high = 0;
  for (let i = +isNegative; i < text.length; i++) {
    low = low * base + Number(text.charAt(i)) - +(isComplement && i === text.length - 1);
    high = high * base + Math.floor(low / ONE_HALF_VALUES);
    low >>>= 0;
  }
  const bits = width - +isSigned;
  const isTooLarge =
    bits > 32 ? high >= Math.pow(2, bits - 32) : high > 0 || low >= Math.pow(2, bits);
  if (value !== value || (isNegative && !isSigned) || isTooLarge) return null;
  if (isComplement) return [~low, ~high];
  if (!isNegative) return [low, high];
  // The sign bit stands above the magnitude.
  return bits > 31 ? [low, high | (1 << bits)] : [low | (1 << bits), 0];
}

export function varintBytes(low: number, high: number): number[] {
  const bytes = [];
  for (; high || low >>> 7; high >>>= 7) {
    bytes.push((low & 127) | 128);
    low = (low >>> 7) | (high << 25);
  }
  return bytes.concat(low);
}

/** A float may be NaN or infinite only if it was given so. */
export function isFloatUnder(raw: number, limit: number, given: unknown): boolean {
  return Math.abs(raw) < limit || (typeof given === 'number' && !isFinite(given));
}

/** The 32 bits of IEEE 754 from bit `shift` up, rounded to the nearest and from a tie to even. */
export function floatBits(
  value: number,
  exponentBits: number,
  fractionBits: number,
  shift: number,
): number {
  const ones = (1 << exponentBits) - 1;
  const size = Math.abs(value);
  let exponent = 1;
  let unit = Math.pow(2, 1 - (ones >> 1));
  for (; !(size < unit * 2) && exponent < ones; exponent++) unit *= 2;
  // At the top exponent, an infinity has no fraction and NaN has a half.
  const special = size ? 1 : 1.5;
  const scaled = (exponent < ones ? size / unit : special) * Math.pow(2, fractionBits);
  const fraction = scaled % 2 === 0.5 || !(scaled % 1) ? Math.floor(scaled) : Math.round(scaled);
  const top = exponent - 1 + (value < 0 || 1 / value < 0 ? ones + 1 : 0);
  return (
    (((top * Math.pow(2, fractionBits - shift)) | 0) + Math.floor(fraction / Math.pow(2, shift))) |
    0
  );
}

export function float32Bits(value: number): number {
  return floatBits(value, 8, 23, 0);
}

/**
 * The code of an `enum` or `map` that gives the value. `otherwise` is the one that a formula
 * of the table would need, or NaN if none gives the value.
 */
export function codeOf(
  path: string,
  value: unknown,
  outputs: readonly unknown[],
  codes: readonly unknown[],
  otherwise?: unknown,
): unknown {
  const at = outputs.indexOf(value);
  if (at >= 0) return codes[at];
  if (otherwise === undefined) throw notAChoice(path, value, outputs);
  if (otherwise === otherwise && codes.indexOf(otherwise) < 0) return otherwise;
  const wanted =
    (outputs.length ? someOf(outputs) + ' or ' : '') + 'a value that a formula of its table gives';
  throw mustBe(path, value, wanted, 'no-case', outputs);
}

export function flagBits(
  path: string,
  value: unknown,
  names: readonly unknown[],
  bits: readonly number[],
): Wide {
  if (!Array.isArray(value)) throw mustBe(path, value, 'a list of flags', 'bad-value', names);
  const halves = [0, 0];
  for (let i = 0; i < value.length; i++) {
    let at = names.indexOf(value[i]);
    if (at < 0) throw notAChoice(path + '[' + i + ']', value[i], names);
    // Several bits may have one name.
    while ((halves[bits[at] >> 5] >> bits[at]) & 1 && names.indexOf(value[i], at + 1) > 0)
      at = names.indexOf(value[i], at + 1);
    halves[bits[at] >> 5] |= 1 << bits[at];
  }
  return wide(halves[1] >>> 0, halves[0] >>> 0);
}

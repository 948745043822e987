import { keysOf } from '../shared/arithmetic';
import type { EncodeError } from '../shared/errors';
import { spelled } from '../shared/problems';
import { pathOf, take, type Given, type Place } from './given';
import { put } from './output';
import { asNumber, flagBits, isWholeIn, nearestWhole, withoutNoise } from './packing';
import { failed, mustBe, notAChoice, outOfRange, refused, withRange } from './refusals';

// The commonest kinds of field, each as one call. `value` is what was last taken from `place`,
// and the result is the raw integer. A `unit` starts with a space.

export function whole(
  place: Place,
  value: unknown,
  least: number,
  most: number,
  unit?: string,
): number {
  const raw = asNumber(value);
  if (!isWholeIn(raw, least, most)) throw outOfRange(pathOf(place), value, least, most, unit || '');
  return raw + 0;
}

export function putUint(
  from: Given,
  key: string,
  width: number,
  isLittle?: number,
  unit?: string,
): void {
  put(from.out, whole(from, take(from, key), 0, -1 >>> (32 - width), unit), width, isLittle);
}

/** For a value that is `raw / scale + offset`. `least` and `most` are raw. */
export function scaled(
  place: Place,
  value: unknown,
  least: number,
  most: number,
  scale: number,
  offset: number,
  unit?: string,
): number {
  const raw = nearestWhole((asNumber(value) - offset) * scale, offset * scale);
  if (raw >= least && raw <= most) return raw;
  const first = withoutNoise(least / scale + offset, 14);
  const last = withoutNoise(most / scale + offset, 14);
  throw outOfRange(pathOf(place), value, Math.min(first, last), Math.max(first, last), unit || '');
}

export function truth(place: Place, value: unknown): number {
  if (typeof value !== 'boolean') throw mustBe(pathOf(place), value, 'true or false');
  return value ? 1 : 0;
}

/** Without `codes`, the code of each choice is its index. */
export function coded(
  place: Place,
  value: unknown,
  choices: readonly unknown[],
  codes?: readonly number[],
): number {
  const at = choices.indexOf(value);
  if (at < 0) throw notAChoice(pathOf(place), value, choices);
  return codes ? codes[at] : at;
}

export function flagged(
  place: Place,
  value: unknown,
  names: readonly unknown[],
  bits: readonly number[],
): number {
  return flagBits(pathOf(place), value, names, bits) as number;
}

/** The raw value of the field `name`, which says that what is at `path` has `size` of `unit`. */
export function counted(
  path: string,
  size: number,
  unit: string,
  name: string,
  most: number,
): number {
  if (isWholeIn(size, 0, most)) return size;
  const text = 'has ' + size + ' ' + unit + ', and `' + name + '` must be 0 to ' + most;
  throw withRange(refused('range', path, text), 0, most);
}

/** Like `counted`, where the size is `raw * step + least`. */
export function countedInSteps(
  path: string,
  size: number,
  unit: string,
  name: string,
  most: number,
  step: number,
  least: number,
): number {
  const raw = (size - least) / step;
  if (isWholeIn(raw, 0, most)) return raw;
  const last = least + most * step;
  const range = least + ' to ' + last + (step > 1 ? ', in steps of ' + step : '');
  const text = 'has ' + size + ' ' + unit + ', and `' + name + '` must say ' + range;
  throw withRange(refused('range', path, text), least, last);
}

/** `condition` is the text of an `assert`. */
export function unmet(place: Place, condition: string, raw: number, isRaw?: boolean): EncodeError {
  return failed(
    pathOf(place),
    condition + ' does not hold for ' + (isRaw ? 'the raw value ' : '') + raw,
  );
}

/** Whether a value that was given is the one that the bytes will be read as. */
export function isSameValue(given: unknown, found: unknown): boolean {
  if (typeof found === 'number') {
    if (!isFinite(found)) return given === null || String(given) === String(found);
    // A computed value may have been printed with fewer digits.
    const allowance = found % 1 || asNumber(given) % 1 ? 1e-12 * Math.abs(found) : 0;
    return Math.abs(asNumber(given) - found) <= allowance;
  }
  if (Object(found) !== found) return (typeof given === 'bigint' ? String(given) : given) === found;
  if (Object(given) !== given || Array.isArray(given) !== Array.isArray(found)) return false;
  const keys = keysOf(found as object);
  return (
    keys.length === keysOf(given as object).length &&
    keys.every(function (key) {
      return isSameValue(
        (given as Record<string, unknown>)[key],
        (found as Record<string, unknown>)[key],
      );
    })
  );
}

export function misread(path: string, given: unknown, found: unknown): EncodeError {
  const text = ', but with the other values it would be read as ';
  return refused('conflict', path, 'is ' + spelled(given) + text + spelled(found));
}

/** A computed value need not be given. If it is, it must agree with the fields. */
export function agree(place: Place, given: unknown, found: unknown): void {
  if (given !== undefined && !isSameValue(given, found)) throw misread(pathOf(place), given, found);
}

/** An `inverse` may round a number. Any other value must come back as it was given. */
export function refuseChanged(path: string, given: unknown, found: unknown): void {
  const isRounded = typeof given === 'number' && isFinite(given) && typeof found === 'number';
  if (isRounded || isSameValue(given, found)) return;
  const text = ', but after its `inverse` it would be read as ';
  throw refused('bad-value', path, 'is ' + spelled(given) + text + spelled(found));
}

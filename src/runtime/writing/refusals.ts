import { EncodeError, type DecodeError, type EncodeErrorCode } from '../shared/errors';
import { nearest } from '../shared/nearest';
import { asNumber } from './packing';
import { toPort } from '../shared/payload';
import { printable, shown } from '../shared/problems';

export function refused(
  code: EncodeErrorCode,
  path: string,
  text: string,
  choices?: readonly unknown[],
): EncodeError {
  const error = new EncodeError((path ? '`' + printable(path) + '` ' : 'The input ') + text);
  error.code = code;
  error.path = path;
  error.choices = choices;
  return error;
}

export function mustBe(
  path: string,
  value: unknown,
  wanted: string,
  code?: EncodeErrorCode,
  choices?: readonly unknown[],
): EncodeError {
  if (value === undefined)
    return refused('missing', path, 'is missing: it must be ' + wanted, choices);
  return refused(
    code || 'bad-value',
    path,
    'must be ' + wanted + ', but it is ' + shown(value),
    choices,
  );
}

export function withRange(
  error: EncodeError,
  least: number | string,
  most: number | string,
): EncodeError {
  error.range = [least, most];
  return error;
}

/** `least` and `most` are in the user's units. `unit` starts with a space. */
export function outOfRange(
  path: string,
  value: unknown,
  least: number | string,
  most: number | string,
  unit: string,
): EncodeError {
  const number = asNumber(value);
  let kind = '';
  if (number !== number && typeof value !== typeof most)
    kind = isNaN(most as number) ? 'a text, ' : 'a number, ';
  if (number >= (least as number) && number <= (most as number) && number % 1)
    kind = 'a whole number, ';
  const wanted = kind + least + ' to ' + most + unit;
  return withRange(mustBe(path, value, wanted, kind ? 'bad-value' : 'range'), least, most);
}

export function someOf(choices: readonly unknown[]): string {
  return choices.slice(0, 30).map(shown).join(', ') + (choices.length > 30 ? '...' : '');
}

export function notAChoice(path: string, value: unknown, choices: readonly unknown[]): EncodeError {
  return mustBe(
    path,
    value,
    (choices.length === 1 ? '' : 'one of ') + someOf(choices),
    'no-case',
    choices,
  );
}

export function unknownKey(path: string, key: string, names: readonly string[]): EncodeError {
  const meant = nearest(key, names);
  let advice = names.length ? '; those that can be given are ' + someOf(names) : '';
  if (meant) advice = '; did you mean ' + shown(meant) + '?';
  return refused('unknown-key', (path && path + '.') + key, 'is not a field' + advice, names);
}

export function checkKeys(path: string, value: unknown, names: readonly string[]): void {
  if (typeof value !== 'object' || !value || Array.isArray(value))
    throw mustBe(path, value, 'an object');
  let i = 0;
  // Keys mostly come in the format's order.
  for (const key in value) {
    if (key === names[i++] || names.indexOf(key) >= 0) continue;
    if ((value as Record<string, unknown>)[key] !== undefined) throw unknownKey(path, key, names);
  }
}

export function portToSend(port: unknown): number | null {
  try {
    return toPort(port);
  } catch {
    throw mustBe('@port', port, 'a whole number');
  }
}

/** Turns what a formula or the decoder threw into an encoder's error. */
export function unencodable(cause: DecodeError, path: string): Error {
  if (cause.name !== 'DecodeError') return cause;
  const text = cause.message.replace(/^(`.*?` at|At) byte \d+(, \d bits in)?: /, '');
  if (cause.code === 'too-short')
    return refused('missing', path, 'is missing, or the other values leave no room for it');
  let code = cause.code;
  if (code === 'checksum' || code === 'incomplete') code = 'assert';
  if (code === 'bad-payload') code = 'bad-value';
  return refused(code, path, text.indexOf('must ') ? 'cannot be encoded: ' + text : text);
}

/** For a tag or a port that no branch has. `cause` is what the decoder would say of it. */
export function noBranch(path: string, cause: Error): EncodeError {
  return refused('no-case', path, 'cannot be encoded: ' + cause.message);
}

/** For a `fail`, or an `assert` statement that does not hold. */
export function failed(path: string, message: string): EncodeError {
  return refused('assert', path, 'cannot be encoded: ' + printable(message));
}

/** For a constant that was given its `unless` value. */
export function sentAnyway(path: string): EncodeError {
  return refused('conflict', path, 'says to send nothing, but the other values would send it');
}

/** For a field whose formula gives null whatever is written, since `name` in it is null. */
export function usesNull(path: string, name: string): EncodeError {
  const cause = name ? '`' + printable(name) + '`' : 'a value';
  const text = 'cannot be encoded: its formula uses ' + cause + ', which is null';
  return refused(name.charAt(0) === '@' ? 'missing' : 'conflict', path, text);
}

/** For a field that is neither given nor worked out. */
export function underived(path: string, isHidden: boolean | undefined): EncodeError {
  if (!isHidden) return refused('missing', path, 'is missing');
  return refused(
    'not-invertible',
    path,
    'is a `let` field that cannot be worked out from the values; give it a `default`, or take off `let`',
  );
}

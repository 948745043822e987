import type { Bytes, WritableBytes } from '../../runtime/shared/bits';
import type { State } from '../../runtime/shared/budget';
import { printable } from '../../runtime/shared/problems';

// Each of these takes the place of a helper of `runtime/` in some scripts. `codegen/helpers.ts`
// says in which.

/** For `newBytes`: ES5 has no typed arrays. */
export function zeroList(length: number): WritableBytes {
  const bytes = [];
  while (bytes.length < length) bytes.push(0);
  return bytes;
}

/** For `firstBytes`: unlike a typed array, a list can be cut. */
export function shortenedList(bytes: WritableBytes, length: number): WritableBytes {
  bytes.length = length;
  return bytes;
}

/** For `hexFrom`, without the general reader of hex fields. */
export function plainHexFrom(bytes: Bytes, start: number): string {
  const pairs = [];
  for (let i = start; i < bytes.length; i++) pairs.push((256 + bytes[i]).toString(16).slice(1));
  return pairs.join('');
}

/** For `deframe`, which `attempt` names but does not call if the format has no `frame`. */
export function unusedDeframe(bytes: Bytes): Bytes {
  return bytes;
}

/** For `newState`. */
export function leanState(): Pick<State, 'warnings'> {
  return { warnings: [] };
}

/** For `problem`. */
export function leanProblem(_code: string, message: string): Error {
  return Error(message);
}

/** For `located`, whose words it must have. */
export function leanLocated(cause: Error, path: string, bit: number): Error {
  const field = path ? '`' + printable(path) + '` at' : 'At';
  const bitsIn = bit % 8 ? ', ' + (bit % 8) + ' bits in' : '';
  return Error(field + ' byte ' + Math.floor(bit / 8) + bitsIn + ': ' + cause.message);
}

/** For `refused`, whose words it must have. */
export function leanRefused(_code: string, path: string, text: string): Error {
  return Error((path ? '`' + printable(path) + '` ' : 'The input ') + text);
}

/** For `keysGiven`: values that came as JSON have no getters. */
export function keysInJson(value: object): string[] {
  return Object.keys(value);
}

/** For `asNumber`: JSON has no bigint. */
export function numberInJson(value: unknown): number {
  return typeof value === 'number' ? value : NaN;
}

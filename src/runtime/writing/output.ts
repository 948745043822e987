import { writeBits, type Bytes, type WritableBytes } from '../shared/bits';
import { newState, type State } from '../shared/budget';
import { checksumOf, type Algorithm } from '../shared/checksum';
import type { EncodeError } from '../shared/errors';
import type { Place } from './given';
import { refused } from './refusals';

// The bytes of a payload that is written in one pass.

/** 16 MiB, the longest payload that can be decoded. */
export const MOST_WRITTEN_BITS = 134217728;

/** What every encoder gives. */
export interface Message {
  bytes: WritableBytes;
  port: number | null;
  warnings: string[];
  /** The values all mean "send nothing". */
  isUnsent?: boolean;
}

/** It is also the place of the outermost value, whose path is empty. */
export interface Output extends Place {
  readonly bytes: number[];
  /** The cursor. */
  bit: number;
  readonly warnings: string[];
  /** How many items of lists have been used. */
  items: number;
}

export function newOutput(): Output {
  const out = { path: '', key: '', index: -1, bytes: [], bit: 0, warnings: [], items: 0 };
  const output = out as unknown as Output;
  output.out = output;
  return output;
}

/** Writes up to 32 bits, highest bit first. Bits that are set already stay set. */
export function put(out: Output, value: number, width: number, isLittle?: number): void {
  // Low byte first, the bits go in groups of 8 from the lowest.
  for (; isLittle && width > 8; width -= 8) {
    put(out, value, 8);
    value >>= 8;
  }
  const bytes = out.bytes;
  while (width > 0) {
    const room = 8 - (out.bit & 7);
    const count = width < room ? width : room;
    width -= count;
    const bits = ((value >> width) & ((1 << count) - 1)) << (room - count);
    if (out.bit >> 3 < bytes.length) bytes[out.bit >> 3] |= bits;
    else bytes.push(bits);
    out.bit += count;
  }
}

export function putAll(out: Output, bytes: Bytes): void {
  for (let i = 0; i < bytes.length; i++) put(out, bytes[i], 8);
}

/** Writes up to 64 bits in any of the orders of `check/order.ts`. */
export function putInOrder(
  out: Output,
  low: number,
  width: number,
  order: number,
  high?: number,
): void {
  writeBits(out.bytes, out.bit, width, order, low, high || 0);
  out.bit += width;
}

/** Moves on by so many zero bits. */
export function skip(out: Output, bits: number): void {
  out.bit += bits;
  if (out.bit > MOST_WRITTEN_BITS)
    throw refused('limit', '', 'takes the payload over the limit of 16 MiB');
  while (out.bytes.length * 8 < out.bit) out.bytes.push(0);
}

/** Fills `size` bits with the bytes, and the rest of them with zeros. */
export function putText(out: Output, bytes: Bytes, size: number, order: number): void {
  const start = out.bit;
  skip(out, size);
  for (let i = 0; i < bytes.length && i * 8 < size; i++)
    writeBits(out.bytes, start + i * 8, Math.min(8, size - i * 8), order, bytes[i], 0);
}

/** Leaves room for a field whose value is known later. Returns where it is. */
export function reserve(out: Output, width: number): number {
  put(out, 0, width);
  return out.bit - width;
}

export function patch(
  out: Output,
  at: number,
  value: number,
  width: number,
  isLittle?: number,
): void {
  const bit = out.bit;
  out.bit = at;
  put(out, value, width, isLittle);
  out.bit = bit;
}

/** Ends a `within` of `room` bytes that began at the bit `start`, and fills it with zeros. */
export function closeWithin(
  out: Output,
  path: string,
  start: number,
  room: number,
  mustBeFull: boolean,
): void {
  const used = Math.ceil((out.bit - start) / 8);
  if (used > room || (mustBeFull && used < room)) {
    const text = 'has a `within` of ' + room + ' bytes, but the values take ' + used;
    throw refused('range', path, text);
  }
  skip(out, start + room * 8 - out.bit);
}

export function alignTo(out: Output, bits: number): void {
  if (!bits) throw refused('bad-value', '', 'cannot be aligned to 0 bytes');
  skip(out, Math.ceil(out.bit / bits) * bits - out.bit);
}

/**
 * For records that `align` would fill up, where the device would take a zero byte for the start of
 * another.
 */
export function refusePadding(out: Output, bytes: number): void {
  if (out.bytes.length % bytes === 0) return;
  const cause =
    'the padding from ' +
    out.bytes.length +
    ' to ' +
    Math.ceil(out.bytes.length / bytes) * bytes +
    ' bytes';
  throw refused('conflict', '', 'cannot be encoded: ' + cause + ' would be read as a command');
}

/** The checksum of the bytes so far, from the byte `start` on. */
export function checksumSoFar(out: Output, method: Algorithm, start?: number): number {
  const end = out.bytes.length;
  return checksumOf(newState(end), method, [], out.bytes, start || 0, end, out.bit, 0);
}

/** `checksumSoFar` for a CRC that is not reflected, which is the commonest, and quicker alone. */
export function crcSoFar(
  out: Output,
  width: number,
  polynomial: number,
  initial: number,
  finalXor: number,
): number {
  // The register is kept in the top bits, so that any width works alike.
  const spare = 32 - width;
  const divisor = polynomial << spare;
  let register = initial << spare;
  for (let i = 0; i < out.bytes.length; i++) {
    register ^= out.bytes[i] << 24;
    for (let turn = 0; turn < 8; turn++) register = (register << 1) ^ ((register >> 31) & divisor);
  }
  return ((register >>> spare) ^ finalXor) >>> 0;
}

/** What formulas need to run. Their warnings go to the output. */
export function stateFor(out: Output): State {
  const state = newState(MOST_WRITTEN_BITS / 8);
  state.warnings = out.warnings;
  return state;
}

/** For values that all mean "send nothing". */
export function noMessage(port: number | null): Message {
  return { bytes: [], port: port, warnings: [], isUnsent: true };
}

/** For `downlink default port`: the port of a message that has none of its own. */
export function withPort(message: Message, port: number): Message {
  if (message.port === null) message.port = port;
  return message;
}

/** Where to go back to, while commands that take the same keys are tried in turn. */
export interface Attempts {
  readonly bit: number;
  readonly lastByte: number;
  readonly warnings: number;
  /** The error to report if no command can hold the values. */
  failure?: EncodeError;
}

export function newAttempts(out: Output): Attempts {
  return { bit: out.bit, lastByte: out.bytes[out.bit >> 3], warnings: out.warnings.length };
}

/**
 * Undoes a command that failed. An error about a value is preferred to one about the keys, because
 * wrong keys only show that the user meant another command.
 */
export function rewind(out: Output, attempts: Attempts, error: EncodeError): void {
  if (error.name !== 'EncodeError' || error.code === 'limit') throw error;
  const doubts = ['missing', 'unknown-key'];
  if (!attempts.failure || doubts.indexOf(error.code) < doubts.indexOf(attempts.failure.code))
    attempts.failure = error;
  out.bit = attempts.bit;
  out.bytes.length = attempts.bit >> 3;
  if (attempts.bit & 7) out.bytes.push(attempts.lastByte);
  out.warnings.length = attempts.warnings;
}

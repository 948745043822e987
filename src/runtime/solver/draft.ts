import { newBytes, writeBits, type Bytes, type WritableBytes } from '../shared/bits';
import type { State } from '../shared/budget';
import type { Supplied } from '../shared/supplied';
import type { Cell, Claim } from './cells';
import type { EncodeError } from '../shared/errors';
import { MOST_WRITTEN_BITS } from '../writing/output';
import { refused } from '../writing/refusals';

/** The bits of one field, laid out in the bytes from `at`. */
export interface Piece {
  readonly at: number;
  readonly bits: number[];
  readonly mask: number[];
}

export interface Change {
  readonly holder: Record<string | number, unknown>;
  readonly key: string | number;
  readonly was: unknown;
}

/** A text is written a byte at a time, so of the order flags only those for bits count. */
const BIT_ORDER_FLAGS = 6;

/** One attempt at writing a payload. See `encodeAll`. */
export interface Draft extends State {
  readonly root: Cell;
  readonly port: Cell;
  readonly supplied: Supplied;
  /** The values all mean "send nothing". */
  isUnsent?: boolean;
  /** The paths of the values that meant "send nothing". */
  declined?: string[];
  /** The cursor, and the furthest that it has been. */
  bit: number;
  end: number;
  /** Both are sparse. `written` marks the bits that a field has set. */
  readonly bytes: number[];
  readonly written: number[];
  /**
   * What hidden fields read with `at` want. They only look, so any other field's bits come first.
   */
  readonly glances: Piece[];
  isGlancing: boolean;
  /** The width and order of each checksum to fill in, by its first bit. */
  readonly checksums: Record<
    number,
    { readonly width: number; readonly order: number } | undefined
  >;
  /**
   * The paths of the keys that were not given and that the format filled in, each after a colon.
   */
  readonly filled: Record<string, boolean | undefined>;
  /** The same for the lists that may be filled up. */
  readonly fillable: Record<string, boolean | undefined>;
  /** The values for which a `repeat` began a record. Even an empty list among them must be sent. */
  readonly awaited: Record<string, boolean | undefined>;
  /** Computed values that were not given, with the bits of a `let` field that each stands for. */
  readonly unasked: { readonly path: string; readonly word: Cell; readonly mask: number }[];
  /** The fields that were not given, and how often each statement has had one. */
  readonly opened: Cell[];
  readonly counts: number[];
  /** What earlier drafts worked out for them. */
  readonly guesses: Record<string, Claim | undefined>;
  /** How many given values have been used. */
  taken: number;
  /** Each change since there first was a branch that might be taken back. */
  changes: Change[] | null;
  /** A `within` was filled up with zeros, which a `string rest` in it reads as its own padding. */
  hasFill?: boolean;
  /**
   * Why a branch that fitted better than any other was taken back. If the others lead nowhere, this
   * is the error.
   */
  doubt?: EncodeError;
}

export function change(draft: Draft, holder: object, key: string | number, value: unknown): void {
  const target = holder as Record<string | number, unknown>;
  if (draft.changes) draft.changes.push({ holder: target, key: key, was: target[key] });
  target[key] = value;
}

export function append<Item>(draft: Draft, list: Item[], item: Item): void {
  change(draft, list, 'length', list.length + 1);
  list[list.length - 1] = item;
}

/** Undoes all changes but the first `count`. */
export function takeBack(draft: Draft, count: number): void {
  const changes = draft.changes || [];
  while (changes.length > count) {
    const latest = changes.pop() as Change;
    latest.holder[latest.key] = latest.was;
  }
}

export function moveTo(draft: Draft, path: string, bit: number): void {
  if (bit > MOST_WRITTEN_BITS)
    throw refused('limit', path, 'takes the payload over the limit of 16 MiB');
  draft.bit = bit;
  draft.end = Math.max(draft.end, bit);
}

export function pieceOf(
  start: number,
  width: number,
  order: number,
  low: number,
  high: number,
): Piece {
  const piece = { at: start >> 3, bits: [], mask: [] };
  writeBits(piece.bits, start & 7, width, order, low, high);
  writeBits(piece.mask, start & 7, width, order, -1, -1);
  return piece;
}

export function putBits(
  draft: Draft,
  path: string,
  width: number,
  order: number,
  low: number,
  high: number,
): void {
  const piece = pieceOf(draft.bit, width, order, low, high);
  moveTo(draft, path, draft.bit + width);
  if (draft.isGlancing) return append(draft, draft.glances, piece);
  for (let i = 0, at = piece.at; i < piece.bits.length; i++, at++) {
    if ((draft.bytes[at] ^ piece.bits[i]) & piece.mask[i] & draft.written[at]) {
      throw refused(
        'conflict',
        path,
        'shares bits of byte ' + at + ' with an earlier field, and they disagree',
      );
    }
    change(draft, draft.bytes, at, draft.bytes[at] | piece.bits[i]);
    change(draft, draft.written, at, draft.written[at] | piece.mask[i]);
  }
}

/** Fills `size` bits with the bytes, and leaves the rest zero. */
export function putBytes(
  draft: Draft,
  path: string,
  size: number,
  order: number,
  bytes: Bytes,
): void {
  const end = draft.bit + size;
  for (let i = 0; i < bytes.length && draft.bit < end; i++)
    putBits(draft, path, Math.min(8, end - draft.bit), order & BIT_ORDER_FLAGS, bytes[i], 0);
  moveTo(draft, path, end);
}

/** Sets the piece's bits, except those in `kept`. */
export function overlay(bytes: WritableBytes, piece: Piece, kept: number[]): void {
  for (let i = 0, at = piece.at; i < piece.bits.length; i++, at++) {
    const mask = piece.mask[i] & ~kept[at];
    bytes[at] = (bytes[at] & ~mask) | (piece.bits[i] & mask);
  }
}

export function bytesOfDraft(draft: Draft): WritableBytes {
  const bytes = newBytes(Math.ceil(draft.end / 8));
  for (let i = 0; i < bytes.length && i < draft.bytes.length; i++) bytes[i] = draft.bytes[i] | 0;
  for (let i = 0; i < draft.glances.length; i++) overlay(bytes, draft.glances[i], draft.written);
  return bytes;
}

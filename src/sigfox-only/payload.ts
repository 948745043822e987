// The spellings of a payload that the library takes. Its own readers explain each mistake, and are
// too large for this file.

import type { Bytes } from '../runtime/shared/bits';
import { hexDigit } from '../runtime/shared/payload';
import { problem, shown } from '../runtime/shared/problems';
import { utf8Bytes } from '../runtime/shared/utf8';
import { MAX_BYTE } from '../syntax/sigfox/field';

const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

export function refusePayload(wanted: string, found: unknown): never {
  throw problem('bad-payload', 'The payload must be ' + wanted + ', not ' + shown(found));
}

/** The bytes of text that is only pairs of hex digits, as Sigfox sends it. */
export function plainHex(text: string): Bytes | undefined {
  const bytes = [];
  for (let at = 0; at < text.length; at += 2) {
    const byte = (hexDigit(text.charCodeAt(at)) << 4) | hexDigit(text.charCodeAt(at + 1));
    if (byte < 0 || at >= 2 * MAX_BYTE) return undefined;
    bytes.push(byte);
  }
  return bytes;
}

/** Hex as people copy it: in groups, with `0x`, or in brackets. */
function fromHex(given: string): Bytes {
  const text = given.trim();
  const bracketed = /^(\[]|\{\})$/.test(text.charAt(0) + text.slice(-1));
  // [10, 20] is how a list of decimal bytes prints, and would pass for hex.
  const mayBeDecimal = bracketed && /,/.test(text) && !/[a-f]|\b0\d/i.test(text);
  const inner = bracketed ? text.slice(1, -1) : text;
  const groups = inner.replace(/(\w)-/g, '$1 ').match(/[^\s:,]+/g) ?? [];
  const digits = groups.map((group) => {
    if (!/^0x./i.test(group)) return mayBeDecimal || group.length % 2 ? '?' : group;
    const isLoneDigit = group.length === 3 && group !== text;
    if (isLoneDigit) return '0' + group.charAt(2);
    return group.length % 2 ? '?' : group.slice(2);
  });
  return plainHex(digits.join('')) ?? refusePayload('whole bytes in hex', given);
}

function fromBase64(given: string): Bytes {
  const text = given.replace(/\s/g, '').replace(/-/g, '+').replace(/_/g, '/');
  const end = text.search(/=|$/);
  const isPadded = end < text.length;
  if (/[^\w+/=]|=[^=]/.test(text) || end % 4 === 1 || (isPadded && end % 4 === 0)) {
    refusePayload('base64', given);
  }
  const bytes = [];
  let held = 0;
  for (let at = 0; at < end; at++) {
    held = (held << 6) | BASE64_DIGITS.indexOf(text.charAt(at));
    if (at % 4) bytes.push((held >> (6 - 2 * (at % 4))) & 255);
  }
  return bytes;
}

function fromText(text: string, encoding: unknown): Bytes {
  if (!encoding || encoding === 'hex') return fromHex(text);
  if (encoding === 'base64') return fromBase64(text);
  return (encoding === 'text' && utf8Bytes(text)) || refusePayload('hex, base64 or text', encoding);
}

/** A list, a Buffer or its JSON, or any kind of array buffer. */
interface Holder extends ArrayLike<unknown>, ArrayBufferView {
  readonly data?: Holder;
  readonly BYTES_PER_ELEMENT?: number;
}

function listIn(payload: unknown): ArrayLike<unknown> {
  const holder: Holder = Object(payload);
  if (holder.length !== undefined) return holder;
  if (holder.byteLength === undefined) return holder.data ?? refusePayload('hex or bytes', payload);
  return new Uint8Array(holder.buffer || holder, holder.byteOffset, holder.byteLength);
}

export function toBytes(payload: unknown, encoding: unknown): Bytes {
  if (typeof payload === 'string') return fromText(payload, encoding);
  const list = listIn(payload);
  const isRegisters = encoding === 'registers';
  if (!isRegisters && Number((list as Holder).BYTES_PER_ELEMENT) > 1) refusePayload('bytes', list);
  const most = isRegisters ? 65535 : 255;
  const bytes = [];
  for (let at = 0; at < list.length; at++) {
    let item = list[at];
    // Modbus libraries may give a register as a signed number.
    if (isRegisters && typeof item === 'number' && item < 0 && item >= -32768) item += 65536;
    if (typeof item !== 'number' || (item & most) !== item) refusePayload('0 to ' + most, item);
    if (isRegisters) bytes.push(item >> 8);
    bytes.push(item & 255);
  }
  return bytes;
}

import { newBytes, type Bytes, type WritableBytes } from './bits';
import type { DecodeError } from './errors';
import { problem, shown } from './problems';
import { utf8Bytes } from './utf8';

const MOST_PAYLOAD_BYTES = 16777216;
/** How much of a text is looked at to choose the advice in an error. */
const SAMPLE_LENGTH = 400;

export function badPayload(message: string, index?: number): DecodeError {
  const error = problem('bad-payload', message);
  if (index !== undefined) error.position = index + 1;
  return error;
}

export function checkPayloadSize(length: number): void {
  if (length > MOST_PAYLOAD_BYTES) {
    throw problem('limit', 'The payload is over the limit of 16 MiB', MOST_PAYLOAD_BYTES, length);
  }
}

/** The value of a hex digit, from its character code. -1 for any other character. */
export function hexDigit(code: number): number {
  if (code > 47 && code < 58) return code - 48;
  return (code | 32) > 96 && (code | 32) < 103 ? (code | 32) - 87 : -1;
}

export function strayCharacter(text: string, index: number): DecodeError {
  const mayBeBase64 =
    /^[\w+/][\w+/-]+=*\s*$/.test(text.slice(0, SAMPLE_LENGTH)) && !/^0x/i.test(text);
  const advice = mayBeBase64 ? '. If it is base64, say so: it is never guessed' : '';
  return badPayload(
    'The payload is not hex: it has ' +
      shown(text.charAt(index)) +
      ' at position ' +
      (index + 1) +
      advice,
    index,
  );
}

/** Hex as people copy it. Where the bytes are parted, `0x5` is a whole byte. */
export function fromHex(text: string): Bytes {
  checkPayloadSize(text.length / 8);
  const bytes = newBytes(Math.min(text.length >> 1, MOST_PAYLOAD_BYTES));
  const opening = text.search(/\S|$/);
  let last = text.length - 1;
  while (last > opening && /\s/.test(text.charAt(last))) last--;
  const bracketed = /^(\[]|\{\})$/.test(text.charAt(opening) + text.charAt(last));
  const end = bracketed ? last : last + 1;
  // [10, 20] is how a list of decimal bytes prints, and would pass for hex.
  const mayBeDecimal =
    bracketed && text.indexOf(',') >= 0 && !/[a-f]|\b0\d/i.test(text.slice(0, SAMPLE_LENGTH));
  let length = 0;
  for (let at = bracketed ? opening + 1 : opening; at < end;) {
    const first = at;
    const prefixed = text.charAt(at) === '0' && (text.charCodeAt(at + 1) | 32) === 120;
    const digits = prefixed ? at + 2 : at;
    at = digits;
    while (at < end && hexDigit(text.charCodeAt(at)) >= 0) at++;
    if (at < end && !/[\s:,]/.test(text.charAt(at)) && (text.charAt(at) !== '-' || at === first))
      throw strayCharacter(text, at);
    if (prefixed && at === digits) throw strayCharacter(text, first + 1);
    if (mayBeDecimal && !prefixed && at > digits) {
      throw badPayload(
        'The list item at position ' +
          (first + 1) +
          ' may be decimal or hex: write 0x before hex, or pass a real list of bytes',
        first,
      );
    }
    const lone = prefixed && at === digits + 1 && (bracketed || first > opening || at < end);
    if ((at - digits) % 2 && !lone) {
      throw badPayload(
        'The payload has an odd number of hex digits: the one at position ' +
          at +
          ' is half a byte',
        at - 1,
      );
    }
    checkPayloadSize(length + (at - digits) / 2);
    if (lone) bytes[length++] = hexDigit(text.charCodeAt(digits));
    for (let i = digits; i + 1 < at; i += 2)
      bytes[length++] = hexDigit(text.charCodeAt(i)) * 16 + hexDigit(text.charCodeAt(i + 1));
    at++;
  }
  return firstBytes(bytes, length);
}

/** Either alphabet, padded or not. */
export function fromBase64(text: string): Bytes {
  checkPayloadSize(text.length / 2);
  const bytes = newBytes(Math.ceil(text.length * 0.75));
  let length = 0;
  let digits = 0;
  let held = 0;
  let padded = false;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    const digit = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_'.indexOf(
      character,
    );
    if (digit >= 0 && !padded) {
      held = (held << 6) | (digit > 63 ? digit - 2 : digit);
      if (digits++ % 4) bytes[length++] = (held >> ((-2 * digits) & 7)) & 255;
    } else if (character === '=' && digits % 4 > 1) {
      padded = true;
    } else if (!/\s/.test(character)) {
      throw badPayload(
        'The payload is not base64: it has ' + shown(character) + ' at position ' + (at + 1),
        at,
      );
    }
  }
  if (digits % 4 === 1)
    throw badPayload('The base64 payload is cut short at position ' + text.length, text.length - 1);
  checkPayloadSize(length);
  return firstBytes(bytes, length);
}

export function firstBytes(bytes: WritableBytes, length: number): WritableBytes {
  if (bytes.length === length) return bytes;
  const result = newBytes(length);
  for (let i = 0; i < length; i++) result[i] = bytes[i] | 0;
  return result;
}

export function fromList(list: ArrayLike<unknown>): Bytes {
  checkPayloadSize(list.length);
  const bytes = newBytes(list.length);
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    if (typeof item !== 'number' || (item & 255) !== item) {
      throw badPayload(
        'The payload has ' +
          shown(item) +
          ' at position ' +
          (i + 1) +
          ', which is no byte (0 to 255)',
        i,
      );
    }
    // ChirpStack 3 gives Go's bytes, and would print a list of those as base64.
    bytes[i] = item | 0;
  }
  return bytes;
}

/**
 * Modbus registers, each as two bytes with the high one first. Text is a list such as `[0, 200]`.
 */
export function fromRegisters(payload: ArrayLike<unknown>): Bytes {
  const isText = typeof payload === 'string';
  const list = isText ? payload.match(/[^\s,;[\]]+/g) || [] : payload;
  checkPayloadSize(2 * list.length);
  const bytes = newBytes(2 * list.length);
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    // `0064` is more likely hex than decimal, so a leading zero is refused.
    const isNumeral = isText && /^(0|-?[1-9]\d*|0x[\da-f]+)$/i.test(String(item));
    const register = isNumeral ? Number(item) : item;
    if (
      typeof register !== 'number' ||
      register % 1 !== 0 ||
      register < -32768 ||
      register > 65535
    ) {
      const place = ' at position ' + (i + 1);
      throw badPayload(
        'The payload has ' + shown(item) + place + ', which is no 16-bit register',
        i,
      );
    }
    bytes[2 * i] = (register >> 8) & 255;
    bytes[2 * i + 1] = register & 255;
  }
  return bytes;
}

/** Hex text, or bytes. Nothing uses `instanceof`, since values may come from another realm. */
export function hexOrBytes(payload: unknown): Bytes {
  if (typeof payload === 'string') return fromHex(payload);
  const tag = Object.prototype.toString.call(payload);
  const holder = Object(payload) as DataView & Record<string, unknown>;
  const isList =
    typeof payload === 'object' &&
    typeof holder.length === 'number' &&
    holder.length >>> 0 === holder.length;
  let bytes: Bytes;
  if (tag === '[object Uint8Array]') {
    bytes = payload as Uint8Array;
  } else if (/ArrayBuffer]/.test(tag)) {
    bytes = holder.byteLength ? new Uint8Array(payload as ArrayBuffer) : [];
  } else if (tag === '[object DataView]') {
    bytes = new Uint8Array(holder.buffer, holder.byteOffset, holder.byteLength);
  } else if (/(16|32|64)Array]/.test(tag)) {
    throw badPayload(
      'The payload has items wider than a byte: for Modbus, set the encoding to "registers"',
    );
  } else if (holder.type === 'Buffer' && Array.isArray(holder.data)) {
    bytes = fromList(holder.data);
  } else if (isList) {
    bytes = fromList(payload as Bytes);
  } else {
    throw badPayload('The payload must be hex text or bytes, but it is ' + shown(payload));
  }
  checkPayloadSize(bytes.length);
  return bytes;
}

/** A payload in any encoding. Bytes, such as a Buffer, are taken as they are in all of them. */
export function toBytes(payload: unknown, encoding?: unknown): Bytes {
  const isKnown = typeof encoding === 'string' && /^(hex|base64|registers|text)$/.test(encoding);
  if (!isKnown && encoding !== undefined && encoding !== null) {
    throw badPayload(
      'The encoding must be "hex", "base64", "registers" or "text", not ' + shown(encoding),
    );
  }
  if (encoding === 'registers' && /String|t16Array| Array]/.test({}.toString.call(payload))) {
    return fromRegisters(payload as ArrayLike<unknown>);
  }
  if (typeof payload !== 'string') return hexOrBytes(payload);
  if (encoding !== 'text') return encoding === 'base64' ? fromBase64(payload) : fromHex(payload);
  checkPayloadSize(payload.length);
  const bytes = utf8Bytes(payload);
  if (!bytes) throw badPayload('The payload has half of a character, which UTF-8 cannot carry');
  return fromList(bytes);
}

export function toPort(port: unknown): number | null {
  if (port === undefined || port === null) return null;
  if ((typeof port === 'number' || typeof port === 'string') && /^\d{1,9}$/.test(String(port)))
    return Number(port);
  throw badPayload('The port must be a whole number, but it is ' + shown(port));
}

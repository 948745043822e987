// What a pasted script needs of `src/messages`. It uses the same tables of platforms and of names.
import {
  DEVICE_NAMES,
  PAYLOAD_NAMES,
  PORT_NAMES,
  SEQUENCE_NAMES,
  TIME_NAMES,
} from '../../messages/portable/names';
import { platformShapes } from '../../messages/portable/platforms';
import {
  ADD_DATA,
  BATCH_PATTERN,
  batchCallbacks,
  isConsoleEvent,
  sight,
  STILL_ENCRYPTED,
  type SentFacts,
} from '../../messages/portable/sighting';
import { unixMilliseconds } from '../../messages/portable/unix-time';
import { firstAt, hasMembers, type JsonObject } from '../../messages/portable/values';
import type { Bytes } from '../../runtime/shared/bits';
import { fromBase64, hexOrBytes } from '../../runtime/shared/payload';
import { shown } from '../../runtime/shared/problems';
import { readHex } from '../../runtime/shared/texts';

interface Uplink {
  facts: SentFacts;
  payload: unknown;
  base64?: boolean;
  twoLayers?: boolean;
  /** Why it must not be decoded. */
  error?: string | false;
}

type Decode = (
  bytes: Bytes,
  port: unknown,
  time: number | null,
) => { data?: unknown; warnings?: string[]; errors?: string[] };

/**
 * `{ device, time, sequence, port, payload }`, as far as they are known, with `data` and perhaps
 * `warnings`, or else `error`.
 */
type DecodedRecord = Record<string, unknown>;

/** JSON or a form as an object. Any other text is a payload, and stays as it is. */
export function parsedMessage(text: string): unknown {
  if (/^\s*\{\s*"/.test(text)) return JSON.parse(text);
  if (!/\w=[^=\s]|^data=/.test(text)) return text;
  const fields: Record<string, string> = {};
  text.split('&').forEach(function (pair) {
    const parts = pair.split('=');
    fields[parts[0]] = decodeURIComponent(parts.slice(1).join('=').replace(/\+/g, ' '));
  });
  return fields;
}

/** The key that has the first of some names, in any letter case and with or without `_`. */
export function keyNamed(message: JsonObject, names: string): string {
  const keys = Object.keys(message).filter((key) => !hasMembers(message[key]));
  const spelt = keys.map((key) => key.replace(/_/g, '').toLowerCase());
  const present = names.split(' ').filter((name) => spelt.indexOf(name) >= 0);
  return keys[spelt.indexOf(present[0])] || '';
}

/** Null for an event that is no uplink, such as a join. */
export function uplinkIn(message: JsonObject): Uplink | null {
  const seen = sight(platformShapes(), message);
  if (isConsoleEvent(message) || (seen && seen.kind !== 'uplink')) return null;
  const facts: SentFacts = seen ? seen.facts : {};
  let saysBase64 = false;
  if (!seen || seen.shape.platform === 'sigfox') {
    saysBase64 = /64/.test(String(message[keyNamed(message, 'encoding payloadencoding')]));
    facts.device =
      message[keyNamed(message, 'device ' + DEVICE_NAMES)] ||
      facts.device ||
      firstAt(message, 'device.id');
    facts.time = message[keyNamed(message, 'time ' + TIME_NAMES)];
    facts.sequence = message[keyNamed(message, SEQUENCE_NAMES)];
    facts.port = message[keyNamed(message, PORT_NAMES)];
  }
  if (seen) {
    return {
      facts: facts,
      payload: seen.payload,
      base64: seen.shape.base64 || saysBase64,
      twoLayers: seen.shape.twoLayers,
      error: seen.isEncrypted && 'The payload ' + STILL_ENCRYPTED,
    };
  }
  const key = keyNamed(message, PAYLOAD_NAMES);
  if (key) return { facts: facts, payload: message[key], base64: saysBase64 || /64/.test(key) };
  const keys = shown(Object.keys(message).join());
  throw new Error(
    'The message is not an uplink of a known platform: its keys are ' + keys + '; ' + ADD_DATA,
  );
}

/** NaN for what is no Unix time and no ISO 8601 time with a zone. */
export function sentMilliseconds(time: unknown): number {
  // ES5 reads only a `T`, three decimals, and a zone with a colon.
  const text = String(time)
    .replace(' ', 'T')
    .replace(/([+-]\d\d)(\d\d)$/, '$1:$2');
  if (/T.*(Z|[+-]\d\d:\d\d)$/.test(text)) return Date.parse(text.replace(/(\.\d{3})\d+/, '$1'));
  return unixMilliseconds(Number(text));
}

/** Null for what is no uplink. `sent` is one message, or a bare payload. */
export function recordOf(decode: Decode, sent: unknown, port?: unknown): DecodedRecord | null {
  const record: DecodedRecord = {};
  function keep(key: string, value: unknown): void {
    // Only NaN differs from itself.
    if (value !== undefined && value !== null && value === value) record[key] = value;
  }
  try {
    const message = typeof sent === 'string' ? parsedMessage(sent) : sent;
    const isMessage = hasMembers(message) && !('length' in message) && message.type !== 'Buffer';
    const uplink: Uplink | null = isMessage ? uplinkIn(message) : { facts: {}, payload: message };
    if (!uplink) return null;
    const milliseconds = sentMilliseconds(uplink.facts.time);
    port = uplink.facts.port ?? port;
    keep('device', uplink.facts.device);
    keep('time', milliseconds ? new Date(milliseconds).toISOString() : null);
    keep('sequence', parseInt(String(uplink.facts.sequence), 10));
    keep('port', parseInt(String(port), 10));
    sent = uplink.payload;
    if (uplink.error) throw new Error(uplink.error);
    let bytes = uplink.base64 && typeof sent === 'string' ? fromBase64(sent) : hexOrBytes(sent);
    if (uplink.twoLayers) bytes = hexOrBytes(String.fromCharCode.apply(null, bytes as number[]));
    sent = readHex(bytes, 0, bytes.length, 0);
    const result = decode(bytes, port, milliseconds / 1000 || null);
    keep('data', result.data);
    keep('warnings', result.warnings);
    keep('error', result.errors && result.errors[0]);
  } catch (error) {
    record.error = (error as Error).message;
  }
  keep('payload', sent);
  return record;
}

/** A record for each uplink in `sent`, which may also be a Sigfox batch. */
export function recordsOf(decode: Decode, sent: unknown, port?: unknown): DecodedRecord[] {
  let message = sent;
  try {
    if (typeof sent === 'string') message = parsedMessage(sent);
  } catch {
    // `recordOf` meets the same fault, and reports it.
  }
  const holder: JsonObject = hasMembers(message) ? message : {};
  let records: (DecodedRecord | null)[];
  if (typeof holder.batch === 'string' && holder.data === undefined) {
    records = batchCallbacks(holder.batch).map((line) =>
      hasMembers(line) ? recordOf(decode, line) : { error: BATCH_PATTERN, payload: line },
    );
  } else {
    records = [recordOf(decode, sent, port)];
  }
  return records.filter((record) => record !== null);
}

// Messages of no known platform, which are read by the names of their keys.
import { joinedTime } from './facts';
import { isObject, keysOfPath, valueAt, type JsonObject } from './json';
import {
  encodingInName,
  encodingPlace,
  factPlaces,
  headingOf,
  isTimeName,
  payloadPlace,
} from './names';
import type { SentFacts } from './portable/sighting';
import type { Spelling } from './types';

/** Objects inside a message that may hold its facts. */
const HOLDS_FACTS = /device(?:_?info|_?ids)?$|^(?:meta(?:data)?|headers?|ids|lorawan|lora)$/i;
/** What a database gives its rows: a small number, a UUID or another long key. */
const ROW_ID = /^\d{1,5}$|^.{20,}$/;

export const ROW_ID_WARNING =
  'device is left out: `id` looks like the id of a row; if it is the device, name the key `device`';

export interface CustomFacts extends SentFacts {
  /** The key that the time was found under, which may name its zone. */
  timeKey?: string;
  /** Whether the only id was one that is no device's. */
  hasRowId?: boolean;
}

interface Member {
  readonly path: string;
  readonly value: unknown;
}

function isPayloadLike(value: unknown): boolean {
  if (typeof value === 'string' || ArrayBuffer.isView(value)) return true;
  if (Array.isArray(value)) return typeof value[0] === 'number';
  return isObject(value) && value.type === 'Buffer';
}

/** The key that is named as a payload is. */
export function payloadKey(message: JsonObject): string | undefined {
  const keys = Object.keys(message).filter((key) => isPayloadLike(message[key]));
  return keys[payloadPlace(keys)];
}

/** The objects on the way to the payload, the nearest first. */
function holdersOf(message: JsonObject, payloadPath: string): JsonObject[] {
  const holders = [message];
  let value: unknown = message;
  for (const key of keysOfPath(payloadPath).slice(0, -1)) {
    value = valueAt(value, key);
    if (isObject(value)) holders.unshift(value);
  }
  return holders;
}

/** The encoding that the payload's own key states, or a key such as `encoding` beside it. */
export function statedEncoding(message: JsonObject, path: string): Spelling | undefined {
  const [holder] = holdersOf(message, path);
  const stated = Object.values(holder)[encodingPlace(Object.keys(holder))];
  return (
    encodingInName(keysOfPath(path).at(-1) ?? '') ??
    (typeof stated === 'string' ? encodingInName(stated) : undefined)
  );
}

function withZone(timeKey: string, zone: unknown): string {
  return typeof zone === 'string' ? `${timeKey} (${zone})` : timeKey;
}

function membersOf(holder: JsonObject): Member[] {
  const own: Member[] = [];
  const nested: Member[] = [];
  for (const [path, value] of Object.entries(holder)) {
    if (value === undefined || value === null) continue;
    if (typeof value !== 'object' || value instanceof Date) own.push({ path, value });
    // MongoDB exports a time as `{ "$date": … }`. Any other object there earns a warning.
    else if (isObject(value) && isTimeName(path)) own.push({ path, value: value.$date ?? value });
    else if (isObject(value) && HOLDS_FACTS.test(path)) {
      for (const [key, inner] of Object.entries(value)) {
        if (typeof inner !== 'object') nested.push({ path: `${path}.${key}`, value: inner });
      }
    }
  }
  return [...own, ...nested];
}

function factsIn(holder: JsonObject, payloadName: string): CustomFacts {
  const members = membersOf(holder).filter(({ path }) => path !== payloadName);
  const paths = members.map(({ path }) => path);
  const places = factPlaces(paths, payloadName);
  // A key that has the name of the fact itself comes before the other names.
  const member = (fact: 'device' | 'time' | 'sequence' | 'port'): Member | undefined =>
    members.find(({ path }) => path === fact) ?? members[places[fact]];
  const named = (name: string): unknown =>
    members.find(({ path }) => !path.includes('.') && headingOf(path).name === name)?.value;
  const time = member('time');
  const date = members[places.date];
  const isTimeOfDay = date && /^\d{1,2}(?::|$)/.test(String(time?.value));
  const facts: CustomFacts = {
    device: member('device')?.value,
    time: isTimeOfDay ? joinedTime(String(date.value), String(time?.value)) : time?.value,
    timeKey: time && withZone(time.path, named('timezone')),
    sequence: member('sequence')?.value,
    port: member('port')?.value,
    ack: named('ack'),
  };
  const id = named('id');
  if (facts.device !== undefined || id === undefined) return facts;
  const isRowId = typeof id !== 'string' || ROW_ID.test(id);
  return isRowId ? { ...facts, hasRowId: true } : { ...facts, device: id };
}

/** Fills in what `facts` lacks from `others`. */
export function withFallback(facts: CustomFacts, others: CustomFacts): CustomFacts {
  const time = facts.time === undefined ? others : facts;
  return {
    device: facts.device ?? others.device,
    deviceName: facts.deviceName ?? others.deviceName,
    time: time.time,
    timeKey: time.timeKey,
    sequence: facts.sequence ?? others.sequence,
    port: facts.port ?? others.port,
    ack: facts.ack ?? others.ack,
    hasRowId: facts.hasRowId || others.hasRowId,
  };
}

/** The facts beside the payload, or else those further out. */
export function customFacts(message: JsonObject, payloadPath: string): CustomFacts {
  const payloadName = Object.hasOwn(message, payloadPath)
    ? payloadPath
    : (keysOfPath(payloadPath).at(-1) ?? '');
  const found = holdersOf(message, payloadPath).map((holder) => factsIn(holder, payloadName));
  const facts = found.reduce(withFallback);
  // An `id` deep inside a message is that of a frame or a channel, if a device is named further
  // out.
  return { ...facts, device: found.at(-1)?.device ?? facts.device };
}

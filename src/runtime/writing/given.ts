import type { EncodeError } from '../shared/errors';
import type { Output } from './output';
import { checkKeys, mustBe, refused } from './refusals';
import { isList } from './spelling';

// How the values to encode are read. The rule is the same for every encoder: a key is given if
// reading it yields anything but `undefined`, whether it is plain, inherited or a getter.

export const MOST_GIVEN_VALUES = 2000000;

type Values = Readonly<Record<string, unknown>>;

/** Where the value being written came from, for its errors. */
export interface Place {
  out: Output;
  /** The path of the object or list. */
  readonly path: string;
  /** The key that was taken last, and the index if that was an item of a list, or else -1. */
  key: string;
  index: number;
}

/** One object of the values. A list is an object whose only key is empty. */
export interface Given extends Place {
  /** The keys that the format has here. */
  readonly names: readonly string[];
  /** The keys that were given, in their order, with their values. */
  readonly keys: string[];
  readonly values: unknown[];
  /** For each of `keys`: 1 until it is taken, or for a list the number of items that are left. */
  readonly unused: number[];
  /** From `enterWhole`, in place of `names`, `keys`, `values` and `unused`. */
  readonly whole?: Values;
  /** The keys whose values meant "send nothing". */
  declined?: string[];
  /** The total of `unused` when the latest record began. */
  mark?: number;
}

/** For each key, the values that mean "send nothing", or the same again for an inner object. */
export interface Unsent {
  readonly [key: string]: readonly unknown[] | Unsent;
}

export function pathOf(place: Place): string {
  const path = place.path && place.key ? place.path + '.' + place.key : place.path || place.key;
  return place.index < 0 ? path : path + '[' + place.index + ']';
}

/** The enumerable keys, and then those of `names` that only a getter or the like gives. */
export function keysGiven(value: object, names: readonly string[]): string[] {
  const keys: string[] = [];
  for (const key in value) keys.push(key);
  const isPlain =
    value.constructor === Object && Object.getOwnPropertyNames(value).length === keys.length;
  for (let i = 0; !isPlain && i < names.length; i++) {
    const name = names[i];
    if (name in value && !(name in {}) && keys.indexOf(name) < 0) keys.push(name);
  }
  return keys;
}

/** Starts on an object, which is the value that was last taken from `place`. */
export function enter(place: Place, value: unknown, names: readonly string[]): Given {
  const path = pathOf(place);
  checkKeys(path, value, names);
  const keys = keysGiven(value as object, names);
  const values = [];
  const unused = [];
  for (let i = 0; i < keys.length; i++) {
    values[i] = (value as Values)[keys[i]];
    unused[i] = values[i] === undefined ? 0 : 1;
  }
  return {
    out: place.out,
    path: path,
    key: '',
    index: -1,
    names: names,
    keys: keys,
    values: values,
    unused: unused,
  };
}

/**
 * Like `enter`, for an object whose keys are always all used. It need not record which ones were.
 */
export function enterWhole(
  place: Place,
  value: unknown,
  names: readonly string[],
): Place & Pick<Given, 'whole'> {
  const path = pathOf(place);
  checkKeys(path, value, names);
  return { out: place.out, path: path, key: '', index: -1, whole: value as Values };
}

export function peek(from: Given, key: string): unknown {
  const at = from.keys.indexOf(key);
  return at < 0 ? undefined : from.values[at];
}

export function peekOrNull(from: Given, key: string): unknown {
  const value = peek(from, key);
  return value === undefined ? null : value;
}

/** The value of a key, which then counts as used. `fallback` stands in if it is not given. */
export function take(from: Given, key: string, fallback?: unknown): unknown {
  let value = from.whole && from.whole[key];
  // For a few keys, a loop is several times quicker than `indexOf`.
  for (let i = 0; !from.whole && i < from.keys.length; i++) {
    if (from.keys[i] !== key) continue;
    from.unused[i] = 0;
    value = from.values[i];
  }
  from.key = key;
  from.index = -1;
  return value === undefined ? fallback : value;
}

/** Has the items of a key be taken one by one. Returns how many there are. */
export function expectList(from: Given, key: string, isRequired?: boolean): number {
  const list = take(from, key);
  if (list === undefined && !isRequired) return 0;
  if (!isList(list)) throw mustBe(pathOf(from), list, 'a list');
  return (from.unused[from.keys.indexOf(key)] = list.length);
}

export function enterList(place: Place, value: unknown): Given {
  const list = enter(place, { '': value }, ['']);
  expectList(list, '', true);
  return list;
}

export function takeItem(from: Given, key: string, fallback?: unknown): unknown {
  const at = from.keys.indexOf(key);
  const items = (peek(from, key) || []) as ArrayLike<unknown>;
  from.key = key;
  from.index = items.length && items.length - from.unused[at];
  if (from.index === items.length) return fallback;
  if (++from.out.items > MOST_GIVEN_VALUES)
    throw refused('limit', '', 'is over the limit of 2,000,000 values');
  from.unused[at]--;
  const item = items[from.index];
  return item === undefined ? fallback : item;
}

/**
 * Replaces each object that the format reaches with a dotted name, as in `alarm.delay`, by its own
 * keys under their dotted names. `inner` has the names in each such object.
 */
export function spread(from: Given, inner: Readonly<Record<string, readonly string[]>>): void {
  for (let i = 0; i < from.keys.length; i++) {
    const key = from.keys[i];
    const names = inner[key];
    if (!from.unused[i] || !Array.isArray(names)) continue;
    from.key = key;
    const object = enter(from, from.values[i], names);
    for (let j = names.length - 1; j >= 0; j--) {
      const value = peek(object, names[j]);
      if (value === undefined) continue;
      // An empty object stays unused, and so is reported.
      from.unused[i] = 0;
      from.keys.splice(i + 1, 0, key + '.' + names[j]);
      from.values.splice(i + 1, 0, value);
      from.unused.splice(i + 1, 0, 1);
    }
  }
}

/** Whether the value, or all that is in it, means "send nothing". */
export function isUnsent(value: unknown, rule: Unsent[string] | undefined): boolean {
  if (Array.isArray(rule)) return rule.indexOf(value) >= 0;
  if (typeof rule !== 'object' || Object(value) !== value) return false;
  const keys = keysGiven(value as object, Object.keys(rule));
  for (let i = 0; i < keys.length; i++)
    if (!isUnsent((value as Values)[keys[i]], (rule as Unsent)[keys[i]])) return false;
  return keys.length > 0;
}

/** Forgets the keys whose value means "send nothing". Returns whether that left none. */
export function dropUnsent(from: Given, rules: Unsent): boolean {
  const declined: string[] = (from.declined = []);
  for (let i = 0; i < from.keys.length; i++) {
    if (!isUnsent(from.values[i], rules[from.keys[i]])) continue;
    // An object stays, so that its own keys are known as declined if it is entered after all.
    if (Object(from.values[i]) !== from.values[i]) from.values[i] = undefined;
    from.unused[i] = 0;
    declined.push(from.keys[i]);
  }
  return declined.length > 0 && nextKey(from) === undefined;
}

/** The first given key that is not used yet, of those in `among` if there is such a list. */
export function nextKey(from: Given, among?: readonly string[]): string | undefined {
  for (let i = 0; i < from.keys.length; i++)
    if (from.unused[i] && (!among || among.indexOf(from.keys[i]) >= 0)) return from.keys[i];
  return undefined;
}

/** Like `nextKey`, but first in the order of the format, for hosts that lose the order of keys. */
export function nextInFormat(from: Given, among?: readonly string[]): string | undefined {
  const order = among || from.names;
  for (let i = 0; i < order.length; i++)
    if (from.unused[from.keys.indexOf(order[i])]) return order[i];
  return undefined;
}

/** Stops a loop whose last turn used no value, since the next would do the same. */
export function checkProgress(from: Given): void {
  let unused = 0;
  for (let i = 0; i < from.unused.length; i++) unused += from.unused[i];
  if (from.mark === unused) throw leftOver(from);
  from.mark = unused;
}

export function leftOver(from: Given): EncodeError {
  from.key = nextKey(from) || '';
  from.index = -1;
  return refused('unknown-key', pathOf(from), 'has no place with the other values');
}

/** Ends an object. No value that was given may be dropped. */
export function leave(from: Given): void {
  if (nextKey(from) !== undefined) throw leftOver(from);
}

import { newState, type State } from '../shared/budget';
import type { Supplied } from '../shared/supplied';
import { isUnsent, keysGiven, MOST_GIVEN_VALUES, type Unsent } from '../writing/given';
import { exactInteger } from '../writing/packing';
import { refused, sentAnyway, unknownKey } from '../writing/refusals';
import { isList } from '../writing/spelling';
import { cellOf } from './cells';
import { innerPath } from './comparing';
import type { Draft } from './draft';

// How a draft begins.

type Holder = Record<string | number, unknown>;

/** Values that nest deeper surely hold themselves. */
const DEEPEST_GIVEN = 200;

export function newDraft(
  values: unknown,
  port: number | null,
  supplied: Supplied,
  guesses: Draft['guesses'],
): Draft {
  const draft = newState(0) as unknown as Holder;
  const own: Omit<Draft, keyof State> = {
    root: cellOf(values, ''),
    port: { value: port, path: '@port', turns: 0, isOpen: port === null },
    supplied: supplied,
    bit: 0,
    end: 0,
    bytes: [],
    written: [],
    glances: [],
    isGlancing: false,
    checksums: {},
    filled: {},
    fillable: {},
    awaited: {},
    unasked: [],
    opened: [],
    counts: [],
    guesses: guesses,
    taken: 0,
    changes: null,
  };
  for (const key in own) draft[key] = own[key as keyof typeof own];
  return draft as unknown as Draft;
}

/**
 * The keys in the order of the format, and then the computed ones in the order of their characters.
 */
export function sortedKeys(keys: string[], names: readonly string[]): string[] {
  const named = names.filter(function (name) {
    return keys.indexOf(name) >= 0;
  });
  const computed = keys.filter(function (key) {
    return names.indexOf(key) < 0;
  });
  return named.concat(computed.sort());
}

/**
 * Replaces the values by a copy, since the draft puts what each will decode as in its place.
 * `names` are all the constant keys of the format.
 */
export function loadValues(draft: Draft, names: readonly string[], inFormatOrder: boolean): void {
  let count = 0;
  function copy(value: unknown, depth: number): unknown {
    if (++count > MOST_GIVEN_VALUES || depth > DEEPEST_GIVEN)
      throw refused('limit', '', 'is over the limit of 2,000,000 values, or holds itself');
    if (typeof value === 'bigint') return exactInteger('', value);
    if (typeof value !== 'object' || !value) return value;
    if (isList(value)) {
      const items = [];
      for (let i = 0; i < value.length; i++) items.push(copy(value[i], depth + 1));
      return items;
    }
    const given = keysGiven(value, names);
    const keys = inFormatOrder ? sortedKeys(given, names) : given;
    const result: Holder = {};
    for (let i = 0; i < keys.length; i++) {
      const inner = (value as Holder)[keys[i]];
      if (keys[i] === '__proto__') throw unknownKey('', keys[i], []);
      if (inner !== undefined) result[keys[i]] = copy(inner, depth + 1);
    }
    return result;
  }
  draft.data = draft.root.value = copy(draft.root.value, 0);
  const limits = newState(8 * count);
  draft.budget = limits.budget;
  draft.longest = limits.longest;
}

/** Forgets the values that mean "send nothing". Returns whether that is all of them. */
export function unloadUnsent(draft: Draft, rules: Unsent): boolean {
  const declined: string[] = (draft.declined = []);
  function drop(path: string, value: unknown, inner: Unsent[string] | undefined): void {
    if (Object(value) !== value || typeof inner !== 'object' || Array.isArray(inner)) return;
    Object.keys(value as Holder).forEach(function (key) {
      const rule = (inner as Unsent)[key];
      const isDropped = isUnsent((value as Holder)[key], rule);
      const keyPath = innerPath(path, value, key);
      drop(keyPath, (value as Holder)[key], rule);
      if (!isDropped) return;
      delete (value as Holder)[key];
      if (Array.isArray(rule)) declined.push(keyPath);
    });
  }
  draft.isUnsent = isUnsent(draft.root.value, rules);
  drop('', draft.root.value, rules);
  return draft.isUnsent;
}

/** For a constant with `unless`. Other keys must not send what this one declined. */
export function refuseIfDeclined(draft: Draft, path: string): void {
  if (draft.declined && draft.declined.indexOf(path) >= 0) throw sentAnyway(path);
}

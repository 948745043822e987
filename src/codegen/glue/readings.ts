import { keysOf } from '../../runtime/shared/arithmetic';
import { END_OF_TIME, isoSeconds } from '../../runtime/shared/supplied';

// What platforms make of `as time`, `as latitude` and the other meanings.

/** Where the values with one meaning are in a result. */
export interface Mark {
  readonly name: string;
  /** The keys from the root. Null stands for every item of a list, or every computed key. */
  readonly path: readonly (string | null)[];
  /** `value * scale + offset` is in the unit that the meaning has. Absent if it is already. */
  readonly scale?: number;
  readonly offset?: number;
  /** For a time: its readings keep the keys that lead to them, since others have the same names. */
  readonly keepsPath?: boolean;
}

/** The values of one moment. */
export interface Reading {
  /** In Unix milliseconds. The first reading has none: it holds what has no time of its own. */
  time?: number;
  data: unknown;
  /** The keys that lead to `data`, each after a `/`. */
  path: string;
  /** To go before the names of its values. */
  prefix: string;
  /** The values that have a meaning, by its name. */
  found: Record<string, unknown[]>;
}

/** NaN for anything but Unix seconds and ISO 8601 text with a zone. */
export function millisecondsOf(time: unknown): number {
  const seconds = typeof time === 'number' ? time : isoSeconds(String(time));
  // A larger number is likely in milliseconds, and would date the reading after the year 9999.
  return Math.abs(seconds) < END_OF_TIME ? Math.round(seconds * 1000) : NaN;
}

export function newReading(): Reading {
  return { data: {}, path: '', prefix: '', found: {} };
}

export function noteValue(reading: Reading, mark: Mark, value: unknown): void {
  if (value === null) return;
  // With `repeats list`, a key holds all its values.
  if (Array.isArray(value)) {
    value.forEach(function (item) {
      noteValue(reading, mark, item);
    });
    return;
  }
  // Converting a unit leaves noise in the last digits, as in 300.15 - 273.15.
  const converted =
    mark.scale && typeof value === 'number'
      ? Number((value * mark.scale + (mark.offset as number)).toPrecision(12))
      : value;
  reading.found[mark.name] = (reading.found[mark.name] || []).concat([converted]);
}

/**
 * Takes each object that has a time out of the data. One whose time is missing stays where it is.
 */
export function readingsOf(data: unknown, marks: readonly Mark[]): Reading[] {
  const undated = newReading();
  const readings = [undated];

  /**
   * Gives what is left of the value, or undefined if nothing is. `open` are the marks inside it.
   */
  function visit(
    value: unknown,
    open: readonly Mark[],
    keys: (string | number)[],
    outer: Reading,
  ): unknown {
    if (!open.length || Object(value) !== value) return value;
    const holder = value as Record<string, unknown>;
    const depth = keys.length;
    let reading = outer;
    let timeKey: unknown;
    let isOfUnknownTime = false;
    open.forEach(function (mark) {
      const key = mark.path[depth] as string;
      const isTime = mark.name === 'time' && mark.path.length === depth + 1;
      if (!isTime || reading !== outer) return;
      if (isNaN(millisecondsOf(holder[key]))) {
        isOfUnknownTime = depth > 0 && key in holder;
        return;
      }
      // A time with no values beside it would be stored nowhere.
      if (keysOf(holder).length < 2) return;
      const names = keys.filter(function (step) {
        return typeof step === 'string';
      });
      const prefixes = keys.filter(function (step, index) {
        return typeof step === 'string' && (mark.keepsPath || mark.path[index] === null);
      });
      timeKey = key;
      reading = {
        time: millisecondsOf(holder[key]),
        data: {},
        path: [''].concat(names as string[]).join('/'),
        prefix: prefixes.join('_'),
        found: {},
      };
      readings.push(reading);
    });
    // Such values may be old, so their meanings must not count for the outer reading.
    const owner = isOfUnknownTime && reading === outer ? newReading() : reading;
    const isList = Array.isArray(value);
    const rest = (isList ? [] : {}) as Record<string, unknown>;
    let isEmptied = keysOf(holder).length > 0;
    keysOf(holder).forEach(function (key) {
      if (key === timeKey) return;
      const inner = open.filter(function (mark) {
        const leadsHere = mark.path[depth] === null || mark.path[depth] === key;
        if (leadsHere && mark.path.length === depth + 1) noteValue(owner, mark, holder[key]);
        return leadsHere && mark.path.length > depth + 1;
      });
      const left = visit(holder[key], inner, keys.concat(key), owner);
      if (left !== undefined) isEmptied = false;
      // An item keeps its index, so that a flat name always means the same item.
      if (left !== undefined || isList) rest[key] = left === undefined ? null : left;
    });
    if (reading === outer) return isEmptied ? undefined : rest;
    reading.data = rest;
    return undefined;
  }

  undated.data = visit(data, marks, [], undated) || {};
  return readings;
}

/** A reading with several positions has none that stands for it. */
export function positionOf({ found }: Reading): { lat: number; lng: number } | undefined {
  const latitudes = found.latitude || [];
  const longitudes = found.longitude || [];
  if (latitudes.length !== 1 || longitudes.length !== 1) return undefined;
  const position = { lat: latitudes[0] as number, lng: longitudes[0] as number };
  // TagoIO refuses a whole write for a position that is not on the Earth.
  return Math.abs(position.lat) <= 90 && Math.abs(position.lng) <= 180 ? position : undefined;
}

/** The Things Stack's measurements. A reading with two values of one meaning gives two. */
export function measurementsOf(readings: readonly Reading[]): object[] {
  let measurements: object[] = [];
  readings.forEach(function ({ time, found }) {
    const own: Record<string, unknown>[] = [];
    Object.keys(found).forEach(function (name) {
      if (name === 'time') return;
      found[name].forEach(function (value, index) {
        own[index] =
          own[index] || (time === undefined ? {} : { time: new Date(time).toISOString() });
        const keys = name.split('.');
        const last = keys.pop() as string;
        let holder = own[index];
        keys.forEach(function (key) {
          holder = (holder[key] = holder[key] || {}) as Record<string, unknown>;
        });
        holder[last] = value;
      });
    });
    measurements = measurements.concat(own);
  });
  return measurements;
}

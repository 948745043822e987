import type { Codec, Format } from '../index';
import { isObject, quoted } from '../messages/json';
import type { Facts } from '../messages/types';

export type Params = Readonly<Record<string, unknown>>;

/**
 * What is known of one device. What it leaves out comes from the entry `default`, or from the host.
 */
export interface DeviceEntry {
  readonly format?: Format | Codec;
  /** The values of the format's `param`s. */
  readonly params?: Params;
}

/**
 * Entries by a device's id or name. The key `default` is for all others. An entry may be just a
 * format's text.
 */
export type DeviceTable = Readonly<Record<string, DeviceEntry | Codec | string>>;

const DEFAULT_KEYS = ['default', '*'];

/**
 * One spelling for an id. A Sigfox export pads ids with zeros, and an EUI is often written with
 * dashes.
 */
function keyOf(id: string): string {
  // PostgreSQL writes `\x` before bytes.
  const lower = id
    .trim()
    .toLowerCase()
    .replace(/^(?:\\|0)x(?=[\da-f]+$)/, '');
  if (DEFAULT_KEYS.includes(lower)) return DEFAULT_KEYS[0];
  const isHex = /^[\da-f]+$|^[\da-f]{2}(?:[-: ][\da-f]{2}){3,}$/.test(lower);
  return isHex ? lower.replace(/[-: ]/g, '').replace(/^0+(?=.)/, '') : lower;
}

function entryOf(id: string, written: unknown): DeviceEntry {
  const refusal = (cause: string): TypeError => new TypeError(`the device ${quoted(id)} ${cause}`);
  if (typeof written === 'string' && written.trim() !== '') return { format: written };
  if (!isObject(written)) throw refusal('must have a format, or { format, params }');
  if (typeof written.tryDecode === 'function') return { format: written };
  const stray = Object.keys(written).find((key) => key !== 'format' && key !== 'params');
  if (stray !== undefined) {
    throw refusal(`has the key ${quoted(stray)}, but an entry has only \`format\` and \`params\``);
  }
  const { format, params } = written;
  if (params !== undefined && !isObject(params)) throw refusal('has `params` that are no object');
  if (format === undefined) return { params };
  if (!format || (typeof format !== 'string' && typeof format !== 'object')) {
    throw refusal(`has the format ${quoted(format)}, which is neither text nor a codec`);
  }
  return { format: format as Format | Codec, params };
}

/** A fleet: the format and the parameters of each device. */
export class Devices {
  /** Each entry under its id as the user wrote it, with the default filled in. */
  readonly entries: ReadonlyMap<string, DeviceEntry>;
  private readonly byKey = new Map<string, DeviceEntry>();

  /** Throws a `TypeError` that names the entry at fault. */
  constructor(table: unknown) {
    if (!isObject(table)) {
      throw new TypeError('the table of devices must be an object: { "A1B2C3": { "format": … } }');
    }
    const written: [string, unknown][] = table instanceof Map ? [...table] : Object.entries(table);
    const own = written.map(([id, entry]) => ({ id: String(id), ...entryOf(id, entry) }));
    const fallback = own.find(({ id }) => keyOf(id) === DEFAULT_KEYS[0]);
    const entries = new Map<string, DeviceEntry>();
    for (const { id, format = fallback?.format, params } of own) {
      if (this.byKey.has(keyOf(id))) {
        throw new TypeError(`the device ${quoted(id)} is in the table twice`);
      }
      const entry = { format, params: { ...fallback?.params, ...params } };
      entries.set(id, entry);
      this.byKey.set(keyOf(id), entry);
    }
    this.entries = entries;
  }

  /** Looks for the id, then for the name, and then for the default. */
  find({ device, deviceName }: Pick<Facts, 'device' | 'deviceName'>): DeviceEntry | undefined {
    const under = (id: string | undefined): DeviceEntry | undefined =>
      id === undefined ? undefined : this.byKey.get(keyOf(id));
    return under(device) ?? under(deviceName) ?? this.byKey.get(DEFAULT_KEYS[0]);
  }
}

/** The error for a message whose device `Devices` does not find. Its code is `no-format`. */
export function unknownDevice({ device }: Pick<Facts, 'device'>): string {
  const lack =
    device === undefined
      ? 'the message names no device'
      : `the device ${quoted(device)} is not in the table of devices`;
  return `${lack}, and the table has no entry \`default\``;
}

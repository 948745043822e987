import { describe, expect, test } from 'vitest';
import { generate } from '../../src/index.ts';
import { bytesOf } from './decoding-suite.mjs';
import { hostsOn } from './hosts-suite.mjs';

const NOON = '2025-03-04T12:00:00.000Z';
const BEFORE = '2025-03-04T11:58:00.000Z';
const NOON_MS = 1741089600000;
const BEFORE_MS = NOON_MS - 120_000;

const TANK = 'param tankHeight = 200\nfill: uint 8 => 100 - it * 100 / tankHeight\nat = @time';
const HISTORY = `battery: uint 8
readings: arr until eof of { time = iso(@time - @index * 120) as time; mm: uint 16 unit "mm" }`;
const HISTORY_HEX = '5a03e803e9';
const TRACKER =
  'fix: { lat: int 16 as latitude => it / 100; lon: int 16 as longitude => it / 100 }';
const TRACKER_HEX = '1450ff38';

const sortedValues = (items) => items.map(({ value }) => value).sort((a, b) => a - b);

/** What platforms give a format besides the bytes, and what they make of its meanings. */
export function describeMeanings(run) {
  const host = hostsOn(run);
  const sigfox = (data) => ({ device: 'A1', time: NOON_MS / 1000, data });

  describe('@time and param', () => {
    const values = { fill: 50, at: NOON_MS / 1000 };

    test.each([undefined, 'uplink'])(
      'come from recvTime and variables in ttn, for the direction %s',
      (direction) => {
        const script = generate(TANK, { target: 'ttn', direction });
        const input = `{ bytes: [50], fPort: 1, recvTime: new Date(${NOON_MS}), variables: { tankHeight: "100" } }`;
        expect(run(script, `decodeUplink(${input})`)).toEqual({ data: values });
        expect(run(script, 'decodeUplink({ bytes: [50] })')).toEqual({
          data: { fill: 75, at: null },
        });
      },
    );
    test('come from the variables in chirpstack3, which gives no time', () => {
      expect(host.chirpstack3(TANK, 'Decode(1, [50], { tankHeight: "100" })')).toEqual({
        fill: 50,
        at: null,
      });
    });
    test('come from the message and the metadata in thingsboard', () => {
      const metadata = { tankHeight: '100' };
      expect(host.thingsboard(TANK, sigfox('32'), metadata).telemetry.values).toEqual(values);
      expect(
        host.thingsboard(TANK, [50], { ...metadata, fPort: 1, ts: NOON_MS }).telemetry.values,
      ).toEqual(values);
    });
    test("come from the network's message and the configuration fields in datacake", () => {
      const globals = {
        rawPayload: { received_at: NOON },
        configurationValues: { TANK_HEIGHT: 100 },
      };
      expect(host.datacake(TANK, [50], 1, globals)).toEqual([
        { field: 'AT', value: values.at },
        { field: 'FILL', value: 50 },
      ]);
      expect(host.datacake(TANK, [50], 1)).toEqual([{ field: 'FILL', value: 75 }]);
    });
    test('come from the metrics and the custom fields in akenza', () => {
      const event = {
        data: { payloadHex: '32' },
        uplinkMetrics: { timestamp: NOON },
        device: { customFields: { tankHeight: 100 } },
      };
      expect(host.akenza(TANK, event)).toEqual([['sample', { data: values, topic: 'default' }]]);
    });
    test("come from the payload's item and the device's parameters in tagoio", () => {
      const device = { params: [{ key: 'tankHeight', value: '100' }] };
      const items = host.tagoio(TANK, [{ variable: 'payload', value: '32', time: NOON }], {
        device,
      });
      expect(
        Object.fromEntries(items.slice(1).map(({ variable, value }) => [variable, value])),
      ).toEqual(values);
    });
    test('are named in the error if they cannot be read', () => {
      const decode = (more) => host.ttn(TANK, 'decodeUplink', { bytes: [50], ...more }).errors[0];
      expect(decode({ variables: { tankHeight: 'tall' } })).toMatch(
        /`tankHeight` must be a number/,
      );
      expect(decode({ recvTime: 'noon' })).toMatch(/time must be a date/);
    });
    test('reach an encoder', () => {
      const format = 'param step = 10\nperiod: uint 8 => it * step inverse (it / step)';
      const input = { data: { period: 600 }, variables: { step: '20' } };
      expect(host.ttn(format, 'encodeDownlink', input)).toEqual({ bytes: [30] });
    });
  });

  describe('as time', () => {
    test('gives a point for each reading in thingsboard', () => {
      expect(host.thingsboard(HISTORY, sigfox(HISTORY_HEX)).telemetry).toEqual([
        { ts: NOON_MS, values: { battery: 90 } },
        { ts: NOON_MS, values: { mm: 1000 } },
        { ts: BEFORE_MS, values: { mm: 1001 } },
      ]);
    });
    test('gives timestamps in seconds in datacake', () => {
      const fields = host.datacake(HISTORY, bytesOf(HISTORY_HEX), 1, {
        rawPayload: { time: NOON },
      });
      expect(fields.toSorted((a, b) => a.value - b.value)).toEqual([
        { field: 'BATTERY', value: 90 },
        { field: 'MM', value: 1000, timestamp: NOON_MS / 1000 },
        { field: 'MM', value: 1001, timestamp: BEFORE_MS / 1000 },
      ]);
    });
    test('gives a time and a group for each reading in tagoio', () => {
      expect(
        host.tagoio(HISTORY, [{ variable: 'payload', value: HISTORY_HEX, time: NOON }]).slice(1),
      ).toEqual([
        { variable: 'battery', value: 90, time: NOON },
        { variable: 'mm', value: 1000, unit: 'mm', time: NOON, group: String(NOON_MS) },
        { variable: 'mm', value: 1001, unit: 'mm', time: BEFORE, group: String(BEFORE_MS) },
      ]);
    });
    test('gives a sample for each reading in akenza', () => {
      const event = { data: { payloadHex: HISTORY_HEX }, uplinkMetrics: { timestamp: NOON } };
      expect(host.akenza(HISTORY, event).map(([, sample]) => sample)).toEqual([
        { data: { battery: 90 }, topic: 'default' },
        { data: { mm: 1000 }, topic: 'default', timestamp: { date: NOON } },
        { data: { mm: 1001 }, topic: 'default', timestamp: { date: BEFORE } },
      ]);
    });

    const telemetry = (format, data) => host.thingsboard(format, { device: 'A1', data }).telemetry;
    test('dates the whole message', () => {
      expect(telemetry('t: uint 8 as time; a: uint 8', '0507')).toEqual([
        { ts: 5000, values: { a: 7 } },
      ]);
    });
    test('dates the items of a result that is a list', () => {
      expect(telemetry('@root: arr 1 of { t: uint 8 as time; a: uint 8 }', '0507')).toEqual([
        { ts: 5000, values: { a: 7 } },
      ]);
    });
    test('does not pass a reading with no time off as a present value', () => {
      const format = 'log: arr 2 of { t: uint 8 missing 0 as time; a: uint 8 }';
      expect(telemetry(format, '05070008')).toEqual([
        { log_1_a: 8 },
        { ts: 5000, values: { a: 7 } },
      ]);
    });
    test('keeps a time as a value if it is in milliseconds, or has no values beside it', () => {
      expect(telemetry('t: uint 48 as time; a: uint 8', '019560a765d007')).toEqual({
        t: 0x019560a765d0,
        a: 7,
      });
      expect(telemetry('head.t: uint 8 as time; a: uint 8', '0507')).toEqual({ head_t: 5, a: 7 });
    });
    test('gives each message of a batch its own time in datacake', () => {
      const body = `batch=${encodeURIComponent('A1;1741083330;01\nA1;1741000000;02')}`;
      expect(host.datacake('v: uint 8', { body }).map(({ timestamp }) => timestamp)).toEqual([
        1741083330, 1741000000,
      ]);
    });
    test('decodes each payload of a write in tagoio, with its own port and time', () => {
      const write = (value, serie) => [
        { variable: 'data', value, serie },
        { variable: 'port', value: Number(value), serie },
      ];
      const format = 'v: uint 8; p = @port; at = @time';
      const added = host
        .tagoio(format, [...write('01', '1741083330'), ...write('02', '1741000000')])
        .slice(4);
      expect(sortedValues(added)).toEqual([1, 1, 2, 2, 1741000000, 1741083330]);
    });
    test('keeps readings apart whose names are alike', () => {
      const format =
        'type Log = arr 1 of { t: uint 8 as time; a: uint 8 }\nindoor: Log; outdoor: Log';
      expect(telemetry(format, '05070508')).toEqual([
        { ts: 5000, values: { indoor_a: 7 } },
        { ts: 5000, values: { outdoor_a: 8 } },
      ]);
    });
    test('leaves room for an error', () => {
      expect(telemetry(HISTORY, '')).toMatchObject({
        decodeError: expect.stringMatching(/`battery`/),
      });
    });
  });

  describe('a position', () => {
    test('has the keys of the maps in thingsboard', () => {
      expect(host.thingsboard(TRACKER, { device: 'A1', data: TRACKER_HEX }).telemetry).toEqual({
        fix_lat: 52,
        fix_lon: -2,
        latitude: 52,
        longitude: -2,
      });
    });
    test('is a location field in datacake', () => {
      expect(host.datacake(TRACKER, bytesOf(TRACKER_HEX), 1)).toContainEqual({
        field: 'LOCATION',
        value: '(52,-2)',
      });
    });
    test('is a location variable in tagoio', () => {
      expect(host.tagoio(TRACKER, TRACKER_HEX).at(-1)).toEqual({
        variable: 'location',
        value: '52,-2',
        location: { lat: 52, lng: -2 },
      });
    });
    test('is in the sample in akenza', () => {
      const [[, sample]] = host.akenza(TRACKER, { data: { payloadHex: TRACKER_HEX } });
      expect(sample.data).toEqual({ fix: { lat: 52, lon: -2 }, latitude: 52, longitude: -2 });
    });
    test('has the time of its reading', () => {
      const format = `track: arr 1 of { t: uint 8 as time; ${TRACKER} }`;
      expect(host.datacake(format, bytesOf(`05${TRACKER_HEX}`), 1)).toContainEqual({
        field: 'LOCATION',
        value: '(52,-2)',
        timestamp: 5,
      });
    });
    test.each([
      ['is not on the Earth', TRACKER, '7fff0000'],
      ['lacks a half', 'lat: int 8 missing 0 as latitude; lon: int 8 as longitude', '0001'],
      ['is one of several', `all: arr 2 of { ${TRACKER} }`, TRACKER_HEX.repeat(2)],
    ])('that %s gives no location', (_, format, hex) => {
      const names = host.datacake(format, bytesOf(hex), 1).map(({ field }) => field);
      expect(names).not.toEqual([]);
      expect(names).not.toContain('LOCATION');
    });
  });

  describe('normalizeUplink', () => {
    const normalized = (format, hex) => {
      const decoded = `decodeUplink({ bytes: [${bytesOf(hex)}], fPort: 1 })`;
      return run(
        generate(format, { target: 'ttn', direction: 'uplink' }),
        `normalizeUplink(${decoded})`,
      );
    };
    test("converts to the schema's units, and leaves out what is missing", () => {
      const format = `t: uint 16 unit "K" as air.temperature => it / 100
        rh: uint 8 missing 255 as air.relativeHumidity
        mv: uint 16 unit "mV" as battery
        wet: bool 8 as water.leak
        other: uint 8`;
      expect(normalized(format, '753fff0c1c0109')).toEqual({
        data: { air: { temperature: 27 }, battery: 3.1, water: { leak: true } },
      });
    });
    test('gives a measurement for each reading', () => {
      const format = 'log: arr 2 of { t: uint 8 as time; v: uint 8 as wind.speed }';
      expect(normalized(format, '00073c08').data).toEqual([
        { time: '1970-01-01T00:00:00.000Z', wind: { speed: 7 } },
        { time: '1970-01-01T00:01:00.000Z', wind: { speed: 8 } },
      ]);
    });
    test('leaves out a reading whose time is missing', () => {
      const format = 'log: arr 2 of { t: uint 8 missing 0 as time; v: uint 8 as wind.speed }';
      expect(normalized(format, '00073c08').data).toEqual({
        time: '1970-01-01T00:01:00.000Z',
        wind: { speed: 8 },
      });
    });
    test('converts each value of a name that repeats', () => {
      const format = 'repeats list; repeat until eof { t: uint 8 unit "°F" as air.temperature }';
      expect(normalized(format, '3244').data).toEqual([
        { air: { temperature: 10 } },
        { air: { temperature: 20 } },
      ]);
    });
    test('is there only for a format with such meanings', () => {
      for (const format of [TANK, HISTORY, TRACKER]) {
        expect(generate(format, { target: 'ttn' })).not.toContain('normalizeUplink');
      }
    });
  });

  test('a part of a message is reported as a part, and gives no values', () => {
    const format = 'let last: bool 8; let n: uint 8; parts { index: n, last: last } { a: uint 16 }';
    expect(host.ttn(format, 'decodeUplink', { bytes: [0, 0, 7], fPort: 1 })).toEqual({
      errors: [expect.stringMatching(/\bpart\b/)],
    });
  });
}

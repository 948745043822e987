// Four targets open a network's whole message. Each rule about such messages must hold for all of them.
import { describe, expect, test } from 'vitest';
import { generate } from '../../src/index.ts';
import { chirpStack, thingsStack } from '../hosts/messages.mjs';

const FORMAT = 'level: uint 8';
const script = (target) => generate(FORMAT, { target });

/** Each takes a message's text, and gives the levels and the errors that the platform is left with. */
const HOSTS = {
  thingsboard(text) {
    const convert = new Function('payload', 'metadata', script('thingsboard'));
    const stored = [convert([...Buffer.from(text)], {})].flat();
    const values = stored.map(({ telemetry }) => telemetry.values ?? telemetry);
    return values.map(({ level, decodeError }) => decodeError ?? level);
  },
  datacake(text) {
    const decoder = new Function(`${script('datacake')} return Decoder;`)();
    return decoder({ body: text }).map(({ value }) => value);
  },
  'node-red'(text) {
    const errors = [];
    const node = { error: (message) => errors.push(message) };
    const sent = new Function('msg', 'node', script('node-red'))({ payload: text }, node);
    return [...[sent ?? []].flat(2).map(({ payload }) => payload.level), ...errors];
  },
  async lambda(text) {
    const lines = [];
    const note = (line) => lines.push(JSON.parse(line));
    const body = script('lambda').replace(/^export .*/m, '');
    const handler = new Function('console', `${body} return handler;`)({ log: note, error: note });
    await handler({ httpMethod: 'POST', body: text });
    return lines.map(({ data, error }) => error ?? data.level);
  },
};

const sidewalk = {
  WirelessDeviceId: 'a1',
  PayloadData: Buffer.from('07').toString('base64'),
  WirelessMetadata: { Sidewalk: { Seq: 1 } },
};
const error = (pattern) => [expect.stringMatching(pattern)];

describe.each(Object.keys(HOSTS))('%s', (target) => {
  test.each([
    [
      'a payload that The Things Stack left encrypted',
      thingsStack({ app_s_key: { encrypted_key: 'AA==' } }),
      error(/encrypted/),
    ],
    [
      'a payload that ChirpStack left encrypted',
      { ...chirpStack(), joinServerContext: { sessionKeyId: '01' } },
      error(/encrypted/),
    ],
    ['MAC commands on port 0', { ...chirpStack(), fPort: 0, data: '' }, []],
    [
      'a status callback of Sigfox',
      { device: 'A1', time: '1700000000', batt: '3.1', temp: '20' },
      [],
    ],
    [
      'a batch of Sigfox',
      `batch=${encodeURIComponent('A1;1700000000;07\nB2;1700000001;08')}`,
      [7, 8],
    ],
    [
      'a callback of only custom data',
      { device: 'A1', 'customData#level': '7' },
      error(/\{data\}/),
    ],
    [
      'base64 that a key declares, and that looks like hex',
      { devEUI: 'a1', payload: 'BAAA', encoding: 'base64' },
      [4],
    ],
    ["Sidewalk's hex inside base64", sidewalk, [7]],
  ])('%s', async (_, message, expected) => {
    const text = typeof message === 'string' ? message : JSON.stringify(message);
    expect(await HOSTS[target](text)).toEqual(expected);
  });
});

describe('the function for Node-RED', () => {
  const passed = (payload) => new Function('msg', 'node', script('node-red'))({ payload }, {});

  test('opens a Buffer of JSON, and takes any other Buffer for the payload', () => {
    expect(passed(Buffer.from('{"device":"A1","data":"01"}')).payload).toEqual({ level: 1 });
    expect(passed(Buffer.from('{"}')).payload).toEqual({ level: 0x7b });
  });

  test.each(['2025-03-04T11:15:30+0100', '2025-03-04 10:15:30Z'])('reads the time %s', (time) => {
    const { zergfox } = passed({ device: { id: 'A1' }, payload: '01', time });
    expect(zergfox).toMatchObject({ device: 'A1', time: '2025-03-04T10:15:30.000Z' });
  });
});

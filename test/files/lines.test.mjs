import { describe, expect, test } from 'vitest';
import { outline, read } from './read.mjs';

const TIME = '2025-03-04T10:15:30.000Z';
const only = (text, flags) => {
  const { records } = read(`${text}\n`, flags);
  expect(records).toHaveLength(1);
  return records[0];
};

// `date -u -d '2025-03-04 10:15:30' +%s` prints 1741083330.
test.each([
  '2025-03-04 10:15:30 00eb2d',
  '2025-03-04T11:15:30+01:00 00eb2d',
  '2025-03-04 11:15:30 +0100 00eb2d',
  '[2025-03-04 10:15:30] 00eb2d',
  '2025-03-04 10:15:30,000 INFO payload: 00eb2d',
  '2025-03-04 10:15:30 - 00eb2d',
  '2025-03-04 10:15:30: 00eb2d',
  '2025-03-04 10:15:30,00eb2d',
  '2025-03-04 10:15:30\t00eb2d',
  '2025/03/04 10:15:30 | 00eb2d',
  '04.03.2025 10:15:30 00eb2d',
  '4 Mar 2025 10:15:30 00eb2d',
  '20250304T101530Z 00eb2d',
  '20250304 101530 00eb2d',
  '20250304101530 00eb2d',
  '00eb2d 2025-03-04 10:15:30',
  '2025-03-04 10:15:30 payload=00eb2d',
  '2025-03-04T10:15:30+0000 cellar reader[812]: 00eb2d',
  '1741083330 00eb2d',
  '1741083330000 00eb2d',
  '1741083330.000123 sensors/cellar/up 00eb2d',
])('the time is kept in %j', (text) => {
  expect(only(text)).toEqual({ line: 1, time: TIME, payload: '00eb2d' });
});

test.each([
  'A1B2C3;1741083330;00eb2d',
  'A1B2C3 2025-03-04 10:15:30 00eb2d',
  '2025-03-04 10:15:30 A1B2C3 00eb2d',
  '2025-03-04 10:15:30,A1B2C3,00eb2d',
])('the time and the device are kept in %j', (text) => {
  expect(only(text)).toEqual({ line: 1, device: 'A1B2C3', time: TIME, payload: '00eb2d' });
});

test.each([
  '10:15:30.123 -> 00EB2D',
  '10:15:30 00EB2D',
  '10:15 00EB2D',
  '[10:15:30] RX: 00EB2D',
  'Mar  4 10:15:30 00EB2D',
  '[   12.345678] 00EB2D',
  'sensors/cellar/up 00EB2D',
  'AT$SF=00EB2D,1',
  'AT+CMSGHEX="00EB2D"',
  'Mar  4 10:15:30 cellar reader[812]: 00EB2D',
  '\x1b[0;32m00EB2D\x1b[0m',
])('what stands before the payload is left behind in %j', (text) => {
  expect(only(text)).toEqual({ line: 1, payload: '00EB2D' });
});

test.each([
  ['A1B2C3 00eb2d', 'A1B2C3', '00eb2d'],
  ['A1B2C3: 00 EB 2D', 'A1B2C3', '00 EB 2D'],
  ['02:00:00:a1:b2:c3 00 eb 2d', '02:00:00:a1:b2:c3', '00 eb 2d'],
  ['A1B2C3:00eb2d', 'A1B2C3', '00eb2d'],
  ['7C0DE 00EB2D', '7C0DE', '00EB2D'],
  ['0200000000A1B2C3 00eb2d', '0200000000A1B2C3', '00eb2d'],
])('the id is plain to see in %j', (text, device, payload) => {
  expect(only(text)).toEqual({ line: 1, device, payload });
});

test.each([
  ['A1B2C3 00EB2D', /may be a device's id.*--column/],
  ['0200000000a1b2c3 00eb2d', /may be a device's id/],
  ['a1b2c3 00 eb 2d', /may be a device's id/],
  ['cellar 00eb2d', /starts with "cellar".*--column/],
  ['Battery: 85', /starts with "Battery"/],
  ['1234 00eb2d', /a count/],
  ['30000 00eb2d', /a count/],
  ['12: 00eb2d', /--column/],
  ['02:00eb2d', /a port/],
  ['02-00eb2d', /a port/],
  ['10:15:30.123 -> Sending: 00EB2D', /--column 4$/],
  ['Sending: 00 EB 2D', /--column 2$/],
  ['AT+DR=5', /modem/],
  ['AT+SEND=256:00', /modem/],
  ['2025-03-04 10:15:30', /no payload/],
  ['2025-03-04', /no payload/],
])('%j is refused with the cause', (text, cause) => {
  expect(only(text).error).toMatch(cause);
});

test('--column counts the words of a line, and --input-format lines joins them', () => {
  expect(only('A1B2C3 00EB2D', { column: '2' })).toEqual({
    line: 1,
    device: 'A1B2C3',
    payload: '00EB2D',
  });
  expect(only('2025-03-04 10:15:30 cellar 00 eb 2d', { column: '4' })).toEqual({
    line: 1,
    time: TIME,
    payload: '00 eb 2d',
  });
  expect(only('A1B2C3 00EB2D', { inputFormat: 'lines' }).payload).toBe('A1B2C3 00EB2D');
});

test.each([
  '00 eb 2d 0e',
  '00eb 2d0e 10',
  '00 eb2d',
  '0000 00eb',
  '00eb2d0e 10203040',
  '00eb2d 0e1020 304050',
  '10:15:30',
  '10:15:30:45',
  '20-25-03-04',
  '1741083330',
  '0x00, 0xeb, 0x2d',
  '{0x00, 0xeb, 0x2d}',
])('%j stays one payload', (text) => {
  expect(read(`${text}\n`)).toMatchObject({ records: [{ line: 1, payload: text }], warnings: [] });
  expect(only(text)).toEqual({ line: 1, payload: text });
});

test.each(['AT+SEND=2:00eb2d', 'mac tx uncnf 2 00eb2d'])('%s gives the port too', (text) => {
  expect(only(text)).toEqual({ line: 1, port: 2, payload: '00eb2d' });
});

test('a zone with a short name needs --timezone, and is never taken for UTC', () => {
  const text = '2025-03-04 11:15:30 CET 00eb2d';
  for (const flags of [{}, { column: '4' }]) {
    expect(only(text, flags)).toEqual({ line: 1, payload: '00eb2d' });
    expect(read(text, flags).warnings).toEqual([expect.stringContaining('--timezone')]);
    expect(only(text, { ...flags, timezone: 'Europe/Paris' }).time).toBe(TIME);
  }
});

test('a row that may end in a count, and not in its payload, is a warning', () => {
  const row = '2025-03-04T10:15:30Z,00eb2d,1234\n';
  expect(read(row).warnings).toEqual([expect.stringContaining('--column')]);
  expect(read(row, { column: '2' })).toMatchObject({
    records: [{ payload: '00eb2d' }],
    warnings: [],
  });
});

test('a downlink on its MQTT topic is passed over', () => {
  const text = 'application/1/device/02000000007f3e21/command/down {"fPort":2,"data":"AAAA"}\n';
  expect(read(text)).toMatchObject({ records: [], passedOver: 1 });
});

test.each(['00eb2d0e 10', '1234 00 eb 2d'])('%j is joined with a warning', (text) => {
  expect(read(`${text}\n`)).toMatchObject({
    records: [{ payload: text }],
    warnings: [expect.stringContaining('--column 2')],
  });
});

test.each([
  ['ab '.repeat(500_000).trim(), undefined],
  ['ab'.repeat(500_000), undefined],
  ['AO/t'.repeat(250_000), 'base64'],
])('a very long line keeps all of its payload (%#)', (payload, encoding) => {
  const record = only(`2025-03-04 10:15:30 ${payload}`, { encoding });
  expect([record.time, record.payload === payload]).toEqual([TIME, true]);
});

test('base64 may follow a time and an id', () => {
  expect(only('2025-03-04 10:15:30 A1B2C3 AO/t', { encoding: 'base64' })).toEqual({
    line: 1,
    device: 'A1B2C3',
    time: TIME,
    payload: 'AO/t',
  });
});

test('with --text a line is the payload, whatever it holds', () => {
  expect(outline('$GPGLL,49.5,N # 1\n\n{"a":1}\n', { encoding: 'text' })).toEqual([
    '1 $GPGLL,49.5,N # 1',
    '3 {"a":1}',
  ]);
});

describe('a dump is one payload', () => {
  // What each tool prints for these 20 bytes.
  const HEX = '00eb2d0e10202320616263646566303132336162';

  test.each(
    Object.entries({
      xxd: [
        '00000000: 00eb 2d0e 1020 2320 6162 6364 6566 3031  ..-.. # abcdef01',
        '00000010: 3233 6162                                23ab',
      ],
      'hexdump -C': [
        '00000000  00 eb 2d 0e 10 20 23 20  61 62 63 64 65 66 30 31  |..-.. # abcdef01|',
        '00000010  32 33 61 62                                       |23ab|',
        '00000014',
      ],
      'od -t x1': [
        '0000000 00 eb 2d 0e 10 20 23 20 61 62 63 64 65 66 30 31',
        '0000020 32 33 61 62',
        '0000024',
      ],
      tshark: [
        '0000  00 eb 2d 0e 10 20 23 20 61 62 63 64 65 66 30 31   ..-.. # abcdef01',
        '0010  32 33 61 62                                       23ab',
      ],
      tcpdump: ['\t0x0000:  00eb 2d0e 1020 2320 6162 6364 6566 3031', '\t0x0010:  3233 6162'],
    }),
  )('from %s, twice', (_, lines) => {
    expect(outline([...lines, ...lines, 'ff'].join('\n'))).toEqual([
      `1 ${HEX}`,
      `${lines.length + 1} ${HEX}`,
      `${2 * lines.length + 1} ff`,
    ]);
  });

  test('with the lines that a star stands for', () => {
    const dump = `00000000  ${'ab '.repeat(16)}\n*\n00000030  01\n00000031\n`;
    expect(outline(dump)).toEqual([`1 ${'ab'.repeat(48)}01`]);
  });

  test.each([
    ['0000000 eb00 0e2d\n0000004', /swapped/],
    [`0000  ${'ab '.repeat(16)}\n0020  01 02`, /lacks the lines/],
    ['0010  01 02', /lines before it are missing/],
  ])('but %j is refused', (text, cause) => expect(only(text).error).toMatch(cause));
});

describe.each([1, 65_536])('in chunks of %i bytes, noise costs only its own line', (step) => {
  const json = '{"payload":"0a0b"}';

  test.each([
    ['a banner above JSON Lines', `Connected, waiting\n${json}\n`, ['2 0a0b']],
    ['a banner above a document', 'Result:\n{\n"payload": "0a0b"\n}\n', ['2 0a0b']],
    ['stray bytes at boot', 'r\0l\x01\0\0x{\n0a0b\n0c0d\n', ['2 0a0b', '3 0c0d']],
    ['a stray brace at boot', '{$l`\n0a0b\n', ['2 0a0b']],
    ['a line that is a column name', '0a0b\nraw\n0c0d\n', ['2 raw', '3 0c0d']],
  ])('%s', (_, content, afterTheFirst) => {
    expect(outline(content, { step }).slice(1)).toEqual(afterTheFirst);
  });
});

test("a message in a log takes the entry's time if it has none", () => {
  expect(only('2025-03-04 10:15:30 cellar/up {"payload":"0a"}').time).toBe(TIME);
  const request = '192.0.2.1 - - "GET /up?device=A1B2C3&time=1741083330&data=0a HTTP/1.1" 204';
  expect(only(request)).toEqual({ line: 1, device: 'A1B2C3', time: TIME, payload: '0a' });
});

import { describe, expect, test } from 'vitest';
import * as sent from '../hosts/messages.mjs';
import { utf16 } from '../files/read.mjs';
import { jsonLines, workspace } from './run.mjs';

const FLAGS = 'b1::bool:7 b2::bool:6 i1:1:uint:16';
const SENSOR = 'celsius: int 16 unit "°C" => it / 10\n';
const { run } = workspace({
  'sensor.zerg': SENSOR,
  'windows.zerg': utf16(SENSOR.replace('\n', '\r\n')),
  'western.zerg': Buffer.from(SENSOR, 'latin1'),
  'schema.json': '\ufeff{"a": ["int", 16]}',
  'ports.zerg': 'conditional @port { case 2 { a: uint 8 } }',
  'broken.zerg': 'a: uint 8\nb: unit 8\n',
  'payloads.txt': '01\n',
  'export.csv': 'Data;Device ID\n01;A1\n',
  'fleet.csv': 'device,type\nA1,sensor.zerg\n',
  'devices/main.zerg': 'use "parts/outer.zerg"\nuse "common.zerg"\nx: Outer\ny: Near',
  'devices/common.zerg': 'type Near = uint 8 => it + 100',
  'devices/parts/outer.zerg': 'use "common.zerg"\ntype Outer = { far: Far }',
  'devices/parts/common.zerg': 'type Far = uint 8 => it + 200',
  'secret.txt': 'type Secret = uint 8',
});
const decode = (...args) => run(['decode', ...args]);
const values = (...args) => JSON.parse(decode(...args).stdout);

test('piped output is a line of JSON', () => {
  expect(decode(FLAGS, 'C01234')).toEqual({
    status: 0,
    stdout: '{"b1":true,"b2":true,"i1":4660}\n',
    stderr: '',
  });
});

describe("a platform's message as the payload", () => {
  test.each([
    ...sent.UPLINKS.map(([name, message]) => [name, JSON.stringify(message)]),
    ['a form', sent.form()],
  ])('%s', (_name, text) => {
    expect(values(sent.FORMAT, text)).toEqual(sent.VALUES);
  });

  test('brings its port', () => {
    expect(values('p = @port', JSON.stringify(sent.thingsStack()))).toEqual({ p: 3 });
  });

  test('gives a line for each uplink of a page', () => {
    const { stdout } = decode('a::uint:8', JSON.stringify(sent.apiPage('01', 'z', '03')));
    expect(jsonLines(stdout)).toEqual([
      { a: 1 },
      { line: 1, payload: 'z', error: expect.stringContaining('not hex') },
      { a: 3 },
    ]);
  });

  test('of another shape needs --column', () => {
    expect(decode('a::uint:8', '{"x": {"y": "07"}}')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--column'),
    });
    expect(values('a::uint:8', '{"x": {"y": "07"}}', '--column', 'x.y')).toEqual({ a: 7 });
  });
});

test('among several payloads, a failed one keeps its line', () => {
  const { status, stdout, stderr } = decode('a::uint:16', '0001', '02', '0003');
  expect(jsonLines(stdout)).toEqual([
    { a: 1 },
    { line: 2, payload: '02', error: expect.stringContaining('`a`') },
    { a: 3 },
  ]);
  expect(stderr).toMatch(/^error: payload 2 \(02\): /);
  expect(status).toBe(1);
});

test.each([
  [['a::uint:16', '--base64', 'AQI='], { a: 258 }],
  [['a::uint:8 b::uint:16', '0102', '--partial'], { a: 1 }],
  [['ports.zerg', '07', '--port', '2'], { a: 7 }],
  [['a::uint:64', '0000000000000005', '--int64', 'string'], { a: '5' }],
  [['{"s": ["string", 16]}', '6869', '--string-unit', 'bits'], { s: 'hi' }],
  [['f::float:32', '7fc00000'], { f: null }],
  [['sensor.zerg', '00eb'], { celsius: 23.5 }],
  [
    ['@root: arr 2 of uint 8', '0102'],
    [1, 2],
  ],
  [['windows.zerg', '00eb'], { celsius: 23.5 }],
  [['schema.json', '0102'], { a: 513 }],
  [['devices/main.zerg', '0102'], { x: { far: 201 }, y: 102 }],
])('decode %j', (args, expected) => {
  expect(values(...args)).toEqual(expected);
});

test('a bigint is printed with all its digits', () => {
  expect(decode('a::uint:64', 'ffffffffffffffff', '--int64', 'bigint').stdout).toBe(
    '{"a":18446744073709551615}\n',
  );
});

test('warnings of the format and of the payload go to standard error', () => {
  expect(decode('a::uint:4 b::uint:4', '1020')).toMatchObject({
    status: 0,
    stdout: '{"a":1,"b":2}\n',
    stderr: expect.stringContaining('^'),
  });
  expect(decode('a: uint 8; warn "low battery"', '01')).toEqual({
    status: 0,
    stdout: '{"a":1}\n',
    stderr: 'warning: low battery\n',
  });
});

describe('the table', () => {
  const table = (...args) => decode(...args, '--output', 'table').stdout;

  test('has paths, units, display bases and the bytes left over', () => {
    const format =
      'status: uint 8 display hex; mask: uint 4 display binary; padding 4; history: arr 2 of { t: uint 8 unit "°C" }';
    expect(table(format, '0a501415ff')).toBe(
      [
        'status        0x0a',
        'mask          0b0101',
        'history[0].t  20 °C',
        'history[1].t  21 °C',
        '1 byte left over: ff',
        '',
      ].join('\n'),
    );
  });

  test('of a format in a Windows code page keeps its unit, with a warning', () => {
    expect(decode('western.zerg', '00eb', '-o', 'table')).toMatchObject({
      stdout: 'celsius  23.5 °C\n',
      stderr: expect.stringContaining('1252'),
    });
  });

  test('is coloured only on request when piped, and never under NO_COLOR', () => {
    const args = ['decode', FLAGS, 'C01234', '-o', 'table'];
    expect(run(args).stdout).not.toContain('\x1b');
    expect(run(args, { env: { FORCE_COLOR: '1' } }).stdout).toContain('\x1b[36m');
    expect(run(args, { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout).not.toContain('\x1b');
  });
});

test.each(['json', 'csv', 'table'])('decoded text cannot steer a terminal through %s', (output) => {
  const payload = Buffer.from('\x1b[2J\x9b\r\u202e').toString('hex');
  const { stdout, stderr } = decode(
    's: string rest; "k{s}" = 1; warn "{s}"',
    payload,
    '--output',
    output,
  );
  expect(stdout).toContain('\\u001b[2J\\u009b');
  for (const active of ['\x1b', '\x9b', '\r', '\u202e'])
    expect(stdout + stderr).not.toContain(active);
});

test.each([
  [['a::uint:16', '01'], 1, /`a`.*2 bytes/],
  [['a::uint:16', '01zz'], 1, /3/],
  [['a::uint:16', 'AQI='], 1, /position 2\. If it is base64, add --base64\n$/],
  [
    ['a::uint:16', JSON.stringify(sent.chirpStackEvent({ devAddr: '007f3e21' }))],
    1,
    /a join or another event/,
  ],
  [['a::uint:16', '01', '02'], 1, /in quotes: "01 02"/],
  [['ports.zerg', '01'], 1, /--port/],
  [['broken.zerg', '01'], 2, /broken\.zerg[^]*b: unit 8\n.*\^\^\^\^/],
  [['missing.zerg', '01'], 2, /cannot read missing\.zerg: there is no such file/],
  [['formats/missing', '01'], 2, /no such file/],
  [['C:\\formats\\missing.zerg', '01'], 2, /no such file/],
  [['sensor', '01'], 2, /did you mean sensor\.zerg/],
  [['devices', '01'], 2, /it is a folder/],
  [['use "gone.zerg"; a: uint 8', '01'], 2, /gone\.zerg/],
  [['use "secret.txt"; a: Secret', '01'], 2, /secret\.txt/],
  [['export.csv', 'sensor.zerg'], 2, /^error: export\.csv looks like data.*--input.*\n$/],
  [['--devices', 'fleet.csv', 'export.csv'], 2, /^error: export\.csv looks like data/],
  [['--devices', 'fleet.csv', '-i', 'export.csv'], 2, /name the column `format`/],
  [['C01234', FLAGS], 2, /the format comes first/],
  [['a::uint:8', 'b::uint:8', '0102'], 2, /put the whole format in quotes/],
  [['a::uint:8', 'payloads.txt'], 2, /--input payloads\.txt/],
  [['a::uint:8'], 2, /^error: there is no payload/],
  [['a::uint:8', '01', '--input', 'payloads.txt'], 2, /not both/],
  [['a::uint:8', '01', '--column', 'x'], 2, /--column is for a file/],
  [['a::uint:8', '-i', 'payloads.txt', '-i', 'payloads.txt'], 2, /one file/],
  [['a::uint:8', '-i', 'payloads.txt', 'secret.txt'], 2, /one file.*cat /],
  [['a::uint:8', '01', '-o', 'values.csv'], 2, /json, csv, table.*> values\.csv/],
  [['a::uint:8', '--input', 'gone.csv'], 2, /cannot read gone\.csv/],
  [['a::uint:8', '--input', 'devices'], 2, /it is a folder/],
  [['a::uint:8', '01', '--port', '256'], 2, /0 to 255/],
  [['a::uint:8', '01', '--downlink'], 2, /no `downlink` layout/],
  [['a::uint:8', '01', '--language', 'zerg'], 2, /\^/],
  [['a::uint:8', '01', '--prot', '2'], 2, /--port/],
])('decode %j exits with %i and says why', (args, status, message) => {
  const result = decode(...args);
  expect(result.stderr).toMatch(message);
  expect(result.stderr).not.toMatch(/^\s+at /m);
  expect(result.status).toBe(status);
});

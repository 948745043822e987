import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { jsonLines, workspace } from './run.mjs';

const FORMAT = 'celsius::int:16:/10';
const SENSOR = 'celsius: int 16 unit "°C" => it / 10';
const TAGGED =
  'let tag: uint 8; conditional tag { case 1 { a: uint 8 } case 2 { time: uint 8; b: arr 2 of int 8 } }';
const { run } = workspace({
  'fleet/sensor.zerg': SENSOR,
  'fleet/tank.zerg': `param height = 200
    volts: uint 8
    log: arr 2 of { let age: uint 8; at = @time - age * 60 as time; let gap: uint 8; level = height - gap }`,
  'fleet/devices.csv': 'Device,Format,Height (cm)\n77c0de,sensor.zerg,\n12e034,tank.zerg,150\n',
  'fleet/broken.json': '// The cellar\n{ "77c0de": "missing.zerg", }',
  'fleet/misspelt.csv': 'device,format,hieght\n12e034,tank.zerg,150\n',
  'fleet.csv.gz': gzipSync(
    'Data;Device ID;Timestamp\n00eb;0077C0DE;2024-06-15 20:30:05\n030a321433;0012E034;2024-06-15 21:00:00\n00eb;ABCDEF;\n',
  ),
  'export.csv':
    'Data;Device ID;Sequence number;Timestamp\n00EB;77C0DE;9;2024-06-15 20:30:05\n0f;77C0DE;10;\nffce;77C0DE;11;\n',
});
const piped = (format, input, ...args) =>
  run(['decode', format, '--input', '-', ...args], { input });

test('a bad row is reported with its line, and a count closes the run', () => {
  const { status, stdout, stderr } = run(['decode', SENSOR, '--input', 'export.csv']);
  expect(jsonLines(stdout)).toEqual([
    {
      device: '77C0DE',
      time: '2024-06-15T20:30:05.000Z',
      sequence: 9,
      payload: '00eb',
      data: { celsius: 23.5 },
    },
    { line: 3, payload: '0f', error: expect.stringContaining('celsius') },
    { device: '77C0DE', sequence: 11, payload: 'ffce', data: { celsius: -5 } },
  ]);
  expect(stderr).toMatch(/^error: line 3: .*\n2 records decoded, 1 failed\n$/);
  expect(status).toBe(1);
});

test('payloads are given back as plain hex', () => {
  expect(jsonLines(piped(FORMAT, '0x00 0xEB\n').stdout)[0].payload).toBe('00eb');
  expect(jsonLines(piped(FORMAT, 'AOs=\n', '--base64').stdout)).toEqual([
    { payload: '00eb', data: { celsius: 23.5 } },
  ]);
});

test.each([
  ['1b', '\\u001b'],
  ['7f', '\\u007f'],
  ['c29b', '\\u009b'],
  ['e280ae', '\\u202e'],
])('the control character %s is an escape in every output', (hex, escape) => {
  for (const output of ['json', 'csv', 'table'])
    expect(piped('a: string rest', `41${hex}42`, '-o', output).stdout).toContain(`A${escape}B`);
});

test('standard input is read without --input too', () => {
  for (const args of [[], ['-']]) {
    const { status, stdout, stderr } = run(['decode', FORMAT, ...args], { input: '00eb' });
    expect([status, jsonLines(stdout), stderr]).toEqual([
      0,
      [{ payload: '00eb', data: { celsius: 23.5 } }],
      '1 record decoded, 0 failed\n',
    ]);
  }
});

test("a record's port wins over --port, which never stands in for an unreadable one", () => {
  const { stdout } = piped('a: uint 8; p = @port', 'data,port\n0a,3\n0a,\n0a,x\n', '--port', '9');
  expect(jsonLines(stdout).map(({ data }) => data.p)).toEqual([3, 9, null]);
});

test('a payload that lost its zeros says so beside the error', () => {
  expect(jsonLines(piped(SENSOR, 'data\n12\n').stdout)[0].error).toMatch(
    /celsius.*spreadsheet.*leading zeros/,
  );
});

test('its own output can be read again', () => {
  const first = run(['decode', 'a: uint 8', '--input', 'export.csv']).stdout;
  expect(piped('a: uint 8', first).stdout).toBe(first);
  expect(
    piped('a: uint 8', run(['decode', 'a: uint 8', '--input', 'export.csv', '-o', 'csv']).stdout)
      .stdout,
  ).toBe(first);
});

describe('CSV output', () => {
  test('has the columns of later rows, and of failed ones', () => {
    expect(parse(piped(TAGGED, '0107\n020901ff\n03\n', '--output', 'csv').stdout)).toEqual([
      ['payload', 'a', 'data.time', 'b[0]', 'b[1]', 'line', 'error'],
      ['0107', '7', '', '', '', '', ''],
      ['020901ff', '', '9', '1', '-1', '', ''],
      ['03', '', '', '', '', '3', expect.stringContaining('3')],
    ]);
  });

  test('keeps commas and line feeds in a row that gains a column later, and leaves NaN empty', () => {
    const format = 'x: float 32; s: string rest; if (s == "") { late = false }';
    const rows = parse(
      piped(format, '3fc00000 612c0a62\n7fc00000\n', '--output', 'csv').stdout,
    ).map((row) => row.slice(1));
    expect(rows).toEqual([
      ['x', 's', 'late'],
      ['1.5', 'a,\nb', ''],
      ['', '', 'false'],
    ]);
  });

  test('holds no formula, and keeps other text whole', () => {
    const texts = ['=1+1', '+A1', '-A1', '@SUM(A1)', ' =1', 'a;=1', 'a,"b"\nc', '-12'];
    const { stdout } = piped(
      '"=key": string rest',
      texts.map((value) => Buffer.from(value).toString('hex')).join('\n'),
      '-o',
      'csv',
    );
    const cells = parse(stdout).map((row) => row[1]);
    expect(cells).toEqual([
      "'=key",
      "'=1+1",
      "'+A1",
      "'-A1",
      "'@SUM(A1)",
      "' =1",
      "a;'=1",
      'a,"b"\nc',
      '-12',
    ]);
  });
});

test('a table has a row for each record', () => {
  const lines = run(['decode', SENSOR, '--input', 'export.csv', '--output', 'table']).stdout.split(
    '\n',
  );
  expect(lines).toEqual([
    'device  time                      sequence  payload  celsius',
    '77C0DE  2024-06-15T20:30:05.000Z  9         00eb     23.5 °C',
    expect.stringMatching(/^line 3: 0f: /),
    '77C0DE                            11        ffce     -5 °C',
    '',
  ]);
});

test('an export of two kinds of device gives dated readings with one command', () => {
  const args = ['--devices', 'fleet/devices.csv', '-i', 'fleet.csv.gz', '--readings', '-o', 'csv'];
  const { status, stdout } = run(['decode', ...args]);
  expect(parse(stdout)).toEqual([
    ['device', 'time', 'payload', 'celsius', 'volts', 'level', 'line', 'error'],
    ['0077C0DE', '2024-06-15T20:30:05.000Z', '00eb', '23.5', '', '', '', ''],
    ['0012E034', '2024-06-15T21:00:00.000Z', '030a321433', '', '3', '', '', ''],
    ['0012E034', '2024-06-15T20:50:00.000Z', '030a321433', '', '', '100', '', ''],
    ['0012E034', '2024-06-15T20:40:00.000Z', '030a321433', '', '', '99', '', ''],
    ['', '', '00eb', '', '', '', '4', expect.stringContaining('"ABCDEF" is not in the table')],
  ]);
  expect(status).toBe(1);
});

test.each(['\\x77c0de', '0x77C0DE'])('the id %s is found in the table of devices', (id) => {
  const args = ['decode', '--devices', 'fleet/devices.csv', '-i', '-'];
  const { stdout } = run(args, { input: `device,data\n${id},00eb\n` });
  expect(jsonLines(stdout)).toMatchObject([{ data: { celsius: 23.5 } }]);
});

test('records with no time are a warning, once, if the format uses it', () => {
  const { stderr } = piped('fleet/tank.zerg', '030a321433\n030a321433\n', '--readings');
  expect(stderr).toMatch(/^warning: .*`@time` is null.*--time.*\n2 records decoded/);
});

test('bytes without their leading zeros need --base hex', () => {
  expect(piped(SENSOR, '0 EB\n').stderr).toContain('add --base hex');
  expect(jsonLines(piped(SENSOR, '0 EB\n', '--base', 'hex').stdout)).toEqual([
    { payload: '00eb', data: { celsius: 23.5 } },
  ]);
});

test('a mistake in the table of devices stops the run, and names the device', () => {
  expect(run(['decode', '--devices', 'fleet/broken.json', '-i', 'fleet.csv.gz'])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/broken.json: the device "77c0de": .*missing.zerg/),
  });
});

test('a misspelt param in the table is a warning', () => {
  expect(run(['decode', '--devices', 'fleet/misspelt.csv', '-']).stderr).toMatch(
    /warning: .*"hieght".*"height"/,
  );
});

test('encode takes JSON that was edited by hand, and shows the warnings of the format', () => {
  const input = '// Tuesday\n{ "a": 7, }\n';
  expect(run(['encode', 'a: uint 8; warn "see the manual"', '-'], { input })).toEqual({
    status: 0,
    stdout: '07\n',
    stderr: 'warning: see the manual\n',
  });
});

test("a record's time wins over --time, which never stands in for an unreadable one", () => {
  const input = 'data,time\n0a,1741083330\n0a,\n0a,soon\n';
  const flags = ['--time', '2026-01-01T00:00:00Z', '--param', 'gain=2'];
  const { stdout } = piped('param gain = 1; at = @time; g = gain', input, ...flags);
  expect(jsonLines(stdout).map(({ data }) => data)).toEqual([
    { at: 1741083330, g: 2 },
    { at: 1767225600, g: 2 },
    { at: null, g: 2 },
  ]);
});

test('parts are joined, and a message that lacks one is a failure at the end', () => {
  const format = 'let n: uint 7; let last: bool; parts { index: n, last: last } { all: hex rest }';
  const { status, stdout } = piped(format, 'device,data\nA1,03bb\nA2,00cc\nA1,00aa\n');
  expect(jsonLines(stdout)).toEqual([
    { device: 'A1', payload: '00aa', parts: ['00aa', '03bb'], data: { all: 'aabb' } },
    {
      line: 3,
      payload: '00cc',
      parts: ['00cc'],
      error: expect.stringMatching(/never completed.*A2/),
    },
  ]);
  expect(status).toBe(1);
});

test('digits that may be binary or decimal are not read as hex by chance', () => {
  const lines = ['0b11101011', '0b00000000 0b11101011', '[10, 20]', '0a0b', '0b11101011'];
  const records = jsonLines(piped('all: hex rest', lines.join('\n')).stdout);
  expect(records.map(({ data, error }) => error ?? data.all)).toEqual([
    expect.stringContaining('--base binary'),
    '00eb',
    expect.stringContaining('--base decimal'),
    '0a0b',
    '0b11101011',
  ]);
});

test.each([
  ['--base=decimal', '[10, 20]', '0a14'],
  ['--base=hex', '[10, 20]', '1020'],
  ['--registers', '[10, 20]', '000a0014'],
  ['--text', 'a=1,b', '613d312c62'],
])('%s reads %s', (flag, line, payload) => {
  expect(jsonLines(piped('all: hex rest', line, flag).stdout)).toEqual([
    { payload, data: { all: payload } },
  ]);
});

test('base64 that happens to be hex gets a warning, if other payloads are base64', () => {
  expect(piped(FORMAT, 'data\nAAEA\nAOst\n').stderr).toMatch(/warning: some payloads.*--base64/);
});

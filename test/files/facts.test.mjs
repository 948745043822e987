import { describe, expect, test } from 'vitest';
import { outline, read } from './read.mjs';

const TIME = '2025-03-04T10:15:30.000Z';
const first = (...input) => read(...input).records[0];
const timesOf = (heading, cells, flags) =>
  read(`${heading};data\n${cells.map((cell) => `${cell};0a\n`).join('')}`, flags).records.map(
    ({ time }) => time,
  );

describe('a zone in the heading', () => {
  test.each([
    ['Timestamp (UTC+02:00)', '12:15:30'],
    ['Time [GMT-5]', '05:15:30'],
    ['Time UTC+1', '11:15:30'],
    ['time_utc', '10:15:30'],
    ['Time (America/New_York)', '05:15:30'],
    ['Time (UTC)', '12:15:30+02:00'],
  ])('%s counts before --timezone', (heading, clock) => {
    expect(timesOf(heading, [`2025-03-04 ${clock}`], { timezone: 'Asia/Tokyo' })).toEqual([TIME]);
  });

  test.each(['Time (CET)', 'Time CET', 'Timestamp (local)'])('%s needs --timezone', (heading) => {
    expect(read(`${heading};data\n2025-03-04 11:15:30;0a\n`)).toMatchObject({
      records: [{ payload: '0a' }],
      warnings: [expect.stringMatching(/time is left out.*--timezone/)],
    });
    expect(timesOf(heading, ['2025-03-04 11:15:30'], { timezone: 'Europe/Paris' })).toEqual([TIME]);
  });

  test.each([
    'Date (UTC+2),Time,Data\n2025-03-04,12:15:30,0a',
    'time,timezone,data\n2025-03-04 11:15:30,Europe/Paris,0a',
    '{"time":"2025-03-04 11:15:30","timezone":"Europe/Paris","payload":"0a"}',
  ])('may stand beside the time, as in %j', (content) => expect(first(content).time).toBe(TIME));

  test('holds for a key in JSON too', () => {
    expect(first('{"Time (UTC+02:00)":"2025-03-04 12:15:30","Data":"0a"}').time).toBe(TIME);
  });
});

test.each([
  ['time', ['40000', '50000']],
  ['time', ['30000.5', '40000.5']],
  ['Time (s)', ['40000.125']],
])('an uptime under %j is no date', (heading, cells) => {
  expect(timesOf(heading, cells)).toEqual(cells.map(() => undefined));
});

test("a spreadsheet's whole day is a date under Date, or among days with a time", () => {
  const day = '2025-03-04T00:00:00.000Z';
  expect(timesOf('Date', ['45720'])).toEqual([day]);
  expect(timesOf('Time', ['45720.427430556', '45720'])).toEqual([TIME, day]);
});

test.each([
  'Date,Uhrzeit,data\n2025-03-04,10:15:30,0a',
  'Date,UTC Time,data\n2025-03-04,10:15:30,0a',
  'Date,Hour,data\n2025-03-04 10:15:30,10,0a',
  'timestamp_ms,data\n1741083330000,0a',
  '{"date":"2025-03-04 10:15:30","hour":10,"payload":"0a"}',
  '{"time":{"$date":"2025-03-04T10:15:30Z"},"payload":"0a"}',
  '{"tst":"2025-03-04T11:15:30.000000+0100","topic":"up","payload":"0a"}',
])('the time is found in %j', (content) => expect(first(content).time).toBe(TIME));

test.each([
  ['Date,Local Time,data\n2025-03-04,10:15:30,0a', /--timezone/],
  ['Date,Godzina,data\n2025-03-04,10:15:30,0a', /only the date is read.*Godzina/],
  ['{"time":{"_seconds":1741083330},"payload":"0a"}', /time is left out/],
])('a time that is not read is a warning, in %j', (content, warning) => {
  expect(read(content).warnings).toEqual([expect.stringMatching(warning)]);
});

test('an uptime in JSON is left out with a warning', () => {
  const { records, warnings } = read('{"device":"A1B2C3","time":30000,"data":"0a"}');
  expect(records).toEqual([{ line: 1, device: 'A1B2C3', payload: '0a' }]);
  expect(warnings).toEqual([expect.stringMatching(/time is left out/)]);
});

test.each([
  'gateway.eui,device.name,gateway.port,payload',
  'EUI (gateway),Device name,udp.port,payload',
  'rxInfo.0.time,device,data.port,payload',
])('what belongs to something else is no fact in %s', (header) => {
  expect(first(`${header}\n1741083330,cellar,170,0a\n`)).toEqual({
    line: 2,
    device: 'cellar',
    payload: '0a',
  });
});

test("a row's id is no device", () => {
  const { records, warnings } = read('{"id":17,"payload":"0a"}\n{"id":"17","data":"0b"}\n');
  expect(records.map(({ device }) => device)).toEqual([undefined, undefined]);
  expect(new Set(warnings)).toEqual(new Set([expect.stringMatching(/^device is left out/)]));
});

describe("a platform's messages, flattened to a table", () => {
  test('have their facts', () => {
    const table = 'applicationID,devEUI,fCnt,fPort,publishedAt,data\n';
    expect(first(`${table}1,AgAAAAChssM=,7,2,${TIME},AOst\n`)).toEqual({
      line: 2,
      device: '0200000000a1b2c3',
      time: TIME,
      sequence: 7,
      port: 2,
      payload: 'AOst',
    });
  });

  test('are refused while they are encrypted', () => {
    const table = 'uplink_message.frm_payload,uplink_message.app_s_key.kek_label\nAOst,k\nAOst,\n';
    expect(outline(table)).toEqual(['2 !', '3 AOst']);
  });
});

describe('a first row is never dropped as a header', () => {
  test.each([
    ['A1,AOst\nA1,AOku\n', { encoding: 'base64' }, ['1 AOst', '2 AOku']],
    ['cellar,FF CE\ncellar,00 EB\n', {}, ['1 FF CE', '2 00 EB']],
    ['cellar,\\xffce\n', {}, ['1 \\xffce']],
    ['A1,oops\nA1,0a\n', {}, ['1 oops', '2 0a']],
    ['A1,\nA1,0a\n', {}, ['1 ', '2 0a']],
    ['name,data\ncellar,AOst\n', { encoding: 'base64' }, ['2 AOst']],
    ['col1,col2\nA1,0a\n', {}, ['2 0a']],
  ])('%j', (content, flags, expected) => {
    expect(outline(content, { column: '2', ...flags })).toEqual(expected);
  });

  test('nor as a title, where the header comes later', () => {
    expect(outline('A1,00eb\ndevice,data\nA1,00ec\n')).toEqual(['1 00eb', '3 00ec']);
  });
});

test('zeros that the first rows lost are seen once a whole payload comes', () => {
  expect(read('data\n1234\n00ab12\n').warnings).toEqual([
    expect.stringMatching(/^line 2: .*leading zeros/),
  ]);
  expect(read('data\n123456\n00ab12\n').warnings).toEqual([]);
});

test('a row that has a word such as "raw" is not taken for a second header', () => {
  const table = 'device,kind,data\ncellar,raw,ffce\ncellar,hex,AAEAAAAB\ncellar,raw,AOst\n';
  expect(outline(table)).toEqual(['2 ffce', '3 AAEAAAAB', '4 AOst']);
});

test.each(['f_port,frm_payload\n2,AAEAAAAB\n', '{"f_port":2,"frm_payload":"AAEAAAAB"}'])(
  'a bare frm_payload that may be hex or base64 is a warning, in %j',
  (content) => {
    expect(read(content).warnings).toEqual([expect.stringContaining('--base64')]);
    expect(read(content, { encoding: 'hex' }).warnings).toEqual([]);
  },
);

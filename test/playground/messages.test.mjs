import { expect, test } from 'vitest';
import { messagesIn, withPayload } from '../../src/playground/messages.ts';

const read = (payload) => messagesIn({ payload, encoding: '', base64: false });
const edited = (text, keepsTime = false) =>
  withPayload(text, read(text)[0], 'ffff', keepsTime).text;

test.each([
  ['0000   66 08 37 8a 0c', ['6608378a0c']],
  ['00000000: 6608 378a 0c                             f.7..\nff', ['6608378a0c', 'ff']],
  [`0000  ${'ab '.repeat(16)}\n0010  01 02\n0000  03 04`, [`${'ab'.repeat(16)}0102`, '0304']],
  ['0000 66 08 37', ['0000 66 08 37']],
])('the payloads in %j', (text, payloads) => {
  expect(read(text).map(({ payload }) => payload)).toEqual(payloads);
});

test.each(['2025-03-04T10:15:30Z,00eb2d,1234', '2025-03-04T10:15:30Z,6608378a0c,12'])(
  '%s may be a row of a table, which is a warning',
  (text) => expect(read(text)[0].warnings).toEqual([expect.stringContaining('row of a table')]),
);

test('an edited payload keeps what its line has around it', () => {
  expect(edited('2025-03-04T10:15:30Z A1B2C3: 10 port 10')).toBe(
    '2025-03-04T10:15:30Z A1B2C3: ffff port 10',
  );
});

test("an edited payload takes its body's time along, for a format that uses it", () => {
  const body = 'device=A1B2C3&time=1741083330&data=00eb';
  expect(edited(body, true)).toBe(`${body}\n2025-03-04T10:15:30.000Z ffff`);
  expect(edited(body)).toBe(`${body}\nffff`);
});

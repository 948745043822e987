import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import {
  compile,
  convert,
  decode,
  DecodeError,
  FormatError,
  generate,
  parseFields,
} from '../../src/index.ts';

const thrown = (facts) => expect.objectContaining(facts);

describe.each(['interpreted', 'compiled'])('the %s engine', (engine) => {
  const all = compile('a: hex rest', { engine });
  const inside = Uint8Array.of(9, 0xe0, 0xa1, 0x05, 9);

  test.each([
    'e0a105',
    'E0A105',
    '0xe0a105',
    '0XE0A105',
    'e0 a1 05',
    'e0a1 05',
    'e0:a1:05',
    'E0-A1-05',
    'e0,a1,05',
    'e0, a1, 05',
    '0xe0 0xa1 0x05',
    '[0xe0, 0xa1, 0x05]',
    '[0xE0,0xA1,0x5]',
    '{ 0xe0, 0xa1, 0x05, }',
    '[e0, a1, 05]',
    'e0a105\n',
    '  e0a105\r\n',
    'e0\ta1\n05',
    'e0\u00a0a1\u00a005',
  ])('the payload %j', (payload) => expect(all.decode(payload)).toEqual({ a: 'e0a105' }));

  test.each(
    Object.entries({
      'a Buffer': Buffer.from('e0a105', 'hex'),
      'a view of a Uint8Array': inside.subarray(1, 4),
      'a DataView': new DataView(inside.buffer, 1, 3),
      'a Uint8ClampedArray': Uint8ClampedArray.of(0xe0, 0xa1, 5),
      'an ArrayBuffer': inside.slice(1, 4).buffer,
      "another realm's Uint8Array": runInNewContext('Uint8Array.of(0xe0, 0xa1, 5)'),
      "another realm's ArrayBuffer": runInNewContext('Uint8Array.of(0xe0, 0xa1, 5).buffer'),
      'an array': [224, 161, 5],
      "a Buffer's JSON form": { type: 'Buffer', data: [224, 161, 5] },
    }),
  )('%s as a payload', (_, payload) => expect(all.decode(payload)).toEqual({ a: 'e0a105' }));

  test.each(['+/8=', '+/8', '-_8', ' +/8=\n'])('the base64 payload %j', (payload) => {
    expect(all.decode(payload, { encoding: 'base64' })).toEqual({ a: 'fbff' });
  });

  test('base64 is never guessed', () => {
    expect(all.decode('AAAA')).toEqual({ a: 'aaaa' });
    expect(() => all.decode('4KEF')).toThrow(/If it is base64/);
  });

  test.each([
    ['e0a', 3],
    ['e 0a', 1],
    ['e0g1', 3],
    ['e0 a1 é5', 7],
    ['-1', 1],
    ['[10, 20]', 2],
    [[1, 256], 2],
    [[-1], 1],
    [[1, 2, 0.5], 3],
    [['01'], 1],
    [{ type: 'Buffer', data: [0, null] }, 2],
    ['AA*A', 3, { encoding: 'base64' }],
    ['AAAAA', 5, { encoding: 'base64' }],
  ])('%j is bad at position %i', (payload, position, options) => {
    expect(() => all.decode(payload, options)).toThrow(
      thrown({
        code: 'bad-payload',
        position,
        message: expect.stringContaining(`position ${position}`),
      }),
    );
  });

  test.each([
    [undefined],
    [null],
    [12],
    [{}],
    [{ length: Symbol('length') }],
    ['00', { port: -1 }],
    ['00', { port: 1.5 }],
    ['00', { encoding: 'utf8' }],
    ['00', { direction: 'up' }],
  ])('tryDecode reports %j with %j, and decode throws it', (payload, options) => {
    expect(all.tryDecode(payload, options)).toEqual({
      data: {},
      errors: [thrown({ code: 'bad-payload' })],
      warnings: [],
      rest: '',
    });
    expect(() => all.decode(payload, options)).toThrow(DecodeError);
  });

  test('a short payload names the field, and the bytes needed and there', () => {
    const message = '`b` at byte 1: needs a payload of 5 bytes, but it has 3';
    expect(() => decode('010203', 'a::uint:8 b::int:32', { engine })).toThrow(
      thrown({ message, expected: 5, actual: 3 }),
    );
  });

  test('a shorter payload never sees the bytes of the one before', () => {
    const codec = compile('a::uint:32', { engine });
    codec.decode('ffffffff');
    expect(codec.decode('ff', { partial: true })).toEqual({});
  });

  test('results share nothing with one another, and the payload is left as it was', () => {
    const codec = compile('a: enum 8 { 1: ([1]) } flipped; b = { c: [] }', { engine });
    const payload = Uint8Array.of(0x80);
    const first = codec.decode(payload);
    first.a.push(2);
    first.b.c.push(2);
    expect(codec.decode(payload)).toEqual({ a: [1], b: { c: [] } });
  });

  test("other errors say what was needed and there, or the format's own text", () => {
    expect(() => decode('02', 'a: uint 8 assert 1', { engine })).toThrow(
      thrown({ expected: 1, actual: 2 }),
    );
    expect(() => decode('0507', 'a: uint 8; c: uint 8 checksum sum8', { engine })).toThrow(
      thrown({ expected: 5, actual: 7 }),
    );
    expect(() =>
      decode('02', 'a: uint 8; assert a == 1 else "version {a} is new"', { engine }),
    ).toThrow('version 2 is new');
    expect(
      compile('a: uint 8; c: uint 8 checksum sum8 else warn', { engine }).tryDecode('0507')
        .warnings,
    ).toEqual([expect.stringContaining('sum8')]);
  });

  // 0x4b37 and 0xcbf43926 are the check values of these CRCs.
  test.each([
    ['16 checksum crc16-modbus', '374b', '4b38'],
    ['32 checksum crc32', '2639f4cb', '2639f4cc'],
  ])('uint %s says when only its byte order is wrong', (type, reversed, wrong) => {
    const messageFor = (check) =>
      compile(`padding 9 bytes; c: uint ${type}`, { engine }).tryDecode(
        `313233343536373839${check}`,
      ).errors[0].message;
    expect(messageFor(reversed)).toContain('byte order');
    expect(messageFor(wrong)).not.toContain('byte order');
  });

  test.each([
    [undefined, [5, 5, '-9223372036854775808', 5]],
    ['string', [5, '5', '-9223372036854775808', '5']],
    ['bigint', [5, 5n, -(2n ** 63n), 5n]],
  ])('int64: %s', (int64, values) => {
    const format = 'a: uint 53; padding 5; b: uint 54; c: int 64; d: varint';
    expect(
      Object.values(
        decode(`0000000000002800000000000005${'80'.padEnd(16, '0')}05`, format, { engine, int64 }),
      ),
    ).toEqual(values);
  });

  describe('a schema with functions', () => {
    const run = (schema, payload) => decode(payload, schema, { engine });

    test('formatter gets the value and the data so far, and assert comes after it', () => {
      const schema = {
        scale: ['int', 8],
        o: { a: ['int', 8, { formatter: (value, data) => value * data.scale, assert: 30 }] },
      };
      expect(run(schema, '0a03')).toEqual({ scale: 10, o: { a: 30 } });
      expect(() => run(schema, '0a04')).toThrow(thrown({ code: 'assert', path: 'o.a' }));
    });

    test('assert may be a function', () => {
      const schema = { a: ['int', 8, { assert: (value) => value < 5 }] };
      expect(run(schema, '04')).toEqual({ a: 4 });
      expect(() => run(schema, '05')).toThrow(thrown({ code: 'assert' }));
    });

    test('until goes on while it returns true', () => {
      expect(
        run(
          { l: ['arr', { field: ['int', 8], until: (last) => last !== 0 }], z: ['int', 8] },
          '03020007',
        ),
      ).toEqual({ l: [3, 2, 0], z: 7 });
    });

    test('sizes and counts', () => {
      const schema = {
        n: ['int', 8],
        a: ['int', () => 8],
        l: ['arr', (data) => data.n - 1, ['string', (data) => data.a]],
      };
      expect(run(schema, '03014142')).toEqual({ n: 3, a: 1, l: ['A', 'B'] });
    });

    test('a link sees the formatted value', () => {
      expect(
        run({ n: ['int', 8, { formatter: (value) => value / 2 }], a: ['string', '/n'] }, '0241'),
      ).toEqual({ n: 1, a: 'A' });
    });

    test('a function may itself decode', () => {
      const formatter = () => decode('ffff', 'x::uint:16', { engine }).x;
      expect(run({ a: ['int', 8, { formatter }], b: ['int', 8] }, '0102')).toEqual({
        a: 65535,
        b: 2,
      });
    });
  });
});

test('convert and generate refuse a function, and name its field', () => {
  const schema = { gps: { lat: ['int', 8, { formatter: (value) => value }] } };
  expect(() => convert(schema)).toThrow(
    thrown({ code: 'not-convertible', message: expect.stringContaining('gps.lat') }),
  );
  expect(() => generate(schema, { target: 'function' })).toThrow(/gps\.lat/);
});

test("convert prints tidy text, and leaves zerg's own alone", () => {
  expect(convert('id::uint:8 level:2:int:16:little-endian:+5/10')).toBe(
    'id:    uint 8\npadding 1 bytes\nlevel: int 16 little => (it + 5) / 10\n',
  );
  expect(convert('a:  uint 8 # kept')).toBe('a:  uint 8 # kept');
});

test('the cache of decode tells options apart, and does not keep a schema that may change', () => {
  const payload = '0000000000000001';
  expect(
    [undefined, 'bigint', 'string'].map((int64) => decode(payload, 'a::uint:64', { int64 }).a),
  ).toEqual([1, 1n, '1']);
  const schema = { a: ['int', 8] };
  decode(payload, schema);
  schema.a[1] = 64;
  expect(decode(payload, schema)).toEqual({ a: String(2n ** 56n) });
});

test.each(['engine', 'language', 'int64', 'stringUnit'])(
  'a misspelt value of %s is refused',
  (name) => {
    expect(() => compile('a::uint:8', { [name]: 'other' })).toThrow(
      thrown({ name: 'FormatError', code: 'bad-option' }),
    );
  },
);

test.each([
  ['a::uint:8', 'sigfox'],
  ['#1::uint:8', 'sigfox'],
  ['\n a:0:BOOL:7', 'sigfox'],
  ['return::uint:8', 'sigfox'],
  ['$a::uint:8', 'sigfox'],
  ['a: uint 8', 'zerg'],
  ['a:uint 8', 'zerg'],
  ['a:bool', 'zerg'],
  ['# a::uint:8\na: bool', 'zerg'],
  ['a = "b::uint:8"', 'zerg'],
  ['"a b": bool', 'zerg'],
  ['return[]: uint 8', 'zerg'],
  ['array: bool', 'zerg'],
  ['a:enum 8{0:x,1:y}', 'zerg'],
  ['type T = bool', 'zerg'],
  ['{"a": ["int", 8]}', 'array'],
  ["// note\n['a' => ['int', 8]]", 'array'],
  ["<?php return ['a' => ['int', 8]];", 'array'],
  [{ a: ['int', 8] }, 'array'],
])('%j is detected as %s', (format, language) => expect(compile(format).language).toBe(language));

test('language overrules detection', () => {
  expect(() => compile('a: uint 8', { language: 'sigfox' })).toThrow(FormatError);
});

test('a codec lists its examples and directions', () => {
  const codec = compile(
    'a: uint 8\nexample "01" => { a: 1 }\ndownlink port 2 {\n b: int 8\n example "ff" => { b: -1 }\n}',
  );
  expect(codec.directions).toEqual(['uplink', 'downlink']);
  expect(codec.examples).toEqual([
    { payload: '01', port: null, direction: 'uplink', expected: { a: 1 }, line: 2 },
    { payload: 'ff', port: 2, direction: 'downlink', expected: { b: -1 }, line: 5 },
  ]);
});

test('parseFields', () => {
  expect(
    parseFields('a:0:UINT:12:little-endian:3 b::char:4 c:2:bool:6 d::int:8:7:/2'),
  ).toStrictEqual([
    { name: 'a', offset: 0, type: 'uint', length: 12, endianness: 'little-endian', bitOffset: 3 },
    { name: 'b', offset: NaN, type: 'char', length: 4, endianness: 'big-endian' },
    { name: 'c', offset: 2, type: 'bool', length: 6, endianness: 'big-endian' },
    { name: 'd', offset: NaN, type: 'int', length: 8, endianness: 'big-endian', bitOffset: 7 },
  ]);
  expect(() => parseFields('a::unit:8')).toThrow(FormatError);
});

import { describe, expect, test } from 'vitest';
import { CParser } from '../../grammar/c-declarations.ts';
import { convertStruct, looksLikeC } from '../../src/convert';
import { compile } from '../../src/index';

// Where members lie is checked against real compilers in test/system/struct.test.mjs.

function decode(source, payload, options) {
  const { text, diagnostics } = convertStruct(source, options);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { data, errors, rest } = compile(text).tryDecode(payload);
  expect({ errors, rest }).toEqual({ errors: [], rest: '' });
  return data;
}

test("the grammar passes Chevrotain's validations", () => {
  expect(new CParser(true)).toMatchObject({ skipValidations: false, definitionErrors: [] });
});

test.each([
  ['uint8_t status; int16_t temp;', '01 00 6608', { status: 1, temp: 2150 }],
  ['uint8_t status; int16_t temp', '01 6608', { status: 1, temp: 2150 }, { packed: true }],
  [
    'struct a { byte b; int i; double d; word w; };',
    '01 feff 0000c03f 0300',
    { b: 1, i: -2, d: 1.5, w: 3 },
    { abi: 'avr' },
  ],
  ['struct a { uint8_t low : 3, : 1; int8_t high : 4; };', 'e5', { low: 5, high: -2 }],
  [
    'struct a { char id[4]; bool ok; u8 m[1][2]; };',
    '41420000 01 0203',
    { id: 'AB', ok: true, m: [[2, 3]] },
  ],
  ['struct a { uint8_t n; uint16_t v[]; };', '0200 0100 0200', { n: 2, v: [1, 2] }],
  [
    'struct a { struct { uint8_t x; }; struct { uint8_t x; } in; };',
    '0102',
    { x: 1, in: { x: 2 } },
  ],
  ['enum class M : uint8_t { A = 1 << 1, B }; struct a { M m, n; };', '0309', { m: 'B', n: 9 }],
  ["struct a { enum { null = 'x', N = -1 } e; };", '78', { e: 'null' }, { shortEnums: true }],
  [
    'typedef struct P P; struct P { u8 x; }; using Q = P; struct a { Q q; };',
    '01',
    { q: { x: 1 } },
  ],
  [
    '#define TWICE(x) (2 * (x))\nconst int N = TWICE(1) + 010 - 0x9;\nstruct a { u8 v[N * sizeof(short)]; };',
    '0102',
    { v: [1, 2] },
  ],
  [
    '#ifndef A_H\n#define A_H\n#if V > 1\nstruct a { u16 x; };\n#else\nstruct a { u8 x; };\n#endif\n#endif',
    '0100',
    { x: 1 },
    { define: ['V=2'] },
  ],
  ['typedef __packed struct { u8 a; u16 b; } t;', '010200', { a: 1, b: 2 }],
  ['struct a { u8 a; u16 b; } __PACKED;', '010200', { a: 1, b: 2 }],
  ['struct [[gnu::packed]] a { u8 a; [[maybe_unused]] __IO u16 b; };', '010200', { a: 1, b: 2 }],
  ['struct a { u8 a; } __aligned(2);', '0100', { a: 1 }],
  ['struct a { a() : x{1}, y{2} {} u8 x, y; };', '0102', { x: 1, y: 2 }],
  ['enum F : uint32_t { OK, BAD = ~0u }; struct a { F f; };', 'ffffffff', { f: 'BAD' }],
  [
    '#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ || BYTE_ORDER != LITTLE_ENDIAN\nstruct a { u8 h : 4, l : 4; };\n#else\nstruct a { u8 l : 4, h : 4; };\n#endif',
    '12',
    { l: 2, h: 1 },
  ],
  ['#ifdef __cplusplus\nstruct a { u8 x; };\n#endif', '01', { x: 1 }, { isCpp: true }],
  [
    'namespace up { struct M { u8 a; }; } namespace down { struct M { u8 b; }; }',
    '01',
    { b: 1 },
    { struct: 'down::M' },
  ],
  ['union u { struct { u8 a; } fields; u8 raw[1]; };', '07', { a: 7 }, { struct: 'fields' }],
  [
    `struct Other { char *p; };
     void loop() { puts("struct x {"); struct M { public: u8 a = f(1, 2), b{3}; static int n;
       M() : a(1) {} int get() const { return a; } void set(int); } m = { 1 }; }`,
    '0102',
    { a: 1, b: 2 },
    { struct: 'M' },
  ],
])('%s', (source, payload, expected, options) => {
  expect(decode(source, payload, options)).toEqual(expected);
  expect(looksLikeC(source)).toBe(true);
});

test('comments become descriptions, and stay comments', () => {
  const source =
    'struct a {\n  /** Volts\n   * x: uint 8 */\n  u8 v;\n  u8 t; ///< Air\u001b\n  u8 none;\n};';
  const { fields } = compile(convertStruct(source).text).explain('010203');
  expect(fields.map(({ description }) => description)).toEqual([
    'Volts x: uint 8',
    'Air\\u001b',
    undefined,
  ]);
});

describe('what cannot be known is an error with its place', () => {
  test.each([
    ['struct a {\n  char ^*p;\n};', /pointer/],
    ['struct a { u8 x; void ^(*f)(void); };', /pointer/],
    ['struct a { ^String s; };', /`String` is not known/],
    ['struct a { ^word w; };', /`word` is not known/],
    ['struct a { ^long double d; };', /size of `long double`/],
    ['struct a { ^union { u8 x; } u; };', /union/],
    ['struct a { u8 v[^N]; };', /value of `N`/],
    ['struct a { u8 ^x : 9; };', /1 to 8 bits/],
    ['struct a { u8 ^v[]; u8 x; };', /only come last/],
    ['struct a { std::array^<u8, 3> v; };', /template/],
    ['#pragma ^scalar_storage_order big-endian\nstruct a { u16 x; };', /not supported/],
    ['void f() { const int N = 1; } struct a { u8 v[^N]; };', /value of `N`/],
    [
      'namespace b { const int N = 1; } namespace c { const int N = 2; } struct a { u8 v[^N]; };',
      /several/,
    ],
    ['struct a { u8 x; u8 ^x; };', /two members/],
    ['struct a { u8 x ^ALIGN(4); };', /expected/],
    ['struct a { u8 x; FIELD^(y); };', /expected/],
    ['struct a { virtual void f^(); u8 x; };', /expected/],
    ['struct b { u8 x; }; struct a ^: b { u8 y; };', /inherits/, 'a'],
    ['struct a { u8 v[1 ^/ 0]; };', /divides by 0/],
    ['struct a { u8 x; }; ^struct b { u8 y; };', /several structs: `a` and `b`/],
    ['^int count; void loop() { }', /no struct/],
    ['struct a { u8 x; } __attribute__((^scalar_storage_order("big-endian")));', /not supported/],
  ])('%s', (marked, message, struct) => {
    const { text, diagnostics } = convertStruct(marked.replace('^', ''), { struct });
    const before = marked.slice(0, marked.indexOf('^')).split('\n');
    expect(text).toBeUndefined();
    expect(diagnostics[0]).toMatchObject({
      message: expect.stringMatching(message),
      line: before.length,
      column: before.at(-1).length + 1,
    });
  });

  test.each([
    ['nested structs', `${'struct { '.repeat(3000)}u8 x;${' } s;'.repeat(3000)}`],
    ['parentheses', `struct a { u8 v[${'('.repeat(9000)}1${')'.repeat(9000)}]; };`],
    [
      'macros that double',
      `${Array.from({ length: 40 }, (_, n) => `#define M${n} M${n + 1} M${n + 1}\n`).join('')}M0`,
    ],
    [
      'structs that double',
      `struct s0 { u8 a; };${Array.from({ length: 20 }, (_, n) => `struct s${n + 1} { s${n} a, b; };`).join('')}`,
    ],
    ['casts', `struct a { u8 v[${'(u8)'.repeat(9000)}1]; };`],
    ['a huge array', 'struct a { u32 v[1 << 30]; };'],
  ])('too much of %s', (_, source) => {
    expect(convertStruct(source).diagnostics[0].severity).toBe('error');
  });
});

test.each([
  ['struct a { enum { A } e; };', 'enum-size'],
  ['struct a { u8 x;\n#ifdef GPS\nu8 y;\n#endif\n};', 'condition'],
  ['#if BIG\n#define N 2\n#else\n#define N 1\n#endif\nstruct a { u8 x[N]; };', 'condition'],
  ['typedef struct { u8 a; u16 b; } t __attribute__((packed));', 'no-effect'],
  ['struct a { u8 a; u16 b; } PACKED;', 'macro'],
  ['typedef __packed struct { u8 a; u16 b; } t;', 'macro'],
  [
    '#ifdef __cplusplus\n#define N 2\n#else\n#define N 1\n#endif\nstruct a { u8 x[N]; };',
    'condition',
  ],
])('%s has a warning', (source, code) => {
  expect(convertStruct(source).diagnostics).toMatchObject([{ code, severity: 'warning' }]);
});

test('the usual `extern "C"` of a header has no warning', () => {
  const source =
    '#ifdef __cplusplus\nextern "C" {\n#endif\nstruct a { u8 x; };\n#ifdef __cplusplus\n}\n#endif';
  expect(convertStruct(source).diagnostics).toEqual([]);
});

test.each([
  'struct: { a: uint 8 }',
  'int: uint 8',
  'a::uint:8',
  '# int x;\na: bool',
  '{ "a": ["int", 8] }',
])('%s is not taken for C', (text) => expect(looksLikeC(text)).toBe(false));

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { convertStruct, convertToSigfox } from '../../src/convert';
import { compile } from '../../src/index';
import { randomStruct } from '../convert/random-structs.mjs';

// Each compiler fills random structs with values. Their bytes are taken from the object file, so no
// chip is needed. The format of each struct must decode them to the same values, and encode them back.

const STRUCTS = Number(process.env.STRUCTS ?? 100);
const ARM = { intBits: 32, isCharSigned: false, isDevice: true };
const COMPILERS = [
  // On a PC `long` is wider, and a bit field with no name does not align its struct.
  { prefix: '', flags: ['-funsigned-char'], chip: { ...ARM, isDevice: false }, options: {} },
  { prefix: 'arm-linux-gnueabihf-', flags: [], chip: ARM, options: {} },
  {
    prefix: 'arm-linux-gnueabihf-',
    flags: ['-fshort-enums'],
    chip: ARM,
    options: { shortEnums: true },
  },
  {
    prefix: 'avr-',
    flags: ['-mmcu=atmega328p'],
    chip: { intBits: 16, isCharSigned: true, isDevice: true },
    options: { abi: 'avr' },
  },
];

const cwd = mkdtempSync(join(tmpdir(), 'zergfox-struct-'));
afterAll(() => rmSync(cwd, { recursive: true }));

/** The bytes of each struct, by its name. */
function compiled(structs, prefix, flags) {
  const run = (tool, ...args) =>
    execFileSync(prefix + tool, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  const filled = structs.map(
    ({ source, name, c }) =>
      `${source}\n${name} ${name}_value __attribute__((section(".data"))) = ${c};`,
  );
  writeFileSync(join(cwd, 'structs.c'), ['#include <stdint.h>', ...filled].join('\n'));
  run('gcc', '-c', '-w', '-std=gnu11', '-ffreestanding', ...flags, 'structs.c');
  run('objcopy', '-O', 'binary', '-j', '.data', 'structs.o', 'data.bin');
  const data = readFileSync(join(cwd, 'data.bin'));
  const symbols = [...run('nm', '-S', 'structs.o').matchAll(/^(\w+) (\w+) D (\w+)_value$/gm)];
  return new Map(
    symbols.map(([, start, size, name]) => [
      name,
      data.subarray(parseInt(start, 16)).subarray(0, parseInt(size, 16)),
    ]),
  );
}

const leavesOf = (value) =>
  typeof value === 'object' ? Object.values(value).flatMap(leavesOf) : [value];

test.each(COMPILERS)(
  'random structs lie as $prefix gcc $flags lays them out',
  ({ prefix, flags, chip, options }) => {
    const structs = Array.from({ length: STRUCTS }, (_, seed) => randomStruct(seed + 1, chip));
    const bytesByName = compiled(structs, prefix, flags);
    let strings = 0;
    for (const { name, source, decoded } of structs) {
      const bytes = bytesByName.get(name);
      const { text, diagnostics } = convertStruct(source, { ...options, struct: name });
      expect(text, source + JSON.stringify(diagnostics)).toContain(`sizeof is ${bytes.length}.`);
      const codec = compile(text);
      expect(codec.decode(bytes), source).toEqual(decoded);
      expect(Buffer.from(codec.encode(decoded)), source).toEqual(bytes);

      const string = /enum|char \w+\[/.test(source)
        ? undefined
        : convertToSigfox(text, { hasCBools: true }).text;
      if (string === undefined) continue;
      strings++;
      expect(leavesOf(compile(string).decode(bytes)), source + string).toEqual(leavesOf(decoded));
    }
    expect(strings).toBeGreaterThan(STRUCTS / 10);
  },
  300_000,
);

// Each defines `msg`, whose size depends on a name that is defined twice, or on a constant's type.
const SKETCHES = [
  'const int N = 2; void blink() { const int N = 5; } struct msg { uint8_t v[N]; };',
  'const int N = 2; void blink(const int N = 5); struct msg { uint8_t v[N]; };',
  'typedef int16_t value; void f() { typedef float value; } struct msg { value v; };',
  'struct A { enum K : uint8_t { X }; K k; }; struct B { enum K : uint16_t { Y }; K k; }; struct msg { A::K k; };',
  'namespace v1 { const int N = 2; } namespace v2 { const int N = 4; } struct msg { uint8_t v[v1::N]; };',
  'namespace a { namespace b { const int N = 3; } } using namespace a::b; struct msg { uint8_t v[N]; };',
  'const int N = 9; struct msg { enum { A = 2 }; static constexpr int N = A + 1; using T = uint16_t; T v[N]; };',
  'struct other { static const int N = 7; uint8_t x; }; const int N = 2; struct msg { uint8_t v[N + other::N]; };',
  'enum { N = 2 }; enum class E { N = 5 }; struct msg { uint8_t v[N], w[(int)E::N]; };',
  'typedef struct { enum { N = 3 }; uint8_t x; } A; struct msg { uint8_t v[A::N]; };',
  'struct msg { uint8_t a[((uint8_t)260)], b[(uint8_t)-250], c[(unsigned char)~0xfa], d[(bool)9]; };',
  'enum class E { A, B, N }; struct msg { uint8_t a[static_cast<int>(E::N)], b[1 + uint8_t(E::N)]; };',
  'const int N = 3; struct msg { static const int N = 1; ::uint8_t a[::N + N]; };',
  'const int N = 3; struct msg { uint8_t a[(N) - 1], b[(N) * (N)]; };',
  'struct msg { uint8_t a[~0u >> 12 & 0xfff], b[(0u - 1) % 7], c[-1 < 1u ? 1 : 2], d[~0ul >> 29]; };',
  'struct msg { uint8_t a[-1 < 0xffff ? 1 : 2], b[-1 < 65535 ? 4 : 8], c[-1 < sizeof(int) ? 16 : 32]; };',
];

test.each([
  ['arm', 'g++', ['-m32']],
  ['avr', 'avr-g++', ['-mmcu=atmega328p']],
])('names and constants mean what they do in C++, for %s', (abi, compiler, flags) => {
  for (const sketch of SKETCHES) {
    const { text, diagnostics } = convertStruct(sketch, { abi, struct: 'msg' });
    expect(diagnostics, sketch).toEqual([]);
    const [, size] = /sizeof is (\d+)/.exec(text);
    const input = `#include <stdint.h>\n${sketch}\nstatic_assert(sizeof(msg) == ${size}, "");`;
    const args = [...flags, '-w', '-std=gnu++11', '-ffreestanding', '-fsyntax-only', '-xc++', '-'];
    const { status, stderr } = spawnSync(compiler, args, { input, encoding: 'utf8' });
    expect(status, input + stderr).toBe(0);
  }
});

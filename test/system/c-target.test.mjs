// The headers of the target `c`, under gcc with its sanitizers, g++ and avr-gcc.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { compile, generate } from '../../src/index.ts';
import { cases } from '../encode/cases.mjs';
import { Samples } from '../fuzz/dice.mjs';
import { makeCommands } from '../fuzz/encoding-commands.mjs';
import { programFor } from './c/program.mjs';

const STRICT = ['-Wall', '-Wextra', '-Werror', '-pedantic'];
const SANITIZED = [
  '-std=c99',
  '-fsanitize=address,undefined,float-cast-overflow',
  '-fno-sanitize-recover=all',
];

const folder = mkdtempSync(join(tmpdir(), 'zergfox-c-'));
afterAll(() => rmSync(folder, { recursive: true }));

function run(program, ...args) {
  const env = { ...process.env, ASAN_OPTIONS: 'detect_leaks=0' };
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: folder,
    encoding: 'utf8',
    env,
  });
  if (error) throw error;
  expect(status, `${program}\n${stdout}${stderr}`.slice(0, 5000)).toBe(0);
  return stdout;
}

function runC(source) {
  writeFileSync(join(folder, 'main.c'), source);
  run('gcc', ...STRICT, ...SANITIZED, 'main.c', '-o', 'main');
  return run('./main');
}

function compilesElsewhere(headers) {
  writeFileSync(join(folder, 'all.h'), headers.join('\n'));
  run('g++', ...STRICT, '-std=c++11', '-fsyntax-only', '-x', 'c++', 'all.h');
  // A double has 4 bytes on the AVR, and a header with a `float 64` says so.
  writeFileSync(
    join(folder, 'avr.c'),
    headers.filter((text) => !text.includes('double_check')).join('\n'),
  );
  run(
    'avr-gcc',
    ...STRICT,
    '-std=c99',
    '-ffreestanding',
    '-mmcu=atmega328p',
    '-fsyntax-only',
    'avr.c',
  );
}

test('packs and unpacks generated formats as the library does', () => {
  const { source, headers, trials, refused } = programFor(
    fc.sample(new Samples((dice) => makeCommands(dice, { repeatsNested: false })), {
      seed: 3,
      numRuns: 50,
    }),
  );
  expect(trials).toBeGreaterThan(200);
  expect(refused.length).toBeLessThan(headers.length / 4);
  runC(source);
  compilesElsewhere(headers);
});

test("packs and unpacks the encoder's cases, as far as it covers them", () => {
  const isPlain = ({ hex, options, format }) =>
    hex !== undefined && !options && !format.includes('@port');
  // C has no literal for these, and the harness writes numbers as literals.
  const isFinite = ({ name }) => name !== 'the edges of floats';
  const samples = cases
    .filter(isPlain)
    .filter(isFinite)
    .map(({ format, values }) => ({ format, values: [values] }));
  const { source, headers, trials } = programFor(samples);
  expect(trials).toBeGreaterThan(80);
  runC(source);
  compilesElsewhere(headers);
});

test('a scaled field is exact, also where a float is too coarse for it', () => {
  const sweep = (name, format, raws, valueOf) => `{
    for (long long raw = ${raws}; raw++) {
      ${name}_uplink up = { ${valueOf} };
      ${name}_downlink down;
      uint8_t out[3];
      if (${name}_pack(&up, out, 3) != 3 || ${name}_unpack(&down, out, 3) != 3) return 1;
      if ((out[0] << 16 | out[1] << 8 | out[2]) != (raw & 0xffffff) || down.v != up.v) {
        printf("%s: %lld\\n", "${format}", raw);
        break;
      }
    }
  }`;
  const fields = [
    ['uint 24 => it / 100', '16000000; raw < 16777216', 'raw / 100.0'],
    ['uint 24 => it * 100', '8600000; raw < 9000000', 'raw * 100'],
    ['int 24 => it * 3 - 7', '-8388608; raw < -8000000', 'raw * 3 - 7'],
    ['uint 24 => it / 0.01', '8600000; raw < 9000000', 'raw * 100'],
  ];
  const headers = fields.map(([type], index) =>
    generate(`v: ${type}\ndownlink { v: ${type} }`, { target: 'c', name: `f${index}` }),
  );
  const sweeps = fields.map((field, index) => sweep(`f${index}`, ...field));
  const rounding = `uint8_t out[3];
    f1_uplink half = { 868100050 }, below = { 868100049 }, over = { 1677721550 };
    f1_pack(&half, out, 3); printf("%02x ", out[2]);
    f1_pack(&below, out, 3); printf("%02x %d", out[2], f1_pack(&over, out, 3));`;
  const source = `#include <stdio.h>\n${headers.join('\n')}
    int main(void) { ${sweeps.join('\n')} ${rounding} return 0; }`;
  // 868.1 MHz is 0x847628 in steps of 100 Hz.
  expect(runC(source)).toBe('29 28 -1');
  compilesElsewhere(headers);
});

test('takes the branches and gives the values of the library, at the edges of conditions', () => {
  const byRaw = (format, payloadOf) => ({
    format,
    values: Array.from({ length: 8 }, (_, index) => compile(format).decode(payloadOf(index))),
  });
  const branching = (formula, test) =>
    `volts: uint 8 => ${formula}\nif (${test}) { over: uint 8 }\ntemp: uint 8`;
  const { source, headers, refused } = programFor([
    byRaw(branching('it * 0.1', 'volts > 3.6'), (index) => [32 + index, 9, 20]),
    byRaw(branching('(it - 100) / -10', '3.6 <= volts'), (index) => [60 + index, 9, 20]),
    byRaw(branching('round(it / 20, 1)', 'volts == 1.5'), (index) => [26 + index, 9, 20]),
    byRaw('a: string prefixed 8; b: string prefixed 8', (index) => [1, 65 + index, 2, 66, 67]),
    byRaw('c: int 16 => it / 10; f = c * 1.8 + 32', (index) => [0, index]),
    byRaw('hz: uint 16 => it * 12500 + 863000000', (index) => [0, index]),
  ]);
  expect(refused).toEqual([]);
  runC(source);
  compilesElsewhere(headers);
});

test('compares a scaled value as an integer, since the AVR has no real double', () => {
  const format = 'volts: uint 8 => it * 0.1\nif (volts > 3.6) { over: uint 8 }';
  // 36 * 0.1 is 3.6 in a double.
  expect(generate(format, { target: 'c' })).toMatch(/if \(\w+ >= 37\)/);
});

test('unpacks each code of a name to its constant, and forgets a command that comes again', () => {
  const format = `state: enum 8 { 0: off, 1, 3..5: on, default: (it) }
    repeat until eof { let op: uint 8; conditional op { case 2 { o: { f: bool 8; if (f) { x: uint 8 } } } } }`;
  const output = runC(`#include <stdio.h>
${generate(format, { target: 'c', direction: 'downlink' })}
int main(void) {
  payload_downlink values;
  const uint8_t bytes[] = { 4, 2, 1, 7, 2, 0 };
  int length = payload_unpack(&values, bytes, sizeof bytes);
  printf("%d %d %d", length, values.state == PAYLOAD_STATE_ON, values.o.has_x);
  return 0;
}`);
  expect(output).toBe('6 1 0');
});

const VALVE = `celsius: int 16 unit "°C" => it / 10
mode: enum 3 { 0: idle, 2: busy }
level: uint 5 assert (it < 20)
history: arr until eof of uint 8
downlink port 10 {
  repeat until (@remaining <= 1) {
    let op: uint 8
    conditional op { case 1 { period: uint 16 } case 2 { reboot = true } case 3 { name: string prefixed 8 } }
  }
  let sum: uint 8 checksum sum8
}`;

test('gives a code for each thing that can go wrong', () => {
  const output = runC(`#include <math.h>
#include <stdio.h>
#define VALVE_MAX_ITEMS 2
#define VALVE_MAX_BYTES 1
${generate(VALVE, { target: 'c', name: 'valve' })}
static void pack(float celsius, uint8_t mode, uint8_t level, size_t count, size_t room) {
  valve_uplink values = { celsius, mode, level, { 7, 8 }, count };
  uint8_t out[5];
  int length = valve_pack(&values, out, room);
  printf("%d", length);
  for (int i = 0; i < length; i++) printf(" %02x", out[i]);
  puts("");
}
static void unpack(const char *bytes, size_t length) {
  valve_downlink values;
  int result = valve_unpack(&values, (const uint8_t *)bytes, length);
  if (result < 0) printf("%d\\n", result);
  else printf("%d %d %d %d\\n", result, values.has_period, values.period, values.reboot);
}
int main(void) {
  pack(-0.25f, VALVE_MODE_BUSY, 19, 2, 5);
  pack(3276.8f, 0, 0, 0, 5); pack(NAN, 0, 0, 0, 5); pack(0, 1, 0, 0, 5); pack(0, 0, 20, 0, 5);
  pack(0, 0, 0, 3, 5); pack(0, 0, 0, 2, 4);
  unpack("\\x01\\x02\\x58\\x02\\x5d", 5);
  unpack("\\x02\\x03", 2); unpack("\\x09\\x09", 2); unpack("\\x01\\x02", 2); unpack("\\x03\\x02hi\\xd6", 5);
  return VALVE_DOWNLINK_PORT != 10;
}`);
  expect(output.trim().split('\n')).toEqual([
    '5 ff fd 53 07 08',
    ...['-1', '-1', '-1', '-1', '-1', '-2'],
    '5 1 600 1',
    ...['-5', '-3', '-4', '-2'],
  ]);
});

test('names and comments from a format stay text', () => {
  const format = [
    'int: uint 8  # */ #error one /* ??/',
    '"a b": uint 8 unit "*/ #error two \\\\"',
    'a_b: uint 8  # \\',
    'class: enum 8 { 0: "x; #error three", 1: "é", 2: "", 3: "x  error three" }',
    'NULL: uint 8; size_t: uint 8; "1st": uint 8; "温度": uint 8; "湿度": uint 8',
    'xs: arr 1 of uint 8; xs_count: uint 8; has_xs: uint 8; error: enum 8 { 9: range }',
  ].join('\n');
  const values = {
    int: 1,
    'a b': 2,
    a_b: 3,
    class: 'é',
    NULL: 5,
    size_t: 6,
    '1st': 7,
    温度: 8,
    湿度: 9,
  };
  const { source, headers, trials } = programFor([
    { format, values: [{ ...values, xs: [1], xs_count: 2, has_xs: 3, error: 'range' }] },
  ]);
  expect(trials).toBe(2);
  runC(source);
  compilesElsewhere(headers);
});

test("the manual's firmware compiles against the manual's format", () => {
  const page = readFileSync(new URL('../../docs/platforms/c.md', import.meta.url), 'utf8');
  const fence = (file) => page.split(` file=${file}\n`)[1].split('```')[0];
  writeFileSync(join(folder, 'payload.h'), generate(fence('sensor.zerg'), { target: 'c' }));
  writeFileSync(join(folder, 'firmware.c'), fence('firmware.c'));
  run('avr-gcc', ...STRICT, '-std=c99', '-Os', '-mmcu=atmega328p', '-c', 'firmware.c');
});

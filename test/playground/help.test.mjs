import { describe, expect, test } from 'vitest';
import { BUILT_IN_TYPES } from '../../src/ast/type-names.ts';
import { FUNCTIONS } from '../../src/check/functions.ts';
import { check } from '../../src/index.ts';
import { FOLLOWERS } from '../../src/playground/help/followers.ts';
import { suggestionsAt } from '../../src/playground/help/suggestions.ts';
import * as words from '../../src/playground/help/words.ts';

const wordsOf = (helps) => helps.map(({ word }) => word);
const errorsIn = (format) => check(format).filter(({ severity }) => severity === 'error');

test('every type and function has a line of help', () => {
  const types = wordsOf([...words.TYPES, ...words.STATEMENTS]);
  expect(types).toEqual(expect.arrayContaining([...BUILT_IN_TYPES]));
  expect(wordsOf(words.FUNCTIONS).sort()).toEqual(Object.keys(FUNCTIONS).sort());
});

test.each([
  ['TYPES', (example) => `a: ${example}`],
  [
    'MODIFIERS',
    (example) =>
      `a: ${{ charset: 'string 2', swapped: 'uint 32' }[example.split(' ')[0]] ?? 'uint 16'} ${example}`,
  ],
  ['STATEMENTS', (example) => `type Header = { h: bool }\nn: uint 8\n${example}`],
  ['BUILT_IN_VALUES', (example) => `a: arr 2 of uint 8 => ${example}`],
  ['FUNCTIONS', (example) => `a: uint 8 => ${example}`],
  ['SIGFOX_TYPES', (example) => example],
  ['SIGFOX_ORDERS', (example) => example],
])('the examples of %s are valid', (group, formatWith) => {
  for (const { example } of words[group])
    expect(errorsIn(formatWith(example)), example).toEqual([]);
});

test('each word after a keyword is one that the keyword takes', () => {
  const types = { charset: 'string 2', endian: 'uint 8;', bitorder: 'uint 8;' };
  for (const [keyword, helps] of FOLLOWERS) {
    for (const { example } of helps) {
      const codes = errorsIn(`a: ${types[keyword] ?? 'uint 16'} ${example}`).map(
        ({ code }) => code,
      );
      expect(codes.join(), example).not.toMatch(/syntax|unknown/);
    }
  }
});

describe('completion', () => {
  /** `|` marks where a word starts. */
  const offered = (text) => wordsOf(suggestionsAt(text.replace('|', ''), text.indexOf('|')));

  test.each([
    ['a: uint 8\n|rep', 'repeat', 'uint'],
    ['a: |ui', 'uint', 'little'],
    ['a: arr 3 of |in', 'int', 'repeat'],
    ['a: |Ce\ntype Celsius = int 16', 'Celsius', 'round'],
    ['a: uint 16 |li', 'little', 'uint'],
    ['a: uint 8 => |ro', 'round', 'little'],
    ['param height = 2\na: uint 8 => it + |he', 'height', 'a'],
    ['let size: uint 8\nname: string |si', 'size', 'round'],
    ['n: uint 8\nif (n) { inner: bool }\nx = |i', 'inner', 'x'],
    ['gps: { lat: int 32 }\nx = |g', 'gps', 'lat'],
    ['n: uint 8\ngps: { lat: int 32; x = |l }\nlater: bool', 'lat', 'later'],
    ['c: uint 16 checksum |c', 'crc16-modbus', 'charset'],
    ['t: int 16 as |a', 'air.temperature', 'at'],
    ['endian |l', 'little', 'log'],
    ['n: uint 8\nconditional n { |c', 'case', 'conditional'],
    ['n: uint 8\nconditional n { case 1 { |p', 'padding', 'case'],
    ['gps: { fix: { lat: int 32 } }\nx = gps.fix.|l', 'lat', 'little'],
    ['a::uint:8 b::|in', 'int', 'enum'],
    ['a::uint:16:|li', 'little-endian', 'int'],
  ])('at %j offers %s, and not %s', (text, wanted, unwanted) => {
    expect(offered(text)).toContain(wanted);
    expect(offered(text)).not.toContain(unwanted);
  });

  test.each(['a: uint 8  # the |un', 'a: uint 8 unit "|u'])('at %j offers nothing', (text) => {
    expect(offered(text)).toEqual([]);
  });
});

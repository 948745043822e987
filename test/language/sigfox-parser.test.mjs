import fc from 'fast-check';
import original from 'sigfox-parser';
import { expect, test } from 'vitest';
import standIn, { parseFields } from '../../src/sigfox-parser.ts';

const endianness = fc.constantFrom('', ':big-endian', ':little-endian');
const types = fc.oneof(
  fc.tuple(fc.constantFrom('uint', 'int'), fc.constantFrom(8, 16, 24, 32, 40, 48), endianness),
  fc.tuple(fc.constant('float'), fc.constantFrom(32, 64), endianness),
  fc.tuple(fc.constant('char'), fc.integer({ min: 1, max: 6 }), fc.constant('')),
);
const sizeOf = ([type, length]) => (type === 'char' ? length : length / 8);
const rows = fc.array(types, { minLength: 1, maxLength: 6 });
const formatOf = (row, byteOf = () => '') => row.map(([type, length, order], index) => `f${index}:${byteOf(index)}:${type}:${length}${order}`).join(' ');
const seeded = { seed: 20261221, numRuns: 300 };

function expectAgreement(bytes, format) {
  expect(standIn(bytes.toString('hex'), format)).toEqual(original(bytes.toString('hex'), format));
  expect(standIn(bytes, format)).toEqual(original(bytes, format));
  expect(parseFields(format)).toStrictEqual(original.parseFields(format));
}

const payloads = fc.uint8Array({ minLength: 60, maxLength: 60 }).map((bytes) => Buffer.from(bytes));

test('agrees with the package on rows of whole bytes', () => {
  fc.assert(fc.property(payloads, rows, (bytes, row) => expectAgreement(bytes, formatOf(row))), seeded);
});

test('and where every field names its byte', () => {
  const places = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 6, maxLength: 6 });
  const agrees = (bytes, row, at) => expectAgreement(bytes, `${formatOf(row, (index) => at[index])} flag:${at[0]}:bool:${at[1] % 8}`);
  fc.assert(fc.property(payloads, rows, places, agrees), seeded);
});

test('and where the payload ends in the last field', () => {
  const agrees = (bytes, row, cut) => {
    const lacking = Math.min(cut, sizeOf(row.at(-1)) - (row.at(-1)[0] === 'char' ? 1 : 0));
    expectAgreement(bytes.subarray(0, row.reduce((sum, field) => sum + sizeOf(field), 0) - lacking), formatOf(row));
  };
  fc.assert(fc.property(payloads, rows, fc.integer({ min: 1, max: 8 }), agrees), seeded);
});

// The table of docs/sigfox-parser.md.
test.each([
  ['an explicit byte 0', 'a::uint:8 b:0:uint:8', '0102', { a: 1, b: 2 }, { a: 1, b: 1 }],
  ['the cursor after an explicit byte', 'a:2:uint:8 b::uint:8', '01020304', { a: 3, b: 2 }, { a: 3, b: 4 }],
  ['a bool after a number', 'a::uint:8 f::bool:7', '0080', { a: 0, f: false }, { a: 0, f: true }],
  ['a third bool in a row', 'a::bool:7 b::bool:6 c::bool:5', 'e0', { a: true, b: true }, { a: true, b: true, c: true }],
  ['a width that is not whole bytes', 'a::uint:4', '12', {}, { a: 1 }],
  ['a width past 48 bits', 'a::uint:56', '00000000000001', {}, { a: 1 }],
  ['a bit offset', 'a::uint:8:big-endian:3', '1234', { a: 0x12 }, { a: 0x23 }],
  ['an endianness in capitals', 'a::uint:16:BIG-ENDIAN', '0001', { a: 256 }, { a: 1 }],
  ['a field after one that does not fit', 'a::uint:32 b::uint:8', '01', { b: 1 }, {}],
  ['a misspelt endianness', 'a::uint:16:bigendian', '0001', { a: 256 }, 'unknown-endianness'],
  ['an unknown type', 'a::unit:8', '01', {}, 'unknown-type'],
  ['bad hex', 'a::uint:8 b::uint:8', '01zz', { a: 1 }, 'bad-payload'],
])('differs on %s', (_, format, payload, theirs, ours) => {
  expect(original(payload, format)).toEqual(theirs);
  if (typeof ours === 'string') expect(() => standIn(payload, format)).toThrow(expect.objectContaining({ code: ours }));
  else expect(standIn(payload, format)).toEqual(ours);
});

test('a char that starts past the end is empty text, as in the package', () => {
  expectAgreement(Buffer.of(1), 'a::uint:8 b::char:2');
  expectAgreement(Buffer.of(1), 'a::uint:8 b:5:char:2 c:6:uint:8');
});

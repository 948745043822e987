import { describe, expect, test } from 'vitest';
import { decoder, payload, run } from './run.mjs';

const causesOf = ({ differences }) =>
  Object.fromEntries(differences.map(({ field, cause }) => [field, cause.kind]));

describe('differences', () => {
  test('each field is reported once, with its cause', async () => {
    const format = `
      same: uint 8; sign: int 16 => it / 10; order: uint 16; scale: uint 8 => it / 10
      offset: uint 8; rounded: uint 8 => it / 3; text: uint 8; magnitude: int 8
      let raw: int 8; computed = raw / 2; gone: uint 8 missing 255; oldName: uint 8 => "n{it}"`;
    const { agree, sections } = await run(
      format,
      decoder(`return {
        same: b[0], sign: (b[1] << 8 | b[2]) / 10, order: b[4] << 8 | b[3], scale: b[5] / 100,
        offset: b[6] - 40, rounded: Number((b[7] / 3).toFixed(2)), text: String(b[8]),
        magnitude: b[9] & 128 ? -(b[9] & 127) : b[9], computed: b[10] / 2, gone: b[11],
        newName: 'n' + b[12] };`),
    );
    expect(agree).toBe(false);
    expect(causesOf(sections[0])).toEqual({
      sign: 'sign',
      order: 'byte-order',
      scale: 'scale',
      offset: 'offset',
      rounded: 'rounding',
      text: 'type',
      magnitude: 'sign',
      computed: 'sign',
      gone: 'no-value',
      oldName: 'name',
      newName: 'name',
    });
    expect(sections[0].differences.find(({ field }) => field === 'sign')).toMatchObject({
      payload: '00800000000000000000000000',
      format: -3276.8,
      decoder: 3276.8,
    });
  });

  test.each([12345, -9999])(
    'a value that only the decoder takes for none is found: %i',
    async (none) => {
      const script = decoder(
        `var v = b[0] << 24 >> 16 | b[1]; return { a: v === ${none} ? null : v };`,
      );
      const { sections } = await run('a: int 16', script);
      expect(sections[0].differences).toMatchObject([{ field: 'a', format: none, decoder: null }]);
    },
  );

  test('a payload that only the format refuses is no disagreement', async () => {
    const { agree, sections } = await run('a: uint 16', decoder('return { a: b[0] << 8 | b[1] };'));
    expect(agree).toBe(true);
    expect(sections[0].refusedByFormat).toMatchObject([{ payload: '00', decoder: { a: 0 } }]);
  });

  test('a payload that only the decoder refuses is one', async () => {
    const source = decoder("if (b[0] > 100) throw new Error('bad ' + b[0]); return { a: b[0] };");
    const { sections } = await run('a: uint 8', source);
    expect(sections[0].differences).toMatchObject([{ payload: '80', cause: { kind: 'refused' } }]);
  });

  test('ignore, allowExtra and tolerance excuse what they name', async () => {
    const format = 'a: uint 8 => it + 0.5001; b: { c: uint 8 }; extra = 1';
    const source = decoder('return { a: b[0] + 0.5, b: { c: -1 } };');
    expect(Object.keys(causesOf((await run(format, source)).sections[0]))).toHaveLength(3);
    const lenient = { ignore: ['b'], allowExtra: true, tolerance: 1e-3 };
    expect((await run(format, source, lenient)).agree).toBe(true);
  });
});

describe('branches', () => {
  test('one wrong record among a hundred is found, behind a port and a tag of two fields', async () => {
    const records = Array.from({ length: 100 }, (_, n) => ({
      n,
      channel: 3 + (n % 7),
      type: 100 + n,
    }));
    const format = `if (@port == 85) { repeat until eof { let channel: uint 8; let type: uint 8
      ${records.map(({ n, channel, type }) => `if (channel == ${channel} && type == ${type}) { v${n}: int 16 } else `).join('')}
      { fail "unknown" } } }`;
    const source = decoder(`var out = {};
      for (var i = 0; port === 85 && i < b.length; i += 4) {
        var raw = b[i + 2] << 8 | b[i + 3];
        out['v' + (b[i + 1] - 100)] = b[i + 1] === 177 ? raw : raw << 16 >> 16;
      }
      return out;`);
    const [section] = (await run(format, source, { variations: 600 })).sections;
    expect(section.branches.filter(({ reached }) => reached)).toHaveLength(101);
    expect(section.differences).toMatchObject([{ field: 'v77', payload: '03b18000', port: 85 }]);
  });

  test.each([
    [
      'a masked tag',
      'let t: uint 32 little; conditional (t >> 4 & 0xfffff) { case 0xabcde { a: uint 8 } }',
    ],
    ['a tag in hex', 'let t: hex 3; if (t == "c0ffee") { a: uint 8 }'],
    ['the name of a code', 'k: enum 16 { 0x1234: x, default: y }; if (k == "x") { a: uint 8 }'],
    ['a length', 'if (@length == 11) { a: uint 8 } else if (@length > 20) { b: uint 8 }'],
    ['two equal fields', 'a: uint 16 assert (it > 300); b: uint 16; if (a == b) { c: uint 8 }'],
    ['a count', 'n: uint 8; r: arr n of { k: uint 8; if (k == 9) { v: uint 8 } }'],
    ['a length field', 'let t: uint 8; let n: uint 8; within n { if (t == 7) { a: uint 32 } }'],
    [
      'a checksum',
      'literal "Z"; k: uint 8; if (k == 7) { a: uint 8 }; let c: uint 16 checksum crc16-modbus',
    ],
    [
      'a frame',
      'frame { start "7e"; stop "7e"; replace "7d5e" with "7e" }; k: uint 8; if (k == 0x7e) { a: uint 8 }',
    ],
    [
      'alternatives',
      'either { literal "A"; a: uint 8 } or { literal "BCD"; b: uint 8 } or { c: uint 8 assert 77 }',
    ],
    [
      'all the bytes',
      'if (sum(payload(0, @length)) == 0) { z = 1 }; a: uint 16\nexample "0102" => { a: 258 }',
    ],
    [
      'a table of two fields',
      'let a: uint 8; let b: uint 8; n = (a * 256 + b) map { 0x648a: x, default: y }; if (n == "x") { v: uint 8 }',
    ],
    [
      'a port and a field together',
      'let id: uint 8; conditional (@port << 8 | id) { case 0x648a { v: uint 8 } }',
    ],
    ['a hidden flag', 'k: uint 8; let isAlarm = k == 200; if (isAlarm) { a: uint 8 }'],
  ])('a branch behind %s is reached', async (_, format) => {
    const [{ branches }] = (await run(format, decoder('return {};'), { variations: 30 })).sections;
    expect(branches.length).toBeGreaterThan(0);
    expect(branches.filter(({ reached }) => !reached)).toEqual([]);
  });

  test('a branch that no payload takes is listed with its line', async () => {
    const format = 'a: uint 4\nif (a * 2 == 3) {\n  b = 1\n}';
    const { sections } = await run(format, decoder('return { a: b[0] >> 4 };'));
    expect(sections[0].branches).toEqual([{ name: 'if (a * 2) == 3', line: 3, reached: false }]);
  });

  test('a tag that only the decoder knows is found', async () => {
    const format =
      'let t: uint 16; conditional t { case 0x0175 { a: uint 8 } default { warn "unknown" } }';
    const source = decoder(`if (b[0] === 0x01 && b[1] === 0x75) return { a: b[2] };
      return b[0] === 0x9a && b[1] === 0xbc ? { secret: 1 } : {};`);
    expect(causesOf((await run(format, source)).sections[0])).toEqual({ secret: 'only-decoder' });
  });

  test('the same seed gives the same report, and no variations tries only what is given', async () => {
    const source = decoder('return { a: b[0] ^ (b[1] === 77), b: b[1] };');
    const format = 'a: uint 8; b: uint 8';
    expect(await run(format, source)).toEqual(await run(format, source));
    const { sections } = await run(format, source, { payloads: [payload('0102')], variations: 0 });
    expect(sections).toMatchObject([{ tried: 1, compared: 1, differences: [] }]);
  });
});

test('encoders are compared by their bytes and their port', async () => {
  const format = `a: uint 8
    downlink port 5 { let command: uint 8; conditional command {
      case 1 { period: uint 16 } case 2 { limit: uint 16 } case 3 { level: uint 8 } case 4 { mode: uint 8 } } }`;
  const source = `function encodeDownlink({ data }) {
    if ('period' in data) return { fPort: 5, bytes: [1, data.period & 255, data.period >> 8] };
    if ('limit' in data) return { fPort: 5, bytes: [2, data.limit >> 8, data.limit & 255] };
    if ('mode' in data) return { fPort: 6, bytes: [4, data.mode] };
    return data.level > 100 ? { errors: ['level is too high'] } : { fPort: 5, bytes: [3, data.level] };
  }`;
  const { sections, notes } = await run(format, source);
  expect(causesOf(sections[0])).toEqual({
    period: 'byte-order',
    level: 'refused',
    '@port': 'port',
  });
  expect(sections[0].differences.find(({ field }) => field === 'period')).toMatchObject({
    values: { period: 1 },
    format: '010001',
    decoder: '010100',
  });
  expect(notes).toEqual([expect.stringContaining('Decoding uplinks was not compared')]);
});

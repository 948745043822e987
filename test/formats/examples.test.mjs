import vm from 'node:vm';
import { describe, expect, test } from 'vitest';
import { formats } from '../../src/formats.ts';
import { check, generate } from '../../src/index.ts';
import { codecOf, DEVICES, WAYS } from './ways.mjs';

// The Things Stack refuses a longer payload formatter.
const TTN_LIMIT = 40_960;

test.each(Object.keys(formats))('%s has no diagnostics', (id) => {
  expect(check(formats[id])).toEqual([]);
});

describe.each(DEVICES)('%s', (id) => {
  const { examples } = codecOf(id);

  test("carries a vendor's example", () => {
    expect(examples).not.toHaveLength(0);
  });

  test.each(WAYS)('its examples hold, %s', (_, decoderOf) => {
    for (const { payload, port, direction, expected } of examples) {
      expect(decoderOf(id)(payload, { port, direction }), payload).toStrictEqual(expected);
    }
  });

  test('its ttn codec fits, and decodes its examples', () => {
    const script = generate(formats[id], { target: 'ttn' });
    expect(Buffer.byteLength(script)).toBeLessThanOrEqual(TTN_LIMIT);

    const decodeUplink = vm.runInNewContext(`${script}\n;decodeUplink`);
    for (const { payload, port, expected } of examples) {
      const bytes = [...Buffer.from(payload.replaceAll(' ', ''), 'hex')];
      expect(structuredClone(decodeUplink({ bytes, fPort: port ?? 1 }).data), payload).toStrictEqual(expected);
    }
  });
});

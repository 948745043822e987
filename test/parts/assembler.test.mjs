import { afterEach, describe, expect, test, vi } from 'vitest';
import { check, compile, generate } from '../../src/index.ts';

const TRACKER = `
let group: uint 4
let index: uint 3
let last:  bool
parts { share: group, index: index, last: last } {
  report = group
  text: string rest
}`;

/** A frame of the tracker: one byte that places it, and then some text. */
function frame(group, index, isLast, text, more = {}) {
  const header = Buffer.of((group << 4) | (index << 1) | Number(isLast));
  return { payload: Buffer.concat([header, Buffer.from(text)]).toString('hex'), ...more };
}

const THREE = [frame(7, 0, false, 'ab'), frame(7, 1, false, 'cd'), frame(7, 2, true, 'e')];
const summary = ({ kind, data, errors }) => [kind, errors[0]?.message ?? data];
const WHOLE = ['joined', { report: 7, text: 'abcde' }];
const lacking = (words) => ['incomplete', expect.stringContaining(words)];

afterEach(() => vi.useRealTimers());

describe.each(['compiled', 'interpreted'])('%s', (engine) => {
  function assemble(frames, { format = TRACKER, ...limits } = {}) {
    const assembler = compile(format, { engine }).assembler(limits);
    return [...frames.flatMap((each) => assembler.add(each)), ...assembler.flush()].map(summary);
  }

  test.each(['012', '021', '102', '120', '201', '210', '00112', '0122', '2101'])(
    'parts in the order %s give one message',
    (order) => {
      expect(assemble([...order].map((index) => THREE[index]))).toEqual([WHOLE]);
    },
  );

  test('a message of one part is whole at once', () => {
    expect(assemble([frame(1, 0, true, 'x')])).toEqual([['joined', { report: 1, text: 'x' }]]);
  });

  test('devices and groups are kept apart', () => {
    const frames = [
      frame(1, 0, false, 'a', { device: 'A1' }),
      frame(1, 0, false, 'b', { device: 'B2' }),
      frame(2, 0, false, 'c', { device: 'A1' }),
      frame(1, 1, true, 'B', { device: 'b2' }),
      frame(2, 1, true, 'C', { device: 'A1' }),
      frame(1, 1, true, 'A', { device: 'A1' }),
    ];
    expect(assemble(frames).map(([, { text }]) => text)).toEqual(['bB', 'cC', 'aA']);
  });

  test.each([
    [[0, 2], 'it lacks part 1,'],
    [[0, 1], 'it lacks the last part,'],
    [[2], 'it lacks parts 0 to 1,'],
  ])('with only the parts %j, the message is reported', (indexes, words) => {
    expect(assemble(indexes.map((index) => THREE[index]))).toEqual([lacking(words)]);
  });

  test('a group number that is used again starts another message', () => {
    const stale = frame(7, 0, false, 'zz');
    expect(assemble([stale, ...THREE])).toEqual([lacking('does not fit'), WHOLE]);
    expect(assemble([...THREE, stale, frame(7, 1, true, 'y')])).toEqual([
      WHOLE,
      ['joined', { report: 7, text: 'zzy' }],
    ]);
  });

  test.each([
    ['oldest first', [0, 5000]],
    ['newest first', [5000, 0]],
  ])('parts that are far apart in time are not joined, %s', (_, [first, second]) => {
    const frames = [
      frame(1, 0, false, 'a', { time: first }),
      frame(1, 1, true, 'b', { time: second }),
    ];
    expect(assemble(frames)).toEqual([lacking('for 3600 seconds'), lacking('no more frames')]);
    expect(assemble(frames, { maxAge: 5000 })).toEqual([['joined', { report: 1, text: 'ab' }]]);
  });

  test('the same bytes are a repeat within a minute, and later a new message', () => {
    const at = (time) => frame(1, 0, true, 'x', { time });
    expect(assemble([at(0), at(5), at(1800)]).map(([kind]) => kind)).toEqual(['joined', 'joined']);
  });

  test("one device's time does not end another's wait", () => {
    const of = (device, index, time) => frame(1, index, index === 1, device, { device, time });
    const frames = [of('a', 0, 0), of('b', 0, 14_400), of('a', 1, 5), of('b', 1, 14_401)];
    expect(assemble(frames).map(([, { text }]) => text)).toEqual(['aa', 'bb']);
  });

  test('with nothing shared, a last frame that comes twice does not get into the next message', () => {
    const format = 'let n: uint 8\nparts { index: n, count: 2 } { a: hex rest }';
    const frames = ['00aa', '01bb', '01bb', '00cc', '01dd'].map((payload) => ({ payload }));
    expect(assemble(frames, { format }).map(([, { a }]) => a)).toEqual(['aabb', 'ccdd']);
  });

  test('the message that has waited longest makes room', () => {
    const starts = [1, 2, 3].map((group) => frame(group, 0, false, 'a'));
    const outcomes = assemble([...starts, frame(2, 1, true, 'b')], { maxMessages: 2 });
    expect(outcomes).toEqual([
      lacking('too many others'),
      ['joined', { report: 2, text: 'ab' }],
      lacking('no more frames'),
    ]);
  });

  test('positions and checksums in the block count in the joined bytes', () => {
    // The Modbus request is the example of the reference; each frame ends in the XOR of its bytes.
    const format = `
      let index: uint 4; let count: uint 4
      within (@remaining - 1) {
        parts { index: index, count: count } {
          size = @length; unit: uint 8; padding 5 bytes
          let crc: uint 16 little checksum crc16-modbus
        }
      }
      let check: uint 8 checksum xor8
      frameSize = @length`;
    const [first, second] = [{ payload: '02 01030000 00' }, { payload: '12 000ac5cd 10' }];
    expect(assemble([second, first], { format })).toEqual([
      ['joined', { size: 8, unit: 1, frameSize: 6 }],
    ]);
    const damaged = { payload: '12 000ac5cd 11' };
    expect(assemble([first, damaged], { format })).toEqual([
      ['frame', expect.stringContaining('`check`')],
      lacking('part 1'),
    ]);
  });

  test('with nothing shared, equal messages in a row are each joined', () => {
    const format = 'let n: uint 8\nparts { index: n, count: 2 } { a: uint 16 }';
    const frames = ['0001', '0102', '0001', '0102'].map((payload) => ({ payload }));
    expect(assemble(frames, { format })).toEqual(Array(2).fill(['joined', { a: 258 }]));
  });

  test('frames that are no part, and parts with an `else`, give their own values', () => {
    const format = `kind: uint 8
      if (kind > 0) { parts { offset: kind - 1, count: 2 } { a: uint 16; stop; b = 1 } else { raw: hex rest } }`;
    const frames = ['00', '0101', '0202'].map((payload) => ({ payload }));
    expect(assemble(frames, { format })).toEqual([
      ['frame', { kind: 0 }],
      ['frame', { kind: 1, raw: '01' }],
      ['frame', { kind: 2, raw: '02' }],
      ['joined', { kind: 1, a: 258 }],
    ]);
  });

  test.each([
    ['index: n - 1, last: false', 'must be a whole number from 0, but it is -1'],
    ['index: n + 2, count: 2', 'past the end of its message'],
  ])('a part with `%s` is an error', (placing, words) => {
    const format = `let n: uint 8\nparts { ${placing} } { a: uint 8 }`;
    expect(assemble([{ payload: '0000' }], { format })).toEqual([
      ['frame', expect.stringContaining(words)],
    ]);
  });
});

test('the frames come back, and a buffer may be filled again', () => {
  const assembler = compile(TRACKER).assembler();
  const buffer = Buffer.from('1061', 'hex');
  assembler.add({ payload: buffer, row: 1 });
  buffer.write('1362', 'hex');
  const [{ data, frames }] = assembler.add({ payload: buffer, row: 2 });
  expect([data.text, frames.map(({ row }) => row)]).toEqual(['ab', [1, 2]]);
});

test('`expire` goes by the clock', () => {
  vi.useFakeTimers();
  const assembler = compile(TRACKER).assembler({ maxAge: 60 });
  assembler.add(THREE[0]);
  vi.advanceTimersByTime(60_000);
  expect(assembler.expire()).toEqual([]);
  vi.advanceTimersByTime(1000);
  expect(assembler.expire().map(summary)).toEqual([lacking('for 60 seconds')]);
});

test('a message cannot grow without end', () => {
  const assembler = compile('let n: uint 16\nparts { index: n, last: false } { }').assembler();
  const ended = Array.from({ length: 1024 }, (_, n) =>
    assembler.add({ payload: [n >> 8, n & 255] }),
  );
  expect(ended.flat().map(summary)).toEqual([lacking('limit of 1024 parts')]);
});

test('with no assembler, a part is an error that says so', () => {
  const said = expect.stringContaining('one part of a longer message');
  expect(compile(TRACKER).tryDecode(THREE[0].payload).errors).toMatchObject([
    { code: 'incomplete', message: said },
  ]);
  const script = generate(TRACKER, { target: 'ttn', direction: 'uplink' });
  const decodeUplink = new Function(`${script}; return decodeUplink;`)();
  expect(decodeUplink({ bytes: [0x70, 0x61], fPort: 1 }).errors).toEqual([said]);
});

test.each([
  ['parts { index: 0 } { }', '`last` or `count`'],
  ['parts { index: 0, offset: 0, last: true } { }', '`index` or `offset`'],
  ['parts { group: 1, index: 0, last: true } { }', '`group` is not a key of `parts`'],
  ['parts { index: 0, last: true } { a: unit 8 }', '`unit`'],
])('`%s` is a mistake', (format, words) => {
  expect(check(format).map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
});

test('`parts` is still free as a name', () => {
  expect(compile('parts: uint 8\nb: uint parts').decode('04f0')).toEqual({ parts: 4, b: 15 });
});

// The size and the speed of encoders, beside encoders written by hand that make the same checks.
import { compile, generate } from '../dist/index.mjs';
import { race, randomness } from './race.mjs';

const UPLINK = 'celsius: int 16 => it / 10\n';
const DOWN = { direction: 'downlink' };

const THREE_COMMANDS = `${UPLINK}downlink port 1 {
  let count: uint 8
  repeat count {
    let op: uint 8
    conditional op {
      case 1 { period: uint 16 }
      case 2 { relay: bool 8 }
      case 3 { target: int 16 => it / 10 }
    }
  }
  let crc: uint 8 checksum crc8
}`;

const numbered = (count, line) =>
  Array.from({ length: count }, (_, index) => line(index + 1)).join('\n');
const records = (cases) =>
  `repeat until eof {\nlet tag: uint 16\nconditional tag {\n${cases}\n}\n}`;
const plainCommands = (count) =>
  `${UPLINK}downlink port 1 {\n${records(numbered(count, (n) => `case ${0xff00 + n} { setting_${n}: uint 16 }`))}\n}`;

const DEVICE = `${records(numbered(40, (n) => `case ${n} { measurement_${n}: int 16 => it / 10 }`))}
downlink port 85 {
${records(numbered(30, (n) => `case ${0xff00 + n} { alarm_config_${n}: { enable: enum 8 { 0: off, 1: on }; threshold: int 16 => it / 10; interval: uint 16 } }`))}
}`;

const sizeOf = (script) => Buffer.byteLength(script);

// The first comment quotes the format, and is no part of the code.
const codeOf = (format) => generate(format, { target: 'ttn' }).replace(/^(\/\/.*\n)+/, '');
const withoutPort = (format) => format.replace('downlink port 1', 'downlink');

/** The script, less that of a format with no port whose last field makes encoding impossible. */
function encoderSize(format) {
  const without = codeOf(withoutPort(format).replace(/}$/, 'let undecided: uint 8\n}'));
  if (without.includes('function encodeDownlink'))
    throw new Error('the script that should have no encoder has one');
  return sizeOf(codeOf(format)) - sizeOf(without);
}

function wholeIn(name, value, least, most) {
  if (!Number.isInteger(value) || value < least || value > most)
    throw new Error(`${name} must be ${least} to ${most}`);
  return value;
}

function tenths(name, value) {
  if (typeof value !== 'number') throw new Error(`${name} must be a number`);
  return wholeIn(name, Math.sign(value) * Math.round(Math.abs(value) * 10), -32768, 32767);
}

function threeByHand(values) {
  const bytes = [0];
  for (const key in values) {
    const value = values[key];
    if (key === 'period') {
      bytes.push(1, wholeIn(key, value, 0, 65535) >> 8, value & 255);
    } else if (key === 'relay') {
      if (typeof value !== 'boolean') throw new Error('relay must be true or false');
      bytes.push(2, value ? 1 : 0);
    } else if (key === 'target') {
      const raw = tenths(key, value);
      bytes.push(3, (raw >> 8) & 255, raw & 255);
    } else {
      throw new Error(`${key} is no command`);
    }
    bytes[0]++;
  }
  let crc = 0;
  for (let i = 0; i < bytes.length; i++) {
    crc ^= bytes[i];
    for (let turn = 0; turn < 8; turn++) crc = (crc & 0x80 ? (crc << 1) ^ 7 : crc << 1) & 255;
  }
  bytes.push(crc);
  return bytes;
}

const ALARM_TAGS = new Map(
  Array.from({ length: 30 }, (_, index) => [`alarm_config_${index + 1}`, index + 1]),
);

function deviceByHand(values) {
  const bytes = [];
  for (const key in values) {
    const tag = ALARM_TAGS.get(key);
    if (!tag) throw new Error(`${key} is no command`);
    const alarm = values[key];
    for (const inner in alarm)
      if (inner !== 'enable' && inner !== 'threshold' && inner !== 'interval')
        throw new Error(`${inner} is no field`);
    if (alarm.enable !== 'on' && alarm.enable !== 'off')
      throw new Error('enable must be on or off');
    const threshold = tenths('threshold', alarm.threshold);
    const interval = wholeIn('interval', alarm.interval, 0, 65535);
    bytes.push(
      0xff,
      tag,
      alarm.enable === 'on' ? 1 : 0,
      (threshold >> 8) & 255,
      threshold & 255,
      interval >> 8,
      interval & 255,
    );
  }
  return bytes;
}

function moduleOf(format) {
  const module = { exports: {} };
  new Function('module', generate(format, { target: 'cjs' }))(module);
  return module.exports;
}

function compare(title, format, byHand, inputs) {
  const codec = compile(format);
  const script = moduleOf(format);
  // The library gives a Uint8Array and a script gives a list, so each has a peer that gives the same.
  const pairs = {
    library: race(inputs, {
      hand: (values) => new Uint8Array(byHand(values)),
      ours: (values) => codec.encode(values, DOWN),
    }),
    'generated script': race(inputs, {
      hand: byHand,
      ours: (values) => script.encode(values, DOWN),
    }),
  };
  for (const [way, { hand, ours }] of Object.entries(pairs))
    console.log(
      `  ${title}, ${way}: ${ours.toFixed(0)} ns, by hand ${hand.toFixed(0)} ns, ${(ours / hand).toFixed(1)} times`,
    );
}

export function run() {
  const plainSize = (count) => encoderSize(withoutPort(plainCommands(count)));
  console.log('Encoding: bytes of a `ttn` script');
  console.log(
    `  the encoder for three commands with a count and a CRC: ${encoderSize(withoutPort(THREE_COMMANDS))}`,
  );
  console.log(
    `  the same with a port, which decoding then tests too: ${encoderSize(THREE_COMMANDS)}`,
  );
  console.log(
    `  each further plain command, in the encoder: ${((plainSize(40) - plainSize(10)) / 30).toFixed(0)}`,
  );
  console.log(
    `  30 nested commands and 40 uplink records, the whole script: ${sizeOf(generate(DEVICE, { target: 'ttn' }))} of 40960`,
  );

  console.log('Encoding: time for one message');
  const random = randomness(1);
  const many = (make) => Array.from({ length: 200 }, () => JSON.parse(JSON.stringify(make())));
  const settings = () => ({
    period: random(65536),
    relay: random(2) > 0,
    target: random(600) / 10,
  });
  const alarm = () => ({
    enable: random(2) ? 'on' : 'off',
    threshold: random(600) / 10,
    interval: random(3600),
  });
  compare('three commands', THREE_COMMANDS, threeByHand, many(settings));
  compare(
    'one of 30 nested commands',
    DEVICE,
    deviceByHand,
    many(() => ({ [`alarm_config_${1 + random(30)}`]: alarm() })),
  );
}

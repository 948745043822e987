import { randomness } from '../../bench/race.mjs';
import { Dice } from '../fuzz/dice.mjs';
import { makeSigfox, printSigfox } from '../fuzz/make-sigfox.mjs';

const SLIPS = [
  ...[
    '',
    '',
    '',
    ':',
    '::',
    ' ',
    ',',
    ';',
    '"',
    '\\',
    '\\\n',
    '-',
    '.',
    'x',
    'é',
    '|',
    '0',
    '8',
    '99',
  ],
  ...['le', 'uint', 'unit', 'bool', 'char', 'float', '__proto__', '16777216', '16777217'],
  ...[':7', ':little-endian', ':big-endian,', ':/0', ':*x', ':*1e999', ':-1', ':/10', '-1'],
];

function mistyped(dice, text) {
  const pieces = text.split(/\b/);
  const at = dice.int(0, pieces.length - 1);
  const kept = dice.chance(50) ? pieces[at] : '';
  return pieces.with(at, kept + dice.pick(SLIPS)).join('');
}

/** A call made from a seed. About half of the formats are mistyped, and some payloads are short. */
export function makeCall(seed) {
  const below = randomness(Math.imul(seed, 2654435761));
  const dice = new Dice({ nextInt: (least, most) => least + below(most - least + 1) });
  let format = dice.pick(['', '', ' ']) + printSigfox(makeSigfox(dice));
  while (dice.chance(55)) format = mistyped(dice, format);
  const byte = () => dice.pick([0, 0x80, 0xff, dice.int(0, 255), dice.int(0, 255)]);
  const bytes = dice.chance(75) ? dice.many(48, 48, byte) : dice.many(0, 12, byte);
  const hex = Buffer.from(bytes).toString('hex');
  const spellings = [
    [hex],
    [hex.toUpperCase()],
    [bytes],
    [hex.replace(/..\B/g, '$& ')],
    [Buffer.from(bytes).toString('base64'), 'base64'],
    [mistyped(dice, hex)],
    [mistyped(dice, `[${bytes.map((each) => `0x${each.toString(16)}`).join(', ')}]`)],
    [mistyped(dice, hex.replace(/..\B/g, '$&-'))],
    [mistyped(dice, Buffer.from(bytes).toString('base64url')), 'base64'],
    [`[${bytes.slice(0, 3).join(', ')}]`],
    [
      bytes.map((each) => each * dice.pick([1, 257, -128]) + (dice.chance(1) ? 0.5 : 0)),
      'registers',
    ],
    [`${hex}é€`, 'text'],
  ];
  const [payload, encoding] = dice.pick(spellings);
  const int64 = dice.pick([undefined, undefined, 'string']);
  return { payload, format, options: { encoding, partial: dice.chance(20), int64 } };
}

/** What a call gives, as text. It is ES5, since it also runs in other engines. */
export function outcome(decode, call) {
  try {
    var values = decode(call.payload, call.format, call.options);
    return Object.keys(values)
      .sort()
      .map(function (key) {
        var value = values[key];
        return [key, typeof value, 1 / value === -Infinity && value === 0 ? '-0' : value].join(' ');
      })
      .join(', ');
  } catch (error) {
    return [error.name, error.code, error.path, error.bit].join(' ');
  }
}

import { literal } from './make-formulas.mjs';
import { someName, someText } from './words.mjs';

/** The array notation has integers of up to so many bits. */
const WIDEST = 64;

// The array notation, made in the same shapes as zerg text so that the reference evaluator reads both.

function makeField(dice, levels, depth) {
  const links = levels.flatMap((names, level) =>
    names.map((name) => ({
      op: 'name',
      path: [name],
      from: level || dice.chance(50) ? levels.length - 1 - level : 'root',
    })),
  );
  const size = (most) =>
    links.length && dice.chance(50) ? dice.pick(links) : literal(dice.int(0, most));
  const inner = () => makeField(dice, levels, depth + 1);
  const bits = dice.oneOf(
    [5, () => dice.int(1, 3)],
    [4, () => dice.pick([8, 16, 32])],
    [2, () => dice.int(1, 64)],
  );
  const sizeWord = () => ({
    op: 'word',
    word: dice.pick(['bit', 'nibble', 'byte', 'short', 'dword']),
  });
  const width = dice.oneOf([1, () => size(9)], [1, sizeWord], [10, () => literal(bits)]);
  const value = () =>
    literal(dice.chance(70) ? someText(dice) : dice.pick([0, -1.5, 1e21, true, null]));
  const keyed = (make) =>
    [0, 1].slice(0, dice.int(1, 2)).map((first) => ({ labels: [{ first }], ...make() }));
  const nests = depth < 3;
  return dice.oneOf(
    [
      12,
      () => ({
        type: dice.pick(['uint', 'uint', 'int']),
        size: width,
        widest: WIDEST,
        mods: { little: dice.chance(60), assert: dice.chance(4) ? literal(0) : undefined },
      }),
    ],
    [3, () => ({ type: 'string', size: size(3), mods: {} })],
    [
      2,
      () => ({
        type: 'object',
        isPadding: true,
        body: [{ is: 'padding', size: size(9), unit: 'bits' }],
        mods: { formula: literal(null) },
      }),
    ],
    [
      3,
      () => ({
        type: 'enum',
        size: width,
        widest: WIDEST,
        table: {
          entries: keyed(() => ({ value: value() })),
          otherwise: dice.chance(80) ? value() : undefined,
        },
        mods: { little: true },
      }),
    ],
    [
      nests && links.length && 3,
      () => ({
        type: 'choice',
        key: dice.pick(links),
        cases: keyed(() => ({ item: inner() })),
        otherwise: dice.chance(80) ? inner() : undefined,
        mods: {},
      }),
    ],
    [
      nests && 3,
      () => ({
        type: 'arr',
        bound: dice.chance(25) ? { end: 'cut' } : { count: size(3) },
        item: inner(),
        mods: {},
      }),
    ],
    [nests && 3, () => ({ type: 'object', body: makeFields(dice, levels, depth + 1), mods: {} })],
    [nests && 1, () => ({ type: 'tuple', items: dice.many(1, 3, inner), mods: {} })],
  );
}

function makeFields(dice, outer, depth) {
  const linkable = [];
  // A JavaScript object would move a name like `7` to the front, and a link cannot spell every name.
  const names = [...new Set(dice.many(1, 5, () => someName(dice)))].filter(
    (name) => !/^\d+$/.test(name),
  );
  return names.map((name) => {
    const value = makeField(dice, [...outer, linkable], depth);
    if (
      ((value.type === 'uint' && value.size.value <= 3) ||
        (value.type === 'string' && dice.chance(20))) &&
      /^[^/]+$/.test(name)
    )
      linkable.push(name);
    return { is: 'field', path: [name], value };
  });
}

export const makeSchema = (dice) => ({
  types: [],
  body: makeFields(dice, [], 0),
  spelling: dice.pick(['value', 'json', 'php']),
});

function sizeOf({ op, value, word, path, from }) {
  if (op !== 'name') return word ?? value;
  return (from === 'root' ? '/' : '../'.repeat(from) || './') + path.join('/');
}

function declaration(node) {
  const { type, size, table, mods } = node;
  const keyed = (list, valueOf) =>
    Object.fromEntries(list.map((entry) => [entry.labels[0].first, valueOf(entry)]));
  const endian = mods.little ? undefined : 'big';
  if (type === 'uint' || type === 'int')
    return ['int', sizeOf(size), { signed: type === 'int', endian, assert: mods.assert?.value }];
  if (type === 'string') return ['string', sizeOf(size)];
  if (type === 'enum')
    return [
      'enum',
      sizeOf(size),
      keyed(table.entries, ({ value }) => value.value),
      { endian, default: table.otherwise?.value },
    ];
  if (type === 'choice')
    return [
      'conditional',
      sizeOf(node.key),
      keyed(node.cases, ({ item }) => declaration(item)),
      { default: node.otherwise && declaration(node.otherwise) },
    ];
  if (type === 'arr')
    return node.bound.count
      ? ['arr', sizeOf(node.bound.count), declaration(node.item)]
      : ['arr', { field: declaration(node.item), until: 'eof' }];
  if (type === 'tuple') return node.items.map(declaration);
  if (node.isPadding && mods.formula && node.body.length)
    return ['padding', sizeOf(node.body[0].size)];
  return node.isPadding
    ? 'shrunk too far'
    : Object.fromEntries(
        node.body.map(({ path, value }) => [path?.[0], value && declaration(value)]),
      );
}

function php(value) {
  if (typeof value === 'string') return `'${value.replace(/[\\']/g, '\\$&')}'`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(php).join(', ')}]`;
  return `array(${Object.entries(value)
    .map(([key, item]) => `${php(key)} => ${php(item)}, `)
    .join('')})`;
}

export function printSchema({ body, spelling }) {
  const json = JSON.stringify(declaration({ type: 'object', body, mods: {} }));
  // PHP cannot tell an empty object from an empty list.
  if (spelling === 'php' && !/(?<!, ?|\],)\{\}/.test(json)) return php(JSON.parse(json));
  return spelling === 'value' ? JSON.parse(json) : json;
}

import assert from 'node:assert/strict';
import { tokenizer } from 'acorn';
import {
  check,
  compile,
  convert,
  DecodeError,
  FormatError,
  generate,
  targets,
} from '../../src/index.ts';
import { CANARY } from './words.mjs';

// What must hold of any format at all, valid or not.

// eslint-disable-next-line no-control-regex
export const CONTROLS = /[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e]/;
const CODES = [
  'bad-payload',
  'too-short',
  'no-case',
  'assert',
  'checksum',
  'bad-value',
  'incomplete',
  'limit',
];
const builtIns = () =>
  [Object.prototype, Array.prototype, String.prototype, Function.prototype, Object].map(
    (holder) => Reflect.ownKeys(holder).length,
  );
const PRISTINE = builtIns();

export function assertNothingLeaked() {
  assert.deepEqual(builtIns(), PRISTINE, 'a prototype was changed');
  assert.equal(globalThis[CANARY], undefined, 'a text was run as code');
}

/** A text that tells apart all that results may differ in: kinds, -0, NaN and the order of keys. It refuses what is not plain data. */
export function spelled(value, seen = new Set()) {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number' || typeof value === 'boolean' || value === null)
    return Object.is(value, -0) ? '-0' : String(value);
  assert(typeof value === 'object', `a value is ${typeof value}`);
  assert(!seen.has(value), 'a result holds one object twice');
  seen.add(value);
  if (Array.isArray(value)) return `[${Array.from(value, (item) => spelled(item, seen))}]`;
  assert(
    Object.getPrototypeOf(value) === Object.prototype && !Object.hasOwn(value, '__proto__'),
    'a value reached a prototype',
  );
  return `{${Object.keys(value).map((key) => `${JSON.stringify(key)}:${spelled(value[key], seen)}`)}}`;
}

export function errorText(error, isGenerated = false) {
  if (isGenerated ? error.name !== 'DecodeError' : !(error instanceof DecodeError)) throw error;
  assert(
    CODES.includes(error.code) && Number.isInteger(error.bit) && typeof error.path === 'string',
    `a malformed error: ${error.message}`,
  );
  assert.doesNotMatch(error.message, CONTROLS);
  return `${error.code} ${JSON.stringify(error.path)} ${error.bit}: ${error.message}`;
}

export function outcomeOf(run, isGenerated) {
  try {
    return spelled(run());
  } catch (error) {
    return errorText(error, isGenerated);
  }
}

const resultText = ({ data, errors, warnings, rest }, isGenerated) =>
  [
    spelled(data),
    errors.map((error) => errorText(error, isGenerated)),
    JSON.stringify(warnings),
    rest,
  ].join(' | ');

export function same(what, expected, actual) {
  if (expected !== actual)
    throw new Error(
      `${what}\n  expected ${expected?.slice(0, 600)}\n  but got  ${actual?.slice(0, 600)}`,
    );
}

function refusalOf(run) {
  try {
    return void run();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    assert.doesNotMatch(error.message, CONTROLS);
    return error;
  }
}

/** Only some formats get a further target, since all would take most of the time. */
function checkScript(format, options, { id }) {
  refusalOf(() => {
    const script = generate(format, { ...options, target: id });
    // A C header is no JavaScript. `test/system/c-target.test.mjs` has gcc judge it.
    if (id === 'c') return;
    assert.doesNotMatch(script, /<\/script|<!--|[\u2028\u2029\r]/i);
    for (const { type, value } of tokenizer(script, { ecmaVersion: 'latest' }))
      assert(type.label !== 'name' || value !== CANARY, `a text became code in ${id}`);
  });
}

/** Every way to run a format; or nothing, once it is seen to be refused in the proper way. */
export function enginesOf(format, options) {
  const diagnostics = check(format, options);
  for (const { line, column, length, message, hint = '' } of diagnostics) {
    assert(
      [line, column, length].every((count) => Number.isInteger(count) && count >= 1),
      `a diagnostic has no place: ${message}`,
    );
    assert.doesNotMatch(message + hint, CONTROLS);
  }
  if (diagnostics.some(({ severity }) => severity === 'error')) {
    assert.deepEqual(refusalOf(() => compile(format, options))?.diagnostics, diagnostics);
    return undefined;
  }
  const [interpreted, compiled] = ['interpreted', 'compiled'].map((engine) =>
    compile(format, { ...options, engine }),
  );
  const module = {};
  const script = generate(format, { ...options, target: 'cjs' });
  new Function('module', script)(module);
  if (script.length % 3 === 0)
    checkScript(format, options, targets[(script.length / 3) % targets.length]);
  assert.equal(interpreted.explain().error, undefined);
  let converted;
  const refusal =
    compiled.language === 'zerg'
      ? undefined
      : refusalOf(() => (converted = convert(format, options)));
  assert.equal(refusal?.code ?? 'not-convertible', 'not-convertible');
  return {
    interpreted,
    compiled,
    generated: module.exports,
    converted: converted && compile(converted, { ...options, language: undefined }),
  };
}

/** Each holds one way of decoding to `result`, which is the interpreter's `tryDecode`, or to `decoded`, its values or first error. */
const COMPARISONS = {
  interpreted: ({ interpreted }, { hex, options, decoded }) => [
    decoded,
    outcomeOf(() => interpreted.decode(hex, options)),
  ],
  'compiled, from hex': ({ compiled }, { hex, options, decoded }) => [
    decoded,
    outcomeOf(() => compiled.decode(hex, options)),
  ],
  'compiled, from bytes': ({ compiled }, { bytes, options, decoded }) => [
    decoded,
    outcomeOf(() => compiled.decode(bytes, options)),
  ],
  'compiled tryDecode': ({ compiled }, { hex, options, result }) => [
    resultText(result),
    resultText(compiled.tryDecode(hex, options)),
  ],
  generated: ({ generated }, { bytes, options, decoded }) => [
    decoded,
    outcomeOf(() => generated.decode([...bytes], options), true),
  ],
  'generated tryDecode': ({ generated }, { hex, options, result }) => [
    resultText(result),
    resultText(generated.tryDecode(hex, options), true),
  ],

  partial({ compiled }, { hex, options, result }) {
    const fatal = result.errors.find(({ code }) => code !== 'too-short');
    return [
      fatal ? errorText(fatal) : spelled(result.data),
      outcomeOf(() => compiled.decode(hex, { ...options, partial: true })),
    ];
  },

  explain({ compiled }, { hex, options, result, decoded }) {
    const { error, data, fields, payload } = compiled.explain(hex, options);
    for (const { start, length, path } of fields)
      assert(
        start >= 0 && length >= 0 && start + length <= payload.length * 4,
        `explain puts ${path} outside the payload`,
      );
    return [
      `${decoded} ${spelled(result.data)}`,
      `${error ? errorText(error) : spelled(data)} ${spelled(data)}`,
    ];
  },

  converted({ converted }, { hex, options, decoded }) {
    // Zerg text takes wider integers than the other notations do.
    if (decoded.includes('a width must be')) return [];
    // `convert` may skip a gap with `padding`, which is then the first thing to find a payload short.
    return converted
      ? [decoded, outcomeOf(() => converted.decode(hex, options))].map((text) =>
          text.replace(/^(too-short) .*/s, '$1'),
        )
      : [];
  },
};
const WAYS = Object.keys(COMPARISONS);

/** A format's first inputs go through every way. Later ones take the compiled engine and one more in turn, which is three times as quick. */
const THOROUGH_INPUTS = 12;

/** Holds the engines to one outcome for one input, and returns that of `tryDecode`. */
export function checkInput(engines, { hex, ...given }, index = 0) {
  const options = Object.values(given).some((value) => value !== undefined) ? given : undefined;
  const bytes = new Uint8Array(Buffer.from(`ee${hex}ee`, 'hex')).subarray(1, -1);
  const result = engines.interpreted.tryDecode(bytes, options);
  const decoded = result.errors.length ? errorText(result.errors[0]) : spelled(result.data);
  for (const way of index < THOROUGH_INPUTS
    ? WAYS
    : new Set(['compiled, from hex', WAYS[index % WAYS.length]])) {
    same(way, ...COMPARISONS[way](engines, { hex, bytes, options, result, decoded }));
  }
  same('the payload afterwards', hex, Buffer.from(bytes).toString('hex'));
  return result;
}

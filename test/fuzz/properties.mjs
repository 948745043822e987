import { inspect } from 'node:util';
import fc from 'fast-check';
import { assertNothingLeaked, checkInput, enginesOf, same, spelled } from './agreement.mjs';
import { Samples } from './dice.mjs';
import { makeSchema, printSchema } from './make-schema.mjs';
import { makeSigfox, printSigfox, sigfoxModel } from './make-sigfox.mjs';
import { makeZerg } from './make-zerg.mjs';
import { printZerg } from './print-zerg.mjs';
import { bind, referenceDecode } from './reference/index.mjs';
import { someInputs } from './words.mjs';

function compareWithReference(expected, { data, errors: [error], warnings, rest }) {
  const withoutSigns = (text) => text.replace(/-0(?![.\d])/g, '0');
  const brief = warnings.map((warning) => warning.replace(/^.* checksum should be 0x(\w+), but it is 0x\w+$/s, 'checksum $1'));
  same(
    'the reference evaluator',
    expected.code ? `${expected.code} ${expected.expected}` : withoutSigns(spelled([expected.data, expected.warnings, expected.rest])),
    error ? `${error.code} ${error.code === 'checksum' ? error.expected : undefined}` : withoutSigns(spelled([data, brief, rest])),
  );
}

function checkFormat({ format, options, inputs, model }, tally) {
  const engines = enginesOf(format, options);
  tally.formats++;
  if (!engines) return void tally.cases++;
  tally.valid++;
  const root = model && !options.int64 && engines.compiled.directions.includes('uplink') && bind(model);
  for (const [index, input] of inputs.entries()) {
    const direction = engines.compiled.directions.length > 1 && index % 3 === 2 ? 'downlink' : undefined;
    const result = checkInput(engines, { ...input, direction });
    tally.cases++;
    if (!result.errors.length) tally.decoded++;
    // A million turns in each engine take as long as a thousand other cases.
    if (result.errors.some(({ message }) => message.includes('over the limit'))) break;
    const expected = root && !direction && referenceDecode(root, model.frame, input);
    if (!expected) continue;
    compareWithReference(expected, result);
    tally.referenced++;
  }
}

function generated(language, make, print, modelOf = (sample) => sample) {
  return {
    make: (dice) => ({ inputs: someInputs(dice), int64: dice.chance(10) ? dice.pick(['bigint', 'string']) : undefined, source: make(dice) }),
    prepare: ({ source, int64, inputs }) => ({ format: print(source), options: { language, int64 }, inputs, model: modelOf(source) }),
    check: checkFormat,
  };
}

/** `share` is a property's part of a run's samples. */
export const PROPERTIES = {
  'generated zerg text': { share: 10, ...generated('zerg', makeZerg, printZerg) },
  'generated Sigfox strings': { share: 1, ...generated(undefined, makeSigfox, printSigfox, sigfoxModel) },
  'generated schemas': { share: 2, ...generated(undefined, makeSchema, printSchema) },
};

export const newTally = () => ({ cases: 0, formats: 0, valid: 0, decoded: 0, referenced: 0, encoded: 0 });

/** Checks `samples` samples, and throws with the shrunken one if any fails. */
export function runProperty(name, { seed, samples, tally = newTally() }) {
  const { make, prepare, check } = PROPERTIES[name];
  const property = fc.property(new Samples(make), (sample) => {
    check(prepare(sample), tally);
    assertNothingLeaked();
  });
  const { failed, counterexample, errorInstance } = fc.check(property, { seed, numRuns: samples });
  if (!failed) return tally;
  const { model, ...shown } = prepare(counterexample[0]); // eslint-disable-line @typescript-eslint/no-unused-vars
  throw new Error(`${name}, seed ${seed}:\n${inspect(shown, { depth: 9, breakLength: 200, compact: 9 })}\n${errorInstance.message}`, { cause: errorInstance });
}

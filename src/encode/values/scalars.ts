import { changesValue } from '../../ast/steps';
import { mayBeOmitted, type NumberShape, type Reading, type TextShape } from '../../check/plan';
import { NULL } from '../../check/value-type';
import type { Site } from '../../engine/lowering';
import { applySteps } from '../../engine/steps';
import { all, binary, call, code, local, not } from '../../program/build';
import type { Code } from '../../program/code';
import { is, type Inverting } from './inverting';
import { checkMarkers } from './markers';
import { areApart, integerBounds, writeNumber } from './numbers';
import { throwOutOfRange } from './range';
import { fillsItself, hasInverse, undoSteps } from './steps';
import { writeText } from './texts';
import { numberOf } from './undo';

function refuseSentinel(
  program: Inverting,
  reading: Reading,
  shape: NumberShape | TextShape,
  value: Code,
  site: Site,
): void {
  const bounds = shape.kind === 'number' ? integerBounds(reading, shape) : undefined;
  const cut = bounds ? bounds.all.max - bounds.all.min - (bounds.given.max - bounds.given.min) : 0n;
  const isAtAnEnd =
    bounds &&
    cut > 0 &&
    cut === BigInt(reading.steps.filter(({ kind }) => kind === 'missing').length);
  if (isAtAnEnd) throwOutOfRange(program, reading, value, bounds.given, site);
  else
    program.writer.throw(
      call('mustBe', site.path, value, 'a value that is not read as null', 'range'),
    );
}

/** A wrong `inverse` would otherwise pass for rounding. */
function checkInverse(
  program: Inverting,
  reading: Reading,
  shape: NumberShape,
  value: Code,
  raw: Code,
  result: Code,
  site: Site,
): void {
  const { writer } = program;
  writer.if(
    all([binary(result, '!==', value), not(is(value, undefined)), not(is(result, null))]),
    () => {
      const again = program.hold(
        'again',
        numberOf(undoSteps(program, reading.steps, result, site)),
        site,
      );
      const reason = binary(
        'has an `inverse` that does not undo its formula: it would be read as ',
        '+',
        call('shown', result),
      );
      writer.if(areApart(shape, raw, again), () =>
        writer.throw(call('refused', 'not-invertible', site.path, reason)),
      );
      writer.run(call('refuseChanged', site.path, value, result));
    },
  );
}

/** Writes a number or a text. `keep` is given what the decoder will make of it. */
export function writeScalar(
  program: Inverting,
  reading: Reading,
  shape: NumberShape | TextShape,
  value: Code,
  site: Site,
  keep?: (result: Code) => void,
): void {
  const { writer } = program;
  const finish = (rawValue: Code): void => {
    // Unless the result is wanted, only the tests matter.
    const lastTest = reading.steps.map(changesValue).lastIndexOf(false);
    const steps =
      keep || hasInverse(reading) ? reading.steps : reading.steps.slice(0, lastTest + 1);
    if (!keep && !steps.length) return;
    const raw = program.simple('read', rawValue, site);
    const result = local('result');
    applySteps(program, { ...reading, steps }, raw, result, site);
    checkMarkers(program, reading, value, result, site);
    if (reading.result.type.kinds & NULL) {
      writer.if(
        all([
          is(result, null),
          not(is(value, null)),
          ...(fillsItself(reading) || mayBeOmitted(reading) ? [not(is(value, undefined))] : []),
        ]),
        () => refuseSentinel(program, reading, shape, value, site),
      );
    }
    if (shape.kind === 'number' && hasInverse(reading))
      checkInverse(program, reading, shape, value, raw, result, site);
    keep?.(result);
  };
  program.readsAsNull = () => keep?.(code(null));
  if (shape.kind === 'number') writeNumber(program, reading, shape, value, site, finish);
  else writeText(program, reading, shape, value, site, finish);
}

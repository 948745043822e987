import type { Reading } from '../../check/plan';
import type { Site } from '../../engine/lowering';
import { numberTypeOf } from '../../numbers';
import { all, any, binary, call, not } from '../../program/build';
import type { Code } from '../../program/code';
import { usesOffset } from './folding';
import { is, type Inverting } from './inverting';
import { fillsItself, markersOf, type Marker } from './steps';

/** An integer keeps a constant exactly. A float rounds it, and a formula may give another value. */
function alwaysReadsBack({ shape }: Reading, { step }: Marker): boolean {
  const isInteger = shape.kind === 'number' && numberTypeOf(shape).family !== 'fraction';
  return isInteger && step.value.kind === 'literal';
}

/** Refuses to write a `missing` value that the decoder would take for a real one. */
export function checkMarkers(
  program: Inverting,
  reading: Reading,
  value: Code,
  result: Code,
  site: Site,
): void {
  const doubtful = markersOf(reading)
    .filter(({ given }) => given === null || !fillsItself(reading))
    .filter((marker) => !alwaysReadsBack(reading, marker));
  if (!doubtful.length) return;
  // The decoder's cursor is past the field by then. The solver's proof notices that for null, but
  // it passes over a key that was left out.
  if (doubtful.some(({ step }) => step.omit && usesOffset(step.value))) {
    const cause = 'cannot be left out, since its `missing` value uses `@offset`';
    program.writer.if(is(value, undefined), () =>
      program.writer.throw(call('refused', 'not-invertible', site.path, cause)),
    );
  }
  const isWritten = any(doubtful.map(({ given }) => is(value, given)));
  const reason = binary('has a `missing` value that would be read as ', '+', call('shown', result));
  program.writer.if(all([isWritten, not(is(result, null))]), () =>
    program.writer.throw(call('refused', 'conflict', site.path, reason)),
  );
}

import { changesValue } from '../../ast/steps';
import { mentions, type PlannedStep, type Reading } from '../../check/plan';
import { BOOLEAN } from '../../check/value-type';
import type { Site } from '../../engine/lowering';
import { TWO_HALVES } from '../../numbers';
import { binary, call, code, local, not, table, ternary, typeIs } from '../../program/build';
import type { Code, Local } from '../../program/code';
import { is, type Inverting } from './inverting';
import { refuseNullOperands } from './nulls';
import { constantEntries, undoMap } from './tables';
import { equationOfIt, isLinear, numberOf, undo, type Wanted } from './undo';

type StepOf<Kind> = PlannedStep & { kind: Kind };

/** A `missing`, and the value that asks for it: null, or nothing at all where it has `omit`. */
export interface Marker {
  readonly step: StepOf<'missing'>;
  readonly given: null | undefined;
}

/** A `missing` that is a condition names no value, so it cannot be written. */
export function markersOf({ steps }: Reading): Marker[] {
  const named = steps.filter(
    (step): step is StepOf<'missing'> => step.kind === 'missing' && !mentions(step.value, step.it),
  );
  const forNull = named.find(({ omit }) => !omit);
  const forNothing = named.find(({ omit }) => omit);
  return [
    ...(forNull ? [{ step: forNull, given: null }] : []),
    ...(forNothing ? [{ step: forNothing, given: undefined }] : []),
  ];
}

export const constantAssertOf = ({ steps }: Reading): StepOf<'assert'> | undefined =>
  steps.find(
    (step): step is StepOf<'assert'> => step.kind === 'assert' && !mentions(step.value, step.it),
  );
export const hasChecksum = ({ steps }: Reading): boolean =>
  steps.some(({ kind }) => kind === 'checksum');
export const hasInverse = ({ steps }: Reading): boolean =>
  steps.some((step) => step.kind === 'formula' && step.inverse);

/** Whether the format itself says what the field is. */
export function fillsItself(reading: Reading): boolean {
  return constantAssertOf(reading) !== undefined || hasChecksum(reading);
}

function undoFormula(
  program: Inverting,
  step: StepOf<'formula'>,
  wanted: Wanted,
  site: Site,
): Wanted | undefined {
  const { formulas, writer } = program;
  refuseNullOperands(program, step.value, step.it, site);
  if (step.inverse && step.output) {
    writer.if(is(wanted.value, undefined), () => writer.throw(call('underived', site.path, false)));
    formulas.bind(step.output, wanted.value);
    return { value: formulas.stored(step.inverse, false), rounds: true };
  }
  const choices = program.folder.choicesOf(step);
  if (choices)
    return {
      value: call('codeOf', site.path, wanted.value, table(choices.values), table(choices.codes)),
    };
  const equation = equationOfIt(formulas, step.it, site.path);
  const peeled = undo(equation, step.value, wanted);
  if (peeled || !equation.involves(step.value) || !isLinear(equation, step.value)) return peeled;
  const [atZero, atOne] = [0, 1].map((input) => {
    formulas.bind(step.it, code(input));
    return program.hold('output', formulas.value(step.value), site);
  });
  return {
    value: binary(binary(numberOf(wanted), '-', atZero), '/', binary(atOne, '-', atZero)),
    isNumber: true,
    rounds: true,
  };
}

function undoStep(
  program: Inverting,
  step: PlannedStep,
  wanted: Wanted,
  site: Site,
): Wanted | undefined {
  const { writer } = program;
  const { value } = wanted;
  if (step.kind === 'formula') return undoFormula(program, step, wanted, site);
  if (step.kind === 'map') return undoMap(program, step, wanted, site);
  if (step.kind === 'flags') {
    const entries = constantEntries(step);
    const names = entries.map(({ output }) => output);
    const bits = entries.map(({ label }) => Number(label.first));
    const helper = bits.some((bit) => bit >= TWO_HALVES) ? 'longFlagBits' : 'flagBits';
    return { value: call(helper, site.path, value, table(names), table(bits)) };
  }
  writer.if(not(typeIs(value, 'boolean')), () =>
    writer.throw(call('mustBe', site.path, value, 'true or false')),
  );
  return { value: ternary(value, 1, 0), isNumber: true };
}

function askForInverse({ formulas }: Inverting, step: PlannedStep): string {
  const isTest = step.kind === 'formula' && formulas.typeOf(step.value).kinds === BOOLEAN;
  return (
    `has a formula that cannot be undone; give its inverse, ` +
    `as in \`=> ${isTest ? 'it == 1 inverse it ? 1 : 0' : 'it * it inverse sqrt(it)'}\``
  );
}

/** Takes a value back through the steps, last first. */
export function undoSteps(
  program: Inverting,
  steps: readonly PlannedStep[],
  value: Code,
  site: Site,
): Wanted {
  let wanted: Wanted = { value };
  for (const step of steps.filter(changesValue).reverse()) {
    const undone = undoStep(
      program,
      step,
      { ...wanted, value: program.simple('value', wanted.value, site) },
      site,
    );
    if (!undone) program.refuse(site, askForInverse(program, step));
    wanted = undone ?? wanted;
  }
  return wanted;
}

/**
 * The raw value that gives `value`; or for null and for nothing, the one that the format names.
 * `finish` makes it what the field's type takes.
 */
export function rawOf(
  program: Inverting,
  reading: Reading,
  value: Code,
  site: Site,
  finish: (wanted: Wanted) => Code,
): Local {
  const { writer, formulas } = program;
  const raw = reading.shape.kind === 'group' ? local('raw') : program.raw;
  const markers = markersOf(reading);
  const asserted = constantAssertOf(reading);
  const from = (given: Code, before?: PlannedStep): void => {
    const steps = before ? reading.steps.slice(0, reading.steps.indexOf(before)) : reading.steps;
    program.hold(raw, finish(undoSteps(program, steps, given, site)), site);
  };
  const fill = (): void => {
    if (asserted) return from(formulas.value(asserted.value), asserted);
    program.leaveChecksum?.(reading);
    // The decoder passes over a checksum that looks missing, so it must not be one until it is
    // filled in.
    const [marker] = markers;
    writer.assign(raw, marker ? ternary(is(formulas.value(marker.step.value), 0), 1, 0) : 0);
  };
  const fromGiven = ([marker, ...others]: readonly Marker[]): void => {
    if (!marker) return from(value);
    const fromMarker = (): void => from(formulas.value(marker.step.value), marker.step);
    writer.if(is(value, marker.given), fromMarker, () => fromGiven(others));
  };
  const { obstacle } = program;
  writer.if(fillsItself(reading) ? is(value, undefined) : code(false), fill, () =>
    fromGiven(markers),
  );
  // A field that the format fills needs no inverse.
  if (asserted) program.obstacle = obstacle;
  return raw;
}

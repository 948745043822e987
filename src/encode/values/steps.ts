import type { Label } from '../../ast/format';
import { isNumeric } from '../../ast/numbers';
import { changesValue } from '../../ast/steps';
import { mentions, type PlannedStep, type Reading, type Term } from '../../check/plan';
import { BOOLEAN, isOnly, TEXT, type ValueType } from '../../check/value-type';
import type { Site } from '../../engine/lowering';
import { TWO_HALVES } from '../../numbers';
import { binary, call, code, local, not, table, ternary, typeIs } from '../../program/build';
import type { Code, Local, Primitive } from '../../program/code';
import { is, type Inverting } from './inverting';
import { nullableOperands, refuseNullOperands } from './nulls';
import { isLinear, numberOf, undo, type Equation, type Wanted } from './undo';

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

/** A value of the type that the label matches. */
export function labelValue({ first, last }: Label, type: ValueType): Primitive {
  if (!isNumeric(first)) return first;
  if (typeof first === 'bigint' || isOnly(type, TEXT)) return String(first);
  return last !== undefined && type.integer ? Math.max(Math.ceil(first), type.min) : first;
}

function equationOf({ formulas }: Inverting, { it }: PlannedStep, { path }: Site): Equation {
  return {
    formulas,
    path,
    allowsParts: false,
    isUnknown: (term) => term.kind === 'variable' && term.variable === it,
    involves: (term) => mentions(term, it),
  };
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
  const equation = equationOf(program, step, site);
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

/** The entries whose value is a constant, once for each label. */
function constantEntries({
  entries,
}: StepOf<'map' | 'flags'>): { label: Label; output: unknown }[] {
  const outputOf = (term: Term & { kind: 'literal' }): unknown =>
    typeof term.value === 'bigint' ? String(term.value) : term.value;
  return entries.flatMap(({ labels, value }) =>
    value.kind === 'literal' ? labels.map((label) => ({ label, output: outputOf(value) })) : [],
  );
}

/** The code that the `default` formula of a table would need. */
function codeFrom(wanted: Wanted, type: ValueType): Code {
  if (type.kinds & TEXT) return wanted.value;
  return wanted.rounds && type.integer ? call('nearestWhole', wanted.value) : numberOf(wanted);
}

function undoMap(
  program: Inverting,
  step: StepOf<'map'>,
  { value }: Wanted,
  site: Site,
): Wanted | undefined {
  const entries = constantEntries(step);
  // A value that comes from `default` must not be one that a label would catch, which can only be
  // told of single labels.
  const isListed = step.entries.every(
    ({ labels, value: term }) =>
      term.kind === 'literal' && labels.every(({ last }) => last === undefined),
  );
  const passed =
    isListed && step.otherwise
      ? undo(equationOf(program, step, site), step.otherwise, { value })
      : undefined;
  if (!entries.length && !passed) return undefined;
  const outputs = entries.map(({ output }) => output);
  const codes = entries.map(({ label }) => labelValue(label, step.it.type));
  // With a null in it, the `default` formula gives no value but null.
  const operands = step.otherwise ? nullableOperands(program, step.otherwise, step.it) : [];
  const unlessNull = (raw: Code, operand: Term): Code =>
    ternary(is(program.formulas.value(operand), null), undefined, raw);
  const otherwise = passed ? [operands.reduce(unlessNull, codeFrom(passed, step.it.type))] : [];
  return { value: call('codeOf', site.path, value, table(outputs), table(codes), ...otherwise) };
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

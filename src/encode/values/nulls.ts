import {
  mentions,
  partsOf,
  someTerm,
  type PlannedStep,
  type Term,
  type Variable,
} from '../../check/plan';
import { NULL } from '../../check/value-type';
import type { Site } from '../../engine/lowering';
import { call } from '../../program/build';
import { allParts } from './folding';
import { is, type Inverting } from './inverting';

// How null goes through formulas. Undoing one must never take null for 0, as JavaScript does.

const ARITHMETIC = ['+', '-', '*', '/', '%', '**', '<<'];

/** Arithmetic and functions on null give null. Anything else may not. */
function passesNullOn(term: Term): boolean {
  if (term.kind === 'binary' || term.kind === 'unary') return ARITHMETIC.includes(term.operator);
  return ['literal', 'variable', 'param', 'call'].includes(term.kind);
}

/** Whether a null that a type reads by itself, as `sfloat` does, is still null after this step. */
export function keepsNull(step: PlannedStep): boolean {
  if (step.kind !== 'formula') return step.kind === 'missing';
  return mentions(step.value, step.it) && !someTerm(step.value, (part) => !passesNullOn(part));
}

function nameOf(term: Term): string | undefined {
  if (term.kind === 'builtin') return `@${term.name}`;
  return term.kind === 'variable' ? term.variable.name : undefined;
}

const mayBeNull = ({ formulas }: Inverting, term: Term): boolean =>
  (formulas.typeOf(term).kinds & NULL) !== 0;

/** The parts beside `it` that may be null, and then make the whole formula null. */
export function nullableOperands(program: Inverting, formula: Term, it: Variable): Term[] {
  if (!mentions(formula, it) || !passesNullOn(formula)) return [];
  return partsOf(formula).flatMap((part) => {
    if (mentions(part, it)) return nullableOperands(program, part, it);
    return mayBeNull(program, part) ? [part] : [];
  });
}

/** No raw value gives a number while the formula is null for all of them. */
export function refuseNullOperands(
  program: Inverting,
  formula: Term,
  it: Variable,
  site: Site,
): void {
  const { formulas, writer } = program;
  for (const operand of nullableOperands(program, formula, it)) {
    const names = allParts(operand)
      .filter((part) => mayBeNull(program, part))
      .map(nameOf);
    const refusal = call('usesNull', site.path, names.find(Boolean) ?? '');
    const value = program.safe('operand', formulas.value(operand), site);
    writer.if(is(value, null), () => writer.throw(refusal));
  }
}

import { changesValue } from '../../ast/steps';
import {
  partsOf,
  someTerm,
  type Plan,
  type PlannedStep,
  type Reading,
  type Term,
  type Variable,
} from '../../check/plan';
import { integerRange } from '../../check/value-type';
import { Lowering } from '../../engine/lowering';
import { applySteps } from '../../engine/steps';
import { code, get, local } from '../../program/build';
import type { Code, Primitive } from '../../program/code';
import { interpret } from '../../program/interpret';
import { newState, type State } from '../../runtime/shared/budget';
import { DecodeError } from '../../runtime/shared/errors';

// Runs formulas while an encoder is being made, with the decoder's own code.

/** What a formula gives where the decoder would fail. */
export const FAILS = Symbol('fails');

/** Up to so many bits, every value of a field is tried. */
export const MOST_PROBED_BITS = 10;

type Compiled = (inputs: readonly unknown[], state: State) => unknown;

const NO_SITE = { path: code(''), bit: code(0) };

class Folding extends Lowering {
  readonly inputs = local('inputs');

  builtin(): Code {
    return code(null);
  }

  given(): Code {
    return code(null);
  }

  checksum(): void {}

  protected locate(error: Code): Code {
    return error;
  }

  compiled(result: Code): (inputs: readonly unknown[]) => unknown {
    this.writer.add({ op: 'return', value: result });
    const run = interpret<Compiled>({
      parameters: [this.inputs, this.state],
      body: this.writer.block,
    });
    return (inputs) => {
      try {
        return run(inputs, newState(0));
      } catch (error) {
        if (error instanceof DecodeError) return FAILS;
        throw error;
      }
    };
  }
}

/** Every part of a formula, itself first. */
export function allParts(term: Term, found: Term[] = []): Term[] {
  found.push(term);
  for (const part of partsOf(term)) allParts(part, found);
  return found;
}

export function usesOffset(term: Term): boolean {
  return someTerm(term, (part) => part.kind === 'builtin' && part.name === 'offset');
}

export function variablesIn(term: Term): Variable[] {
  return [
    ...new Set(allParts(term).flatMap((part) => (part.kind === 'variable' ? [part.variable] : []))),
  ];
}

/** Whether a part of a formula stands for something that only a real message has. */
export function isOutside(part: Term): boolean {
  const isPure = part.kind === 'literal' || part.kind === 'variable' || 'items' in part;
  if (part.kind === 'call') return part.name === 'payload';
  return part.kind === 'callback' || (!isPure && !partsOf(part).length);
}

/** The formulas in the steps of a field. */
export function termsOfSteps(steps: readonly PlannedStep[]): Term[] {
  return steps.flatMap((step) => {
    if (step.kind === 'map')
      return [
        ...step.entries.map(({ value }) => value),
        ...(step.otherwise ? [step.otherwise] : []),
      ];
    if (step.kind === 'flags') return step.entries.map(({ value }) => value);
    if (step.kind === 'formula' && step.inverse) return [step.value, step.inverse];
    return 'value' in step ? [step.value] : [];
  });
}

/** Whether the part is the `it` of one of the steps. */
export function isOwn(part: Term, steps: readonly PlannedStep[]): boolean {
  return (
    part.kind === 'variable' &&
    steps.some(({ it, output }) => part.variable === it || part.variable === output)
  );
}

/** Whether the steps use nothing but the value that comes into them. */
export function standAlone(steps: readonly PlannedStep[]): boolean {
  const parts = termsOfSteps(steps).flatMap((term) => allParts(term));
  return parts.every((part) => (part.kind === 'variable' ? isOwn(part, steps) : !isOutside(part)));
}

export function isPrimitive(value: unknown): value is Exclude<Primitive, undefined> {
  return value === null || ['number', 'string', 'boolean'].includes(typeof value);
}

/** Whether the formula is a `? :` whose outcomes are all constants. */
export function picksConstant(term: Term): boolean {
  const isConstant = (side: Term): boolean => side.kind === 'literal' || picksConstant(side);
  return term.kind === 'ternary' && isConstant(term.yes) && isConstant(term.no);
}

/**
 * Values worth trying for an integer from `least` to `most`: all if they are few, or else those
 * near the constants of `terms`.
 */
export function probesFor(least: number, most: number, constants: readonly number[]): number[] {
  const count = most - least + 1;
  const near = constants.flatMap((constant) => [constant, constant + 1, constant - 1]);
  const values =
    count <= 2 ** MOST_PROBED_BITS
      ? Array.from({ length: count }, (_, index) => least + index)
      : [0, 1, ...near];
  const fitting = values.filter(
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
  return [...new Set(fitting)].sort((a, b) => Math.abs(a) - Math.abs(b));
}

export function numbersIn(terms: readonly Term[]): number[] {
  return terms
    .flatMap((term) => allParts(term))
    .flatMap((part) =>
      part.kind === 'literal' && typeof part.value === 'number' ? [part.value] : [],
    );
}

export class Folder {
  private readonly terms = new Map<Term, (valueOf: (variable: Variable) => unknown) => unknown>();
  private readonly readings = new Map<Reading, (inputs: readonly unknown[]) => unknown>();

  constructor(readonly plan: Plan) {}

  valueOf(term: Term, valueOfVariable: (variable: Variable) => unknown): unknown {
    let run = this.terms.get(term);
    if (!run) {
      const folding = new Folding(this.plan);
      const variables = variablesIn(term);
      variables.forEach((variable, index) =>
        folding.formulas.bind(variable, get(folding.inputs, index)),
      );
      const compiled = folding.compiled(folding.formulas.value(term));
      run = (valueOf) => {
        const inputs = variables.map((variable) => valueOf(variable));
        return inputs.includes(FAILS) ? FAILS : compiled(inputs);
      };
      this.terms.set(term, run);
    }
    return run(valueOfVariable);
  }

  /** What a field whose steps stand alone gives for a raw value. */
  resultOf(reading: Reading, raw: unknown): unknown {
    if (!reading.steps.length || raw === FAILS) return raw;
    let run = this.readings.get(reading);
    if (!run) {
      const folding = new Folding(this.plan);
      const result = local('result');
      applySteps(folding, reading, get(folding.inputs, 0), result, NO_SITE);
      this.readings.set(reading, (run = folding.compiled(result)));
    }
    return run([raw]);
  }

  /** The first of the codes for each value that the field's tables and formulas give. */
  tableOf(reading: Reading, codes: readonly number[]): Table {
    const converting = { ...reading, steps: reading.steps.filter(changesValue) };
    return firstCodes(codes, (raw) => this.resultOf(converting, raw));
  }

  /** For a formula such as `it == 1 ? "on" : "off"`, an input for each of its constants. */
  choicesOf(step: PlannedStep): Table | undefined {
    const range = integerRange(step.it.type);
    if (step.kind !== 'formula' || !range || !picksConstant(step.value) || !standAlone([step]))
      return undefined;
    const probes = probesFor(range.min, range.max, numbersIn([step.value]));
    return firstCodes(probes, (input) => this.valueOf(step.value, () => input));
  }
}

export interface Table {
  readonly values: readonly Primitive[];
  readonly codes: readonly number[];
}

export function firstCodes(codes: readonly number[], valueOf: (code: number) => unknown): Table {
  const found = new Map<Primitive, number>();
  for (const candidate of codes) {
    const value = valueOf(candidate);
    if (isPrimitive(value) && !found.has(value)) found.set(value, candidate);
  }
  return { values: [...found.keys()], codes: [...found.values()] };
}

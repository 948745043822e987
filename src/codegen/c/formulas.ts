import type { Span } from '../../ast/diagnostic';
import type { Label } from '../../ast/format';
import {
  constantOf,
  mentions,
  type Plan,
  type PlannedStep,
  type Term,
  type Variable,
} from '../../check/plan';
import { BOOLEAN } from '../../check/value-type';
import { matches } from '../../encode/plan/tags';
import { Refusal } from '../../encode/plan/write-plan';
import { isPrimitive } from '../../encode/values/folding';
import { arithmetic, called } from './arithmetic';
import type { Failure, Header } from './header';
import { exactComparison, scaledBy } from './scaling';
import { integer, Lines, real, wordsOf } from './text';
import {
  allOf,
  anyOf,
  bare,
  constantValue,
  integerTypeFor,
  isReal,
  truth,
  type NumberValue,
  type Picked,
  type Value,
} from './values';

/**
 * What writing `pack` and writing `unpack` have in common: lines, locals, failures and formulas.
 */
export abstract class Routine {
  readonly lines = new Lines();
  protected variables = new Map<Variable, Value>();
  private locals = 0;

  constructor(
    readonly header: Header,
    readonly plan: Plan,
  ) {}

  /** The C for `@port`, `@offset` and the like. */
  protected abstract builtin(term: Term & { kind: 'builtin' }): Value | undefined;

  protected failing(failure: Failure): string {
    return `return ${this.header.failure(failure)};`;
  }

  fail(failure: Failure): void {
    this.lines.add(this.failing(failure));
  }

  failIf(test: string, failure: Failure): void {
    if (test !== '0') this.lines.add(`if (${bare(test)}) ${this.failing(failure)}`);
  }

  /** A name for a local. The number at its end keeps it from every other name. */
  fresh(hint: string): string {
    return `${
      wordsOf(hint)
        .toLowerCase()
        .replace(/^\d+_?/, '') || 'value'
    }_${++this.locals}`;
  }

  declare(type: string, hint: string, code: string): string {
    const name = this.fresh(hint);
    this.lines.add(`${type} ${name} = ${bare(code)};`);
    return name;
  }

  /** Puts a number in a local, which need not be used. */
  held(hint: string, value: Value): Value {
    if (value.kind === 'picked' || /^\w+$/.test(value.code)) return value;
    const code = this.declare(value.type, hint, value.code);
    this.lines.add(`(void)${code};`);
    return { ...value, code };
  }

  bind(variable: Variable, value: Value): void {
    this.variables.set(variable, this.held(variable.name, value));
  }

  /** A block, whose variables end with it. */
  block(head: string, write: () => void): void {
    const outer = this.variables;
    this.variables = new Map(outer);
    this.lines.block(head, write);
    this.variables = outer;
  }

  /** `if`, `else if` and `else`. A branch with no test is the last. */
  branches(branches: readonly { readonly test?: string; write(): void }[]): void {
    branches.forEach(({ test, write }, index) => {
      const head = test === undefined ? '' : `if (${bare(test)})`;
      this.block(index ? `else ${head}`.trim() : head, write);
    });
  }

  number(value: Value, span: Span): NumberValue {
    if (value.kind === 'number') return value;
    const numbers = value.picks.map((pick) =>
      typeof pick.value === 'string' || pick.value === null ? NaN : Number(pick.value),
    );
    if (!numbers.every(Number.isFinite))
      throw new Refusal(span, 'a formula that works on a text or on null');
    const type = numbers.every(Number.isSafeInteger)
      ? integerTypeFor(Math.min(...numbers), Math.max(...numbers))
      : 'double';
    const codes = numbers.map((number) =>
      type === 'double' ? real(number, type) : integer(number),
    );
    const code = codes.reduceRight(
      (rest, own, index) => `(${value.picks[index].when} ? ${own} : ${rest})`,
    );
    return { kind: 'number', code, type, constant: numbers.length === 1 ? numbers[0] : undefined };
  }

  holds(value: Value): string {
    if (value.kind === 'picked')
      return anyOf(value.picks.filter((pick) => pick.value).map(({ when }) => when));
    return `(${value.code} != 0)`;
  }

  condition(term: Term): string {
    const value = this.value(term);
    return value.kind === 'number' && this.plan.typeOf(term).kinds === BOOLEAN
      ? value.code
      : this.holds(value);
  }

  matching(value: Value, labels: readonly Label[]): string {
    if (value.kind === 'picked')
      return anyOf(
        value.picks
          .filter((pick) => labels.some((label) => matches(label, pick.value)))
          .map(({ when }) => when),
      );
    const test = (operator: string, bound: number | bigint): string => {
      const code = Number(bound) % 1 ? real(Number(bound), 'double') : integer(bound);
      const other = { ...truth(code), constant: Number(bound) };
      return exactComparison(operator, value, other) ?? `(${value.code} ${operator} ${code})`;
    };
    const tests = labels.flatMap(({ first, last }) => {
      if (typeof first === 'string' || first === null) return [];
      const start = typeof first === 'boolean' ? Number(first) : first;
      if (last === undefined)
        return value.type === 'uint64_t' && start < 0 ? [] : [test('==', start)];
      const isFromStart = value.type === 'uint64_t' && start <= 0;
      return [allOf([isFromStart ? '1' : test('>=', start), test('<=', last)])];
    });
    return anyOf(tests);
  }

  equal(left: Value, right: Value, span: Span): string {
    if (right.kind === 'number')
      return left.kind === 'picked'
        ? this.equal(right, left, span)
        : (exactComparison('==', left, right) ?? `(${left.code} == ${right.code})`);
    return anyOf(
      right.picks.map(({ when, value }) =>
        allOf([when, this.matching(left, [{ first: value ?? null, span }])]),
      ),
    );
  }

  private choice(test: string, yes: Value, no: Value, span: Span): Value {
    if (yes.kind === 'picked' && no.kind === 'picked') {
      const under = (condition: string, { picks }: Picked): Picked['picks'] =>
        picks.map(({ when, value }) => ({ when: allOf([condition, when]), value }));
      return { kind: 'picked', picks: [...under(test, yes), ...under(`(!${test})`, no)] };
    }
    const sides = [this.number(yes, span), this.number(no, span)];
    const type = sides.some(isReal) ? 'double' : 'int64_t';
    return {
      kind: 'number',
      code: `(${test} ? (${type})${sides[0].code} : (${type})${sides[1].code})`,
      type,
    };
  }

  private operation(term: Term & { kind: 'binary' }): Value {
    const { operator, left, right, span } = term;
    if (operator === '&&' || operator === '||')
      return truth(`(${this.condition(left)} ${operator} ${this.condition(right)})`);
    if (operator === '==' || operator === '!=') {
      const isEqual = this.equal(this.value(left), this.value(right), span);
      return truth(operator === '==' ? isEqual : `(!${isEqual})`);
    }
    const a = this.number(this.value(left), span);
    const b = this.number(this.value(right), span);
    return arithmetic(term, a, b, this.plan);
  }

  value(term: Term): Value {
    const { span } = term;
    let value: Value | undefined;
    if (term.kind === 'literal' && isPrimitive(term.value)) value = constantValue(term.value);
    if (
      term.kind === 'literal' &&
      typeof term.value === 'bigint' &&
      term.value > 0 &&
      term.value < 2n ** 64n
    )
      value = { kind: 'number', code: integer(term.value), type: 'uint64_t' };
    if (term.kind === 'variable') value = this.variables.get(term.variable);
    if (term.kind === 'builtin') value = this.builtin(term);
    if (term.kind === 'binary') value = this.operation(term);
    if (term.kind === 'call')
      value = called(term, this.number(this.value(term.args[0]), span), this.plan, this.header);
    if (term.kind === 'ternary')
      value = this.choice(
        `(${bare(this.condition(term.test))})`,
        this.value(term.yes),
        this.value(term.no),
        span,
      );
    if (term.kind === 'unary' && term.operator === '!')
      value = truth(`(!${this.condition(term.operand)})`);
    if (term.kind === 'unary' && term.operator === '-') {
      const operand = this.number(this.value(term.operand), span);
      value = {
        ...operand,
        code: `(-${operand.code})`,
        constant: operand.constant === undefined ? undefined : -operand.constant,
        scaling: operand.scaling && scaledBy(operand, (number) => -number),
      };
    }
    if (!value) throw new Refusal(span, 'this formula');
    return value;
  }

  /** A size or a count, which must be a whole number from 0. */
  size(term: Term): string {
    const constant = constantOf(term);
    if (constant !== undefined) return integer(constant);
    const value = this.number(this.held('size', this.value(term)), term.span);
    if (value.type !== 'int32_t' && value.type !== 'int64_t')
      throw new Refusal(term.span, 'a size that may have a fraction');
    this.failIf(`${value.code} < 0 || ${value.code} > ${MOST_SIZE}`, 'RANGE');
    return `(uint32_t)${value.code}`;
  }

  /** The condition under which a value passes an `assert`, or is `missing`. */
  meets(step: PlannedStep & { kind: 'assert' | 'missing' }, value: Value): string {
    this.variables.set(step.it, value);
    if (mentions(step.value, step.it)) return this.condition(step.value);
    const range = step.kind === 'missing' ? step.range : undefined;
    if (range?.isPattern) throw new Refusal(step.span, 'a range of bit patterns');
    return range
      ? this.matching(value, [{ ...range, span: step.span }])
      : this.equal(value, this.value(step.value), step.span);
  }

  private lookUp(step: PlannedStep & { kind: 'map' }, key: Value): Value {
    const tests = step.entries.map(({ labels }) => this.matching(key, labels));
    if (!step.otherwise) this.failIf(`!${anyOf(tests)}`, 'RANGE');
    const outcomes = [
      ...step.entries.map(({ value }) => value),
      ...(step.otherwise ? [step.otherwise] : []),
    ].map((term) => this.value(term));
    if (!outcomes.every((outcome) => outcome.kind === 'picked'))
      return outcomes.reduceRight((rest, own, index) =>
        this.choice(tests[index], own, rest, step.span),
      );
    const picks = outcomes.flatMap(({ picks: own }, index) =>
      own.map(({ when, value }) => ({
        when: allOf([tests[index] ?? `(!${anyOf(tests)})`, when]),
        value,
      })),
    );
    return { kind: 'picked', picks };
  }

  /**
   * Takes a value through the steps of a field. A `missing` and a checksum are left to the caller.
   */
  through(steps: readonly PlannedStep[], raw: Value): Value {
    let value = raw;
    for (const step of steps) {
      value = this.held('value', value);
      this.variables.set(step.it, value);
      if (step.kind === 'assert' && !step.warnOnly)
        this.failIf(`!${this.meets(step, value)}`, 'RANGE');
      if (step.kind === 'bool') value = truth(this.holds(value));
      if (step.kind === 'map') value = this.lookUp(step, value);
      if (step.kind === 'formula') value = this.value(step.value);
      if (step.kind === 'flags') {
        const mask = step.entries
          .flatMap(({ labels }) => labels)
          .reduce((sum, { first }) => sum + 2 ** Number(first), 0);
        value = {
          kind: 'number',
          code: `(${this.number(value, step.span).code} & ${integer(mask)})`,
          type: 'int64_t',
        };
      }
    }
    return value;
  }
}

/** The bits of the longest payload whose length an `int` of 16 bits can return. */
export const MOST_SIZE = 32767 * 8;

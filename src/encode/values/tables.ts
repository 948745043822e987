import type { Label } from '../../ast/format';
import { isNumeric } from '../../ast/numbers';
import type { PlannedStep, Term } from '../../check/plan';
import { isOnly, NUMBER, TEXT, type ValueType } from '../../check/value-type';
import type { Site } from '../../engine/lowering';
import { all, any, binary, call, code, not, table, ternary } from '../../program/build';
import type { Code, Primitive } from '../../program/code';
import { is, type Inverting } from './inverting';
import { nullableOperands } from './nulls';
import { equationOfIt, numberOf, undo, type Wanted } from './undo';

// From a value back to its code in an `enum` or a `map`.

type Table = PlannedStep & { kind: 'map' };

/** A value of the type that the label matches. */
export function labelValue({ first, last }: Label, type: ValueType): Primitive {
  if (!isNumeric(first)) return first;
  if (typeof first === 'bigint' || isOnly(type, TEXT)) return String(first);
  return last !== undefined && type.integer ? Math.max(Math.ceil(first), type.min) : first;
}

/** The entries whose value is a constant, once for each label. */
export function constantEntries({
  entries,
}: PlannedStep & { kind: 'map' | 'flags' }): { label: Label; output: unknown }[] {
  const outputOf = (term: Term & { kind: 'literal' }): unknown =>
    typeof term.value === 'bigint' ? String(term.value) : term.value;
  return entries.flatMap(({ labels, value }) =>
    value.kind === 'literal' ? labels.map((label) => ({ label, output: outputOf(value) })) : [],
  );
}

/** The code that a formula in a table would need. */
function codeFrom(wanted: Wanted, type: ValueType): Code {
  if (type.kinds & TEXT) return wanted.value;
  return wanted.rounds && type.integer ? call('nearestWhole', wanted.value) : numberOf(wanted);
}

/** The code for which one formula of the table gives the value. It is NaN if none does. */
function codeByFormula(
  program: Inverting,
  { it }: Table,
  formula: Term,
  value: Code,
  site: Site,
): Code | undefined {
  const { formulas } = program;
  const undone = undo(equationOfIt(formulas, it, site.path), formula, { value });
  // With a null in it, a formula gives no value but null.
  const unlessNull = (raw: Code, operand: Term): Code =>
    ternary(is(formulas.value(operand), null), NaN, raw);
  return (
    undone && nullableOperands(program, formula, it).reduce(unlessNull, codeFrom(undone, it.type))
  );
}

function hasLabel(raw: Code, labels: readonly Label[]): Code {
  const matches = ({ first, last }: Label): Code =>
    last === undefined
      ? is(raw, Number(first))
      : all([binary(raw, '>=', Number(first)), binary(raw, '<=', Number(last))]);
  return any(labels.map(matches));
}

/** The code from the first formula that gives the value for a code which leads to that formula. */
function codeByAnyFormula(
  program: Inverting,
  step: Table,
  value: Code,
  site: Site,
): Code | undefined {
  const { entries, otherwise } = step;
  const arms = [...entries, ...(otherwise ? [{ labels: undefined, value: otherwise }] : [])];
  const candidates = arms.flatMap(({ labels, value: formula }, index) => {
    const found = codeByFormula(program, step, formula, value, site);
    if (!found) return [];
    const raw = program.simple('code', found, site);
    const earlier = entries.slice(0, index).flatMap((entry) => entry.labels);
    const tests = [
      ...(labels ? [hasLabel(raw, labels)] : []),
      ...(earlier.length ? [not(hasLabel(raw, earlier))] : []),
    ];
    return [{ raw, leadsHere: all(tests) }];
  });
  if (!candidates.length) return undefined;
  return candidates.reduceRight(
    (rest, { raw, leadsHere }) => ternary(leadsHere, raw, rest),
    code(NaN),
  );
}

/** The code for a value that is no constant of the table, if the table has a way to one. */
function unlistedCode(program: Inverting, step: Table, value: Code, site: Site): Code | undefined {
  const labels = step.entries.flatMap((entry) => entry.labels);
  // Here `codeOf` itself can tell a code that a label would catch.
  const isListed =
    step.entries.every((entry) => entry.value.kind === 'literal') &&
    labels.every(({ last }) => last === undefined);
  if (isListed) return step.otherwise && codeByFormula(program, step, step.otherwise, value, site);
  const hasNumbers =
    isOnly(step.it.type, NUMBER) && labels.every(({ first }) => typeof first === 'number');
  return hasNumbers ? codeByAnyFormula(program, step, value, site) : undefined;
}

export function undoMap(
  program: Inverting,
  step: Table,
  { value }: Wanted,
  site: Site,
): Wanted | undefined {
  const entries = constantEntries(step);
  const unlisted = unlistedCode(program, step, value, site);
  if (!entries.length && !unlisted) return undefined;
  const outputs = table(entries.map(({ output }) => output));
  const codes = table(entries.map(({ label }) => labelValue(label, step.it.type)));
  return {
    value: call('codeOf', site.path, value, outputs, codes, ...(unlisted ? [unlisted] : [])),
  };
}

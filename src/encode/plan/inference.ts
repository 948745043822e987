import { blocksOf, type ActionOf, type Term, type Variable } from '../../check/plan';
import { BOOLEAN, integerRange, isOnly, NUMBER, TEXT } from '../../check/value-type';
import type { Primitive } from '../../program/code';
import { labelValue } from '../values/tables';
import { fails, type Branching } from './branches';
import { evidenceOf, keysIn } from './evidence';
import type { Planner, Scope } from './planner';
import { Refusal, type Inference, type Steps } from './write-plan';

// A tag that is output, and the port, may be left out where the other keys say which branch is
// meant.

type Needs = Map<Variable, Primitive>;

/** The one value that is left of a variable that can only have two. */
function otherValue({ type }: Variable, excluded: readonly unknown[]): Primitive {
  const range = integerRange(type);
  let values: readonly Primitive[] = [];
  if (isOnly(type, BOOLEAN)) values = [false, true];
  else if (isOnly(type, TEXT)) values = type.texts ?? [];
  else if (isOnly(type, NUMBER) && range && range.max - range.min === 1)
    values = [range.min, range.max];
  const others = values.length === 2 ? values.filter((value) => !excluded.includes(value)) : [];
  return others.length === 1 ? others[0] : undefined;
}

/** Adds the values that variables must have, for a condition to be true or false. */
function gatherNeeds(term: Term, truth: boolean, needs: Needs): void {
  const need = (variable: Variable, value: Primitive): void => {
    if (value !== undefined && !needs.has(variable)) needs.set(variable, value);
  };
  if (term.kind === 'unary' && term.operator === '!')
    return gatherNeeds(term.operand, !truth, needs);
  if (term.kind === 'variable') {
    const no = isOnly(term.variable.type, BOOLEAN) ? false : 0;
    return need(term.variable, truth ? otherValue(term.variable, [no]) : no);
  }
  if (term.kind !== 'binary') return;
  const { operator, left, right } = term;
  if (operator === (truth ? '&&' : '||'))
    for (const side of [left, right]) gatherNeeds(side, truth, needs);
  const [name, constant] = left.kind === 'literal' ? [right, left] : [left, right];
  if (name.kind !== 'variable' || constant.kind !== 'literal' || typeof constant.value === 'bigint')
    return;
  if (operator !== '==' && operator !== '!=') return;
  const isEqual = (operator === '==') === truth;
  need(name.variable, isEqual ? constant.value : otherValue(name.variable, [constant.value]));
}

function soleLabel(planner: Planner, { key, cases }: ActionOf<'switch'>, index: number): Primitive {
  const [label, second] = cases[index]?.labels ?? [];
  return label && !second && label.last === undefined
    ? labelValue(label, planner.plan.typeOf(key))
    : undefined;
}

function needsOf(planner: Planner, action: Branching, index: number): Needs {
  const needs: Needs = new Map();
  if (action.kind === 'if') {
    const conditions = action.branches.map(({ condition }) => condition);
    if (conditions[index]) gatherNeeds(conditions[index], true, needs);
    for (const earlier of conditions.slice(0, Math.min(index, MOST_EARLIER)))
      gatherNeeds(earlier, false, needs);
  } else if (action.key.kind === 'variable') {
    const { variable } = action.key;
    const listed = action.cases.flatMap(({ labels }) => labels.map(({ first }) => first));
    const value =
      index < action.cases.length
        ? soleLabel(planner, action, index)
        : otherValue(variable, listed);
    if (value !== undefined) needs.set(variable, value);
  }
  return needs;
}

/** How many of the conditions before a branch are looked at. */
const MOST_EARLIER = 4;

function inferenceOf(
  action: Branching,
  bodies: readonly Steps[],
  scope: Scope,
  valueFor: (index: number) => Primitive,
): Inference {
  const viable = [...bodies.keys()].filter((index) => !fails(blocksOf(action)[index]));
  const branches = viable.map((index) => ({
    evidence: evidenceOf(bodies[index], scope.holder),
    value: valueFor(index),
  }));
  return {
    holder: scope.holder,
    branches: branches.filter(({ evidence }) => keysIn(evidence).length),
    only: viable.length === 1 ? branches[0].value : undefined,
  };
}

export function inferTags(
  planner: Planner,
  action: Branching,
  bodies: readonly Steps[],
  scope: Scope,
): void {
  const needs = bodies.map((_, index) => needsOf(planner, action, index));
  for (const variable of new Set(needs.flatMap((need) => [...need.keys()]))) {
    const tag = planner.stretch.tags.get(variable);
    const inference = inferenceOf(action, bodies, scope, (index) => needs[index].get(variable));
    const isInReach = scope.holder && tag?.holders.includes(scope.holder);
    // Each record would need a value of its own, in the order of the keys.
    const isRepeated = scope.holder?.kind === 'object' && scope.repeated.includes(scope.holder);
    if (isInReach && isRepeated && inference.branches.length > 1)
      throw new Refusal(action.span, 'the commands of a `repeat` have a tag that is output');
    if (inference.only !== undefined) tag?.inferences.push({ ...inference, branches: [] });
    else if (isInReach && inference.branches.some(({ value }) => value !== undefined))
      tag?.inferences.push(inference);
  }
}

export function inferPort(
  planner: Planner,
  action: ActionOf<'switch'>,
  bodies: readonly Steps[],
  scope: Scope,
): void {
  if (scope.self) throw new Refusal(action.span, 'the port chooses the type of a value');
  const inference = inferenceOf(action, bodies, scope, (index) =>
    soleLabel(planner, action, index),
  );
  const rest = bodies[action.cases.length];
  const mayBeIdle =
    rest && !fails(action.otherwise ?? []) && !keysIn(evidenceOf(rest, scope.holder)).length;
  planner.add({ kind: 'port', inference, isRequired: !mayBeIdle, span: action.span });
}

import { changesValue } from '../../ast/steps';
import { fixedBits } from '../../check/measure';
import { bitsIntoByte } from '../../check/order';
import {
  computedTermOf,
  constantOf,
  isHidden,
  mayBeOmitted,
  variableOf,
  type ActionOf,
  type GroupPlan,
  type NumberShape,
  type Reading,
  type TextShape,
  type Variable,
} from '../../check/plan';
import { applySteps } from '../../engine/steps';
import {
  call,
  code,
  get,
  list,
  local,
  native,
  object,
  plus,
  table,
  times,
} from '../../program/build';
import type { Code, HelperName } from '../../program/code';
import { writeBlock } from './actions';
import { cluesOf, constantsOf, keysOf, type Keys } from './clues';
import { writeComputedTable } from './computed';
import { placeholderOf, type Drafting, type Scope } from './drafting';
import { is } from '../values/inverting';
import { checkMarkers } from '../values/markers';
import { writeScalar } from '../values/scalars';
import { siteOfCell, takeCell } from './slots';
import { constantAssertOf, fillsItself, hasInverse, rawOf } from '../values/steps';

/** A field's cell, and what is known of it before any values are. */
export interface Target {
  readonly cell: Code;
  readonly variable?: Variable;
  readonly isHidden: boolean;
  readonly isUsed: boolean;
}

/**
 * A hidden list is made up from its items' own constants and defaults, if it is no longer than
 * this.
 */
const MOST_HIDDEN_ITEMS = 4096;

function fallBack(drafting: Drafting, { fallback }: Reading, cell: Code): void {
  const { writer, formulas } = drafting;
  if (fallback)
    writer.if(is(get(cell, 'value'), undefined), () =>
      writer.put(
        cell,
        'value',
        drafting.safe('value', formulas.stored(fallback, false), siteOfCell(cell)),
      ),
    );
}

/**
 * An explicit `inverse` of a text or a group is not checked here. The final decode of the payload
 * checks it.
 */
function keep(
  drafting: Drafting,
  reading: Reading,
  { cell, variable }: Target,
  result: Code,
): void {
  if (hasInverse(reading) && reading.shape.kind !== 'number')
    return drafting.setCell(variable, () => call('cellOf', result, ''));
  drafting.writer.run(call('settle', drafting.state, cell, result));
}

function writeLeaf(
  drafting: Drafting,
  reading: Reading,
  shape: NumberShape | TextShape,
  target: Target,
): void {
  const { writer, formulas, state } = drafting;
  const { cell, variable } = target;
  const site = siteOfCell(cell);
  const isAbsent = is(get(cell, 'value'), undefined);
  const write = (): void => {
    drafting.field = cell;
    writeScalar(
      drafting,
      reading,
      shape,
      writer.declare('value', get(cell, 'value')),
      site,
      (result) => keep(drafting, reading, target, result),
    );
  };
  if (fillsItself(reading) || mayBeOmitted(reading) || !(target.isUsed || target.isHidden)) {
    fallBack(drafting, reading, cell);
    return write();
  }
  if (target.isHidden && !reading.fallback && !reading.at && variable && drafting.place)
    drafting.needed.set(variable, drafting.place);
  writer.if(isAbsent, () => {
    const fallback = reading.fallback
      ? drafting.safe('value', formulas.stored(reading.fallback, false), site)
      : code(undefined);
    writer.run(call('leaveOpen', state, cell, drafting.openings++, target.isHidden, fallback));
  });
  const passOver = (): void => {
    writer.run(call('settle', state, cell, placeholderOf(reading.result.type)));
    drafting.moveTo(plus(get(state, 'bit'), fixedBits(reading) ?? 8), site);
  };
  // A field that only looks ahead needs no value, and so no inverse.
  writer.if(
    isAbsent,
    passOver,
    reading.at && target.isHidden ? () => drafting.perhaps(write) : write,
  );
}

function emptyOf({ shape, body: [first] }: GroupPlan, isHiddenGroup: boolean): Code | undefined {
  if (shape === 'object') return object();
  if (shape !== 'list') return shape === 'tuple' ? list([]) : undefined;
  const count =
    first?.kind === 'loop' && first.bound.kind === 'count'
      ? constantOf(first.bound.count)
      : undefined;
  return isHiddenGroup && count !== undefined && count <= MOST_HIDDEN_ITEMS
    ? native('Array', count)
    : undefined;
}

function checkGivenKeys(
  drafting: Drafting,
  cell: Code,
  { names, patterns, inner }: Keys,
  helper: HelperName,
): void {
  drafting.writer.run(call(helper, cell, table(names), table(patterns)));
  for (const [name, keys] of inner)
    checkGivenKeys(drafting, call('childOf', cell, name), keys, 'checkInnerNames');
}

function fill(
  drafting: Drafting,
  group: GroupPlan,
  target: Target,
  outer: Scope,
  isRoot: boolean,
): void {
  const { writer, formulas, holder } = drafting;
  const { cell } = target;
  const { shape, body } = group;
  const empty = isRoot ? undefined : emptyOf(group, target.isHidden);
  const isAbsent = is(get(cell, 'value'), undefined);
  if (empty) writer.if(isAbsent, () => writer.put(cell, 'value', empty));
  else if (shape === 'list' && target.isHidden)
    writer.if(isAbsent, () => writer.throw(call('underived', get(cell, 'path'), true)));
  if (shape === 'object') {
    const clues = cluesOf(body, formulas.typeOf);
    const keys = keysOf(clues);
    checkGivenKeys(drafting, cell, keys, 'checkNames');
    if (!keys.patterns.length)
      for (const [name, choices] of constantsOf(clues))
        writer.run(call('checkChoice', call('childOf', cell, name), table(choices)));
  } else if (shape !== 'choice') {
    writer.run(call('itemsOf', cell));
  }
  drafting.reset(group.members);
  if (shape === 'object') drafting.holder = cell;
  if (group.whole) formulas.bind(group.whole, get(cell, 'value'));
  writeBlock(drafting, body, {
    ...outer,
    cell,
    isList: shape === 'list',
    isHidden: target.isHidden,
    isUsed: target.isUsed,
    keepsOrder: false,
    next: [],
  });
  drafting.holder = holder;
}

function writeGroup(
  drafting: Drafting,
  reading: Reading,
  group: GroupPlan,
  target: Target,
  scope: Scope,
  isRoot: boolean,
): void {
  const { writer } = drafting;
  const { cell } = target;
  const site = siteOfCell(cell);
  fallBack(drafting, reading, cell);
  const changes = reading.steps.some(changesValue);
  if (computedTermOf(reading)) return writeComputedTable(drafting, reading, target, scope);
  if (
    changes ||
    reading.steps.some(({ kind }) => kind === 'missing') ||
    constantAssertOf(reading)
  ) {
    const value = writer.declare('value', get(cell, 'value'));
    if (changes && !fillsItself(reading) && !mayBeOmitted(reading))
      writer.if(is(value, undefined), () =>
        writer.throw(call('underived', site.path, target.isHidden)),
      );
    let rounds = false;
    const raw = rawOf(
      drafting,
      reading,
      value,
      site,
      (wanted) => ((rounds ||= wanted.rounds === true), wanted.value),
    );
    const inner = writer.declare('inner', call('cellOf', raw, site.path));
    const result = local('result');
    if (rounds) writer.put(inner, 'rounds', true);
    fill(drafting, group, { cell: inner, isHidden: target.isHidden, isUsed: false }, scope, isRoot);
    applySteps(drafting, reading, get(inner, 'value'), result, site);
    checkMarkers(drafting, reading, value, result, site);
    writer.if(is(result, null), () =>
      writer.if(value, () =>
        writer.throw(call('mustBe', site.path, value, 'a value that is not read as null', 'range')),
      ),
    );
    keep(drafting, reading, target, result);
  } else {
    fill(drafting, group, target, scope, isRoot);
  }
  if (group.shape === 'choice' && target.isUsed)
    writer.if(is(get(cell, 'value'), undefined), () =>
      writer.put(cell, 'value', placeholderOf(reading.result.type)),
    );
}

export function writeValue(
  drafting: Drafting,
  reading: Reading,
  target: Target,
  outer: Scope,
  isRoot = false,
): void {
  const { writer, state } = drafting;
  const { shape, at } = reading;
  const site = siteOfCell(target.cell);
  let scope = outer;
  if (at) {
    const home = writer.declare('home', get(state, 'bit'));
    const wasGlancing = writer.declare('glancing', get(state, 'isGlancing'));
    drafting.moveTo(
      plus(times(drafting.size(at.byte, site), 8), bitsIntoByte(at.bit, reading.order)),
      site,
    );
    if (target.isHidden) writer.put(state, 'isGlancing', true);
    const comeBack = (): void => {
      writer.put(state, 'bit', home);
      writer.put(state, 'isGlancing', wasGlancing);
    };
    scope = { ...outer, closers: [comeBack, ...outer.closers], isFollowed: true };
  }
  drafting.setCell(target.variable, () => target.cell);
  if (shape.kind === 'group') writeGroup(drafting, reading, shape, target, scope, isRoot);
  else writeLeaf(drafting, reading, shape, target);
  if (at) scope.closers[0]();
}

export function writeField(drafting: Drafting, action: ActionOf<'field'>, scope: Scope): void {
  const { slot, reading } = action;
  const { place } = drafting;
  const variable = slot.kind === 'key' && slot.append ? undefined : variableOf(slot);
  const cell = takeCell(drafting, action, scope);
  const isUsed = variable?.referenced === true || (slot.kind === 'self' && scope.isUsed);
  if (place !== undefined && slot.kind === 'key')
    drafting.place = [place, ...slot.variables.map(({ name }) => name)].filter(Boolean).join('.');
  // A formula in the field may still mean the value of an earlier turn.
  const isLate =
    variable !== undefined &&
    (variable.declarations > 1 || variable.mayBeUnset) &&
    !(hasInverse(reading) && reading.shape.kind !== 'number');
  writeValue(
    drafting,
    reading,
    {
      cell,
      variable: isLate ? undefined : variable,
      isHidden: scope.isHidden || isHidden(slot),
      isUsed,
    },
    scope,
  );
  if (isLate) drafting.setCell(variable, () => cell);
  drafting.place = place;
}

import { literal } from '../../ast/expression';
import { changesValue } from '../../ast/steps';
import { fixedBits } from '../../check/measure';
import { bitsIntoByte } from '../../check/order';
import {
  computedTermOf,
  constantOf,
  isHidden,
  variableOf,
  type ActionOf,
  type GroupPlan,
  type Reading,
  type Term,
  type TextShape,
  type Variable,
} from '../../check/plan';
import { isVarying } from '../../numbers';
import type { Span } from '../../ast/diagnostic';
import {
  allParts,
  FAILS,
  isOutside,
  isPrimitive,
  standAlone,
  termsOfSteps,
  variablesIn,
  usesOffset,
} from '../values/folding';
import { constantAssertOf, fillsItself, hasChecksum, hasInverse } from '../values/steps';
import { unsentOf } from '../values/unsent';
import { planComputed } from './computed';
import { conversionOf, narrowOf, rawFor } from './conversions';
import type { Planner, Scope } from './planner';
import { checkReachesEnd, sizeOf } from './sizes';
import { planBlock } from './statements';
import {
  Refusal,
  type HeldOrigin,
  type Holder,
  type Inference,
  type Origin,
  type Size,
  type Word,
} from './write-plan';

type Field = ActionOf<'field'>;

function checkKeysApart({ keys }: Holder, span: Span): void {
  for (const path of keys.values()) {
    const isHolderTaken = path.some(
      (_, length) => length > 0 && keys.has(path.slice(0, length).join('.')),
    );
    if (isHolderTaken || (path.length > 1 && path.some((part) => part.includes('.'))))
      throw new Refusal(span, `\`${path[0]}\` is written both whole and key by key`);
  }
}

export function planGroup(
  planner: Planner,
  reading: Reading,
  group: GroupPlan,
  named: {
    readonly origin: Origin;
    readonly name: string;
    readonly span: Span;
    readonly description?: string;
  },
  scope: Scope,
): void {
  const { origin, name, span, description } = named;
  if (reading.steps.length || reading.fallback || reading.at)
    throw new Refusal(span, 'a list or an object has a formula, a `default` or a place of its own');
  if (group.shape === 'choice') {
    const held: HeldOrigin = { kind: 'held', source: origin };
    planner.add({ kind: 'hold', origin: held, span });
    return planBlock(planner, group.body, { ...scope, self: held, hasEvidence: true });
  }
  const isObject = group.shape === 'object';
  const keys = new Map<string, string[]>(isObject ? [] : [['', []]]);
  const holder: Holder = {
    kind: isObject ? 'object' : 'list',
    name,
    keys,
    lists: new Set(),
    labels: new Set(),
    unsent: isObject ? unsentOf(group.body) : undefined,
  };
  const { waiting, words } = planner.stretch;
  const before = { waiting: waiting.length, words: words.length };
  planner.add({ kind: 'enter', holder, origin, description, span });
  if (group.shape === 'tuple')
    planner.add({
      kind: 'count',
      holder,
      size: { kind: 'formula', term: literal(group.body.length, span) },
      span,
    });
  planner.entered.push(holder);
  planBlock(planner, group.body, { ...scope, holder, self: undefined, hasEvidence: false });
  planner.flush(before.waiting, before.words, span);
  planner.entered.pop();
  checkKeysApart(holder, span);
  planner.add({ kind: 'leave', holder, span });
}

function constantValue({ folder }: Planner, term: Term | undefined): unknown {
  const isConstant = term && !variablesIn(term).length && !allParts(term).some(isOutside);
  return isConstant ? folder.valueOf(term, () => null) : undefined;
}

/**
 * The raw value for an `assert` or a `default` of a narrow integer, if it is a constant that fits.
 */
function constantRaw(
  planner: Planner,
  reading: Reading,
  term: Term | undefined,
  isRaw: boolean,
): number | undefined {
  const narrow = narrowOf(reading);
  const value = constantValue(planner, term);
  const raw = isRaw ? value : rawFor(conversionOf(planner.folder, reading), value);
  if (!narrow || typeof raw !== 'number' || !standAlone(reading.steps)) return undefined;
  const fits = Number.isInteger(raw) && raw >= narrow.least && raw <= narrow.most;
  return fits && planner.folder.resultOf(reading, raw) !== FAILS ? raw : undefined;
}

function planChecksum(planner: Planner, action: Field, origin: Origin | undefined): void {
  const { reading, span } = action;
  const [rule] = reading.steps;
  if (
    rule.kind !== 'checksum' ||
    reading.steps.length > 1 ||
    rule.to ||
    rule.header ||
    planner.known.phase !== 0 ||
    !narrowOf(reading)
  )
    throw new Refusal(
      span,
      'a checksum has `to`, `with` or other modifiers, or starts inside a byte',
    );
  if (rule.from) planner.use([rule.from]);
  planner.add({ kind: 'checksum', origin, reading, rule, span });
}

/** Makes a word of a `let` field or a count, if it can be one. */
function reserved(
  planner: Planner,
  action: Field,
  variable: Variable,
  origin: Origin | undefined,
): boolean {
  const { reading, span } = action;
  const narrow = narrowOf(reading);
  const fallback = constantRaw(planner, reading, reading.fallback, false);
  const hasPlainSteps =
    standAlone(reading.steps) && reading.steps.every(({ kind }) => kind !== 'missing');
  if (
    !narrow ||
    !hasPlainSteps ||
    fillsItself(reading) ||
    (reading.fallback && fallback === undefined)
  )
    return false;
  const conversion = conversionOf(planner.folder, reading);
  if (
    origin &&
    (reading.fallback || conversion?.kind !== 'linear' || conversion.isSigned || narrow.least < 0)
  )
    return false;
  const word: Word = { variable, reading, width: narrow.width, fallback, origin, conversion };
  planner.known.words.set(variable, { word, claimed: 0, known: 0, bits: 0, loose: 0, gaps: [] });
  planner.stretch.words.push(word);
  planner.add({ kind: 'reserve', word, span });
  return true;
}

/** Plans a `let` field whose value is a constant. Returns whether it is one. */
function planConstant(
  planner: Planner,
  { reading, span }: Field,
  variable: Variable | undefined,
): boolean {
  const asserted = constantAssertOf(reading);
  if (!asserted && variable) return false;
  const isRaw = asserted?.it === reading.raw;
  const raw = constantRaw(planner, reading, asserted?.value ?? reading.fallback, isRaw);
  const value = planner.folder.resultOf(reading, raw ?? FAILS);
  if (raw === undefined || !isPrimitive(value)) return false;
  const width = fixedBits(reading) as number;
  planner.add({
    kind: 'constant',
    value: raw < 0 ? raw + 2 ** width : raw,
    width,
    order: reading.order,
    span,
  });
  if (variable) planner.known.constants.set(variable, value);
  return true;
}

function sizeOfText(
  planner: Planner,
  action: Field,
  { form, extent }: TextShape,
  scope: Scope,
): Size | undefined {
  const { reading, span } = action;
  const changes = reading.steps.filter(changesValue);
  const isPadded = form === 'string' && extent.kind !== 'until';
  if (
    extent.kind === 'bits' ||
    hasInverse(reading) ||
    (isPadded && changes.some(({ kind }) => kind !== 'map'))
  )
    throw new Refusal(span, 'a text has a formula, or a size in bits');
  if (extent.kind === 'until') return undefined;
  if (extent.kind !== 'bytes') {
    checkReachesEnd(planner, 0, scope, action);
    if (scope.region) scope.region.mustBeFull = true;
    return undefined;
  }
  const size = sizeOf(planner, extent.size, scope, form === 'string' && !changes.length);
  if ((extent.cutAt?.length ?? 1) > 1 && size.kind !== 'formula')
    throw new Refusal(span, 'a text has both a terminator and a length');
  if (size.kind === 'measured' && size.step !== 1)
    throw new Refusal(span, 'a length counts units of several bytes');
  if (size.kind === 'formula') planner.use([size.term]);
  return size;
}

function placeOf(
  { reading: { at, order }, span }: Field,
  origin: Origin | undefined,
): number | undefined {
  if (!at) return undefined;
  const byte = constantOf(at.byte);
  if (byte === undefined || !origin)
    throw new Refusal(span, 'a field looks ahead or back with `at`');
  return byte * 8 + bitsIntoByte(at.bit, order);
}

function planScalar(
  planner: Planner,
  action: Field,
  origin: Origin | undefined,
  scope: Scope,
): void {
  const { reading, slot, span, description } = action;
  const { shape, steps, fallback } = reading;
  const own = variableOf(slot);
  const variable = own?.referenced && !(slot.kind === 'key' && slot.append) ? own : undefined;
  const name = own?.name ?? '';
  const at = placeOf(action, origin);
  // The decoder's cursor is past the field by then, and the encoder's is not.
  if (termsOfSteps(steps).some(usesOffset))
    throw new Refusal(span, 'a modifier of a field uses `@offset`');
  if (variable) planner.declare(variable, span);
  if (hasChecksum(reading) && at === undefined) return planChecksum(planner, action, origin);
  if (hasChecksum(reading)) throw new Refusal(span, 'a checksum has a place of its own');
  if (!origin && planConstant(planner, action, variable)) return;
  const isCount = variable && planner.counts.has(variable);
  if (
    variable &&
    (!origin || isCount) &&
    at === undefined &&
    reserved(planner, action, variable, origin)
  )
    return;
  if (isCount && !fillsItself(reading))
    throw new Refusal(span, 'a count is not a `uint` of up to 32 bits with a linear formula');
  if (!origin && !fallback && !fillsItself(reading)) {
    if (variable)
      throw new Refusal(
        span,
        'a `let` field that must be worked out is not an integer of up to 32 bits',
      );
    return planner.refuseStretch(name, span);
  }
  const size = shape.kind === 'text' ? sizeOfText(planner, action, shape, scope) : undefined;
  const terms = [
    ...termsOfSteps(steps),
    ...(fallback ? [fallback] : []),
    ...(shape.kind === 'number' ? [shape.bits] : []),
  ];
  planner.use(terms, steps);
  const inferences: Inference[] = [];
  const conversion = conversionOf(planner.folder, reading);
  const { holder } = scope;
  planner.add({
    kind: 'field',
    origin,
    holder,
    reading,
    name,
    description,
    conversion,
    size,
    at,
    variable,
    inferences,
    span,
  });
  if (!variable) return;
  planner.known.held.add(variable);
  if (!origin || fillsItself(reading)) return;
  planner.optional.add(variable);
  planner.stretch.tags.set(variable, { holders: [...planner.entered], inferences });
}

export function planField(planner: Planner, action: Field, scope: Scope): void {
  const { reading, slot, span, description } = action;
  const { shape } = reading;
  const computed = computedTermOf(reading);
  if (computed) return planComputed(planner, action, { term: computed, reading }, scope);
  if (slot.kind === 'none') throw new Refusal(span, 'it has a `skip`');
  if (shape.kind === 'group' && isHidden(slot))
    throw new Refusal(span, 'a list or an object is a `let`');
  const origin = planner.originOf(action, scope);
  if (shape.kind === 'group') {
    const name = variableOf(slot)?.name ?? '';
    return planGroup(
      planner,
      reading,
      shape,
      { origin: origin as Origin, name, span, description },
      scope,
    );
  }
  if (!reading.at) planner.known.startField(reading.order, span);
  planScalar(planner, action, origin, scope);
  const isWholeBytes = shape.kind === 'text' || isVarying(shape);
  if (!reading.at) planner.known.advance(fixedBits(reading) ?? (isWholeBytes ? 0 : undefined));
}

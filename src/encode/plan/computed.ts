import { changesValue } from '../../ast/steps';
import { variableOf, type ActionOf, type Term } from '../../check/plan';
import { BOOLEAN, TEXT } from '../../check/value-type';
import {
  FAILS,
  firstCodes,
  isPrimitive,
  picksConstant,
  standAlone,
  usesOffset,
} from '../values/folding';
import { codesOf, NARROW_BITS } from './conversions';
import type { Knowledge } from './knowledge';
import type { Planner, Scope } from './planner';
import { probesOf } from './tags';
import { packed, type Bit } from './views';
import {
  Refusal,
  type Conversion,
  type Definition,
  type Inference,
  type Origin,
} from './write-plan';

type Output = ActionOf<'field' | 'compute'>;

interface Split {
  readonly bits: readonly Bit[];
  readonly conversion: Conversion;
  /** Several raw values give the same value, so another formula may decide the bits better. */
  readonly isLossy: boolean;
}

/** Up to so many bits, any formula is undone by trying all their values. */
const MOST_TABLE_BITS = 4;
const ARITHMETIC = ['+', '-', '*', '/', '<<'];
const UNDONE_CALLS = [
  'round',
  'fixed',
  'iso',
  'signed',
  'hex',
  'radix',
  'upper',
  'lower',
  'mac',
  'ipv4',
  'ipv6',
];

function linearSplit(known: Knowledge, { term, reading }: Definition): Split | undefined {
  const view = reading?.steps.length ? undefined : packed(known.viewOf(term));
  if (!view || view.bits.length > NARROW_BITS || !view.bits.every((bit) => known.isOpen(bit)))
    return undefined;
  const { bits, multiplier, divisor, offset, rounds, isSigned } = view;
  if (!rounds && multiplier !== 1) return undefined;
  return {
    bits,
    conversion: { kind: 'linear', multiplier, divisor, offset, rounds, isSigned },
    isLossy: false,
  };
}

function tableSplit(known: Knowledge, definition: Definition): Split | undefined {
  const { term, reading } = definition;
  const { open, varies } = known.supportOf(term);
  const [table] = reading?.steps.filter(changesValue) ?? [];
  const labels = table && codesOf(known.folder, table);
  const { kinds, texts } = known.folder.plan.typeOf(term);
  const isFew =
    labels ?? (!table && (picksConstant(term) || kinds === BOOLEAN || (kinds === TEXT && texts)));
  if (varies || !open.length || !(isFew || open.length <= MOST_TABLE_BITS)) return undefined;
  const probes = probesOf(known, term, open, labels);
  const { values, codes } = firstCodes(probes, (raw) =>
    known.valueOfDefinition(definition, open, raw),
  );
  const isComplete = isFew
    ? values.length > 0
    : probes.every((raw) => isPrimitive(known.valueOfDefinition(definition, open, raw)));
  if (!isComplete) return undefined;
  const isBool =
    values.length === 2 &&
    values[0] === false &&
    values[1] === true &&
    codes[0] === 0 &&
    codes[1] === 1;
  return {
    bits: open,
    conversion: isBool ? { kind: 'bool' } : { kind: 'table', values, codes },
    isLossy: codes.length < 2 ** open.length,
  };
}

/** Whether the solver would work out a field that is left out from this value. */
function standsInForField(planner: Planner, term: Term): boolean {
  const { known } = planner;
  if (term.kind === 'variable') {
    const definition = known.definitions.get(term.variable);
    return definition
      ? !definition.reading && standsInForField(planner, definition.term)
      : planner.optional.has(term.variable);
  }
  if (term.kind === 'unary') return standsInForField(planner, term.operand);
  if (term.kind === 'call')
    return UNDONE_CALLS.includes(term.name) && standsInForField(planner, term.args[0]);
  if (
    term.kind !== 'binary' ||
    !ARITHMETIC.includes(term.operator) ||
    planner.plan.typeOf(term).kinds & TEXT
  )
    return false;
  return standsInForField(planner, term.left) || standsInForField(planner, term.right);
}

function planOutput(
  planner: Planner,
  action: Output,
  definition: Definition,
  origin: Origin,
): void {
  const { span, description } = action;
  const { term } = definition;
  const variable = variableOf(action.slot);
  const unit = action.kind === 'compute' ? action.unit : action.reading.unit;
  const holders = [...planner.entered];
  if (!planner.hasEveryField && !definition.reading && standsInForField(planner, term))
    throw new Refusal(span, 'a computed value can be given in place of a field');
  const attempt = (isLastChance: boolean): boolean => {
    const { known } = planner;
    if (planner.canUse([term])) {
      const value = known.isConstant(term) ? known.valueOfDefinition(definition) : FAILS;
      if (!isPrimitive(value)) planner.use([term]);
      else if (origin.kind === 'key') origin.holder.labels.add(origin.key);
      planner.add(
        isPrimitive(value)
          ? { kind: 'label', origin, value, span }
          : { kind: 'agree', origin, definition, span },
      );
      return true;
    }
    const split = linearSplit(known, definition) ?? tableSplit(known, definition);
    const pieces = known.piecesOf(split?.bits ?? []);
    if (
      !split ||
      pieces.some(
        ({ word }) =>
          word.origin || (planner.counts.has(word.variable) && split.bits.length === word.width),
      )
    ) {
      // With its open bits left as 0, it could only be checked, and the solver may do better.
      const isUnsplit = isLastChance && !split && !known.supportOf(term).varies;
      if (isUnsplit)
        throw new Refusal(
          span,
          'a computed value cannot be split into the bits of its `let` fields',
        );
      return false;
    }
    if (split.isLossy && !isLastChance && !variable?.referenced) return false;
    const isOptional = known.fallbackOf(split.bits) !== undefined;
    const inferences: Inference[] = [];
    known.decide(split.bits);
    planner.add({
      kind: 'part',
      origin,
      conversion: split.conversion,
      pieces,
      isOptional,
      unit,
      description,
      inferences,
      span,
    });
    if (variable) planner.stretch.tags.set(variable, { holders, inferences });
    return true;
  };
  if (origin.kind !== 'item') planner.whenPossible(span, attempt);
  else if (!attempt(true)) throw new Refusal(span, 'an item of a list is computed');
}

/**
 * A computed value takes no bits. One that is given either decides bits of `let` fields, or is
 * checked.
 */
export function planComputed(
  planner: Planner,
  action: Output,
  definition: Definition,
  scope: Scope,
): void {
  const { slot, span } = action;
  const { term, reading } = definition;
  const own = variableOf(slot);
  const variable = own?.referenced && !(slot.kind === 'key' && slot.append) ? own : undefined;
  if (reading && !standAlone(reading.steps))
    throw new Refusal(span, 'the table of a computed value uses other fields');
  const origin = planner.originOf(action, scope);
  const usesCursor = usesOffset(term);
  planner.known.isAtEnd = scope.tail === 0 && !scope.region && !variable;
  if (usesCursor) planner.use([term]);
  if (origin) planOutput(planner, action, definition, origin);
  planner.known.isAtEnd = false;
  // Asking now refuses what the formula cannot have here.
  if (!origin || variable) planner.known.supportOf(term);
  if (!variable) return;
  planner.declare(variable, span);
  if (!usesCursor) return void planner.known.definitions.set(variable, definition);
  planner.add({ kind: 'define', variable, definition, isEarly: true, span });
  planner.known.held.add(variable);
}

import { PREFIX_NAME } from '../ast/build';
import type { Span } from '../ast/diagnostic';
import type { KeyTarget, Target } from '../ast/format';
import { MAX_NESTING } from '../ast/limits';
import { quote } from '../ast/wording';
import type { Context, Place } from './context';
import { variableOf, type KeySlot, type Slot, type Term, type Variable } from './plan';
import { memberOf, newVariable } from './scope';
import { planTerm } from './terms';
import { lists, OBJECT, ofKind, type ValueType } from './value-type';

/** What a statement makes of a name. `unknown` is a formula, which may give anything. */
export type Use = 'value' | 'object' | 'list' | 'unknown';

/** The names that one block has declared. */
export type Declared = Map<Variable, Use>;

/** What a part of a key's path must be, where the statement adds to it and does not set it. */
function containerAt({ path, append }: KeyTarget, index: number): Use | undefined {
  if (index < path.length - 1) return 'object';
  return append ? 'list' : undefined;
}

function checkUnique(
  context: Context,
  target: KeyTarget,
  variables: readonly Variable[],
  use: Use,
  updates: boolean,
  declared: Declared,
): void {
  variables.forEach((variable, index) => {
    const addsTo = containerAt(target, index);
    const earlier = declared.get(variable);
    declared.set(variable, addsTo ?? use);
    const isAllowedAgain = addsTo ? earlier === addsTo || earlier === 'unknown' : updates;
    if (earlier === undefined || target.repeats || isAllowedAgain) return;
    const hint =
      `rename one of them, or keep both in a list with \`${variable.name}[]\`; ` +
      `unused bits are \`padding BITS\``;
    context.findings.error(
      'duplicate-name',
      target.span,
      `${quote(variable.name)} is declared twice in this block`,
      { hint },
    );
  });
}

function planKey(
  context: Context,
  target: KeyTarget,
  use: Use,
  isCompute: boolean,
  place: Place,
  declared: Declared,
): KeySlot {
  if (target.path.length + place.depth > MAX_NESTING + 1)
    context.abandon(target.span, `objects are nested deeper than the limit of ${MAX_NESTING}`);
  const path = target.path.map((part) => planTerm(context, part, place));
  if (path.some((part) => part.kind === 'literal' && part.value === '__proto__')) {
    context.findings.error('bad-name', target.span, '`__proto__` is not allowed as a name', {
      hint: 'JavaScript gives it a meaning of its own; choose another',
    });
  }
  // The lengths of two `prefixed` texts have one name, and nothing to do with each other.
  if (path[0].kind === 'literal' && path[0].value === PREFIX_NAME && target.hidden)
    place.scope.members.variables.delete(PREFIX_NAME);
  const variables: Variable[] = [];
  for (const part of path) {
    if (part.kind !== 'literal') break;
    variables.push(memberOf(variables.at(-1)?.members ?? place.scope.members, String(part.value)));
  }
  // It is undefined if some part of the key is computed.
  const last = variables.at(path.length - 1);
  if (!last && target.hidden)
    context.findings.error(
      'bad-name',
      target.span,
      'a `let` cannot have a computed name, since nothing could refer to it',
    );
  // A field without `let` is output, even if another branch has a `let` of that name.
  const isFresh = !isCompute && !target.append;
  if (last && target.hidden) context.hidden.add(last);
  else if (last && isFresh) context.hidden.delete(last);
  const hiddenAt = variables.map((variable) => context.hidden.has(variable)).lastIndexOf(true);
  // Adding to a hidden list or object starts from what its variable holds.
  if (hiddenAt >= 0 && (target.append || hiddenAt < path.length - 1))
    context.certainty.use(variables[hiddenAt]);
  checkUnique(
    context,
    target,
    variables,
    use,
    isCompute && !target.hidden && last !== undefined && context.hidden.has(last),
    declared,
  );
  return {
    kind: 'key',
    path,
    variables,
    append: target.append,
    repeats: target.repeats ?? 'last',
    ...(hiddenAt >= 0 && { hiddenAt }),
  };
}

/**
 * In an item of a list, `total = total - d` looks like an update of the `let` outside, but makes a
 * key of the item.
 */
export function warnOfNewName(
  context: Context,
  target: Target,
  value: Term,
  { scope, inLoop }: Place,
): void {
  if (!inLoop || target.kind !== 'key' || target.append || target.path.length > 1) return;
  const [key] = target.path;
  const name = key.kind === 'literal' ? String(key.value) : '';
  const outer = scope
    .outwards()
    .map(({ names }) => names.get(name))
    .find((variable) => variable !== undefined);
  if (!outer || scope.names.has(name) || !context.hidden.has(outer)) return;
  // `total = total` only outputs it, and a `let` says that a new name is meant.
  if (target.hidden || (value.kind === 'variable' && value.variable === outer)) return;
  context.findings.warn(
    'new-name',
    target.span,
    `this makes a new ${quote(name)} in this object, and the \`let\` outside keeps its value`,
    {
      hint:
        `to update it, use \`repeat\` and add each item with \`list[] = ...\`; ` +
        `otherwise choose another name`,
    },
  );
}

/** Works out where a value goes. Its name is not in scope until `declare`. */
export function planSlot(
  context: Context,
  target: Target,
  use: Use,
  isCompute: boolean,
  place: Place,
  declared: Declared,
): Slot {
  if (target.kind === 'key') return planKey(context, target, use, isCompute, place, declared);
  return {
    kind: target.kind,
    variable: (target.kind !== 'none' && place.receiver) || newVariable(''),
  };
}

/** A name that is given a new value loses the fields of its old one. */
export function forgetMembers(context: Context, slot: Slot, place: Place, span: Span): void {
  const forget = ({ members }: Variable): void => {
    context.countTerms(members.variables.size >> 2, span);
    for (const member of members.variables.values()) {
      context.certainty.unset(member, place.inLoop);
      forget(member);
    }
  };
  const variable = slot.kind === 'key' ? variableOf(slot) : undefined;
  if (variable) forget(variable);
}

export function declare(
  context: Context,
  slot: Slot,
  type: () => ValueType,
  place: Place,
  span: Span,
): void {
  const { certainty, typing } = context;
  const variable = variableOf(slot);
  context.countField(span);
  if (slot.kind === 'key') {
    if (slot.variables.length) place.scope.names.set(slot.variables[0].name, slot.variables[0]);
    else place.scope.computedKeys.push(slot.path[0]);
    for (const [index, holder] of slot.variables.filter((other) => other !== variable).entries()) {
      // The objects on the way to a `let` are not made.
      if (index < (slot.hiddenAt ?? 0)) certainty.perhaps(() => certainty.set(holder));
      else certainty.set(holder);
      typing.flow(holder, () => ofKind(OBJECT));
    }
  }
  if (!variable) return;
  certainty.set(variable);
  typing.flow(variable, slot.kind === 'key' && slot.append ? () => lists(type()) : type);
}

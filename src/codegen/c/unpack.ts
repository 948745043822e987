import type { Span } from '../../ast/diagnostic';
import {
  blocksOf,
  constantOf,
  isHidden,
  termsOf,
  variableOf,
  type Action,
  type ActionOf,
  type GroupPlan,
  type Plan,
  type Term,
} from '../../check/plan';
import { Refusal } from '../../encode/plan/write-plan';
import { Routine } from './formulas';
import type { Failure, Header } from './header';
import type { Member } from './shapes';
import { flagOf, slotIn, type Slot } from './packing';
import { comment } from './text';
import { readScalar, store } from './unpack-fields';
import { allOf, bare, constantValue, type Value } from './values';

// `unpack` follows the decoder's plan, and not the write plan, so that it takes every payload that
// the library does.

/** What the statements being read are inside of. */
interface Scope {
  /** The struct or list that they fill. It has no member if the write plan never comes here. */
  readonly holder?: Slot;
  /** In a list or a `conditional` that is a type, where the value goes. */
  readonly self?: () => Slot | undefined;
  /** Not every payload that fills `holder` has them. */
  readonly isConditional: boolean;
  /** The C that a `stop` runs. */
  readonly stop: readonly string[];
}

export class Unpacking extends Routine {
  /** In a block of an `either` that is not the last, where a failure goes on. */
  private retry?: { readonly label: string; isUsed: boolean };
  port?: Value;
  usesPort = false;

  protected builtin({ name }: Term & { kind: 'builtin' }): Value | undefined {
    if (name === 'port' && this.port) return this.port;
    this.usesPort ||= name === 'port';
    const codes: Partial<Record<string, string>> = {
      port: 'port',
      offset: '(at >> 3)',
      remaining: '((end - at) >> 3)',
      length: 'length',
    };
    return codes[name]
      ? { kind: 'number', code: `((int32_t)${codes[name]})`, type: 'int32_t' }
      : undefined;
  }

  protected override failing(failure: Failure): string {
    if (!this.retry || failure === 'ROOM') return super.failing(failure);
    this.retry.isUsed = true;
    return `goto ${this.retry.label};`;
  }

  /** Fails unless so many bits are left. */
  need(bits: string | number): void {
    if (bits !== 0 && bits !== '0') this.failIf(`end - at < ${bits}`, 'SHORT');
  }

  either(
    { bodies }: ActionOf<'either'>,
    type: string,
    read: (block: readonly Action[]) => void,
  ): void {
    const { lines, retry } = this;
    const done = this.fresh('done');
    this.block('', () => {
      const saved = this.declare(type, 'before', '*values');
      const start = this.declare('uint32_t', 'start', 'at');
      const limit = this.declare('uint32_t', 'limit', 'end');
      for (const block of bodies.slice(0, -1)) {
        const own = { label: this.fresh('next'), isUsed: false };
        this.retry = own;
        this.block('', () => read(block));
        lines.add(
          `goto ${done};`,
          ...(own.isUsed ? [`${own.label}:`] : []),
          `*values = ${saved};`,
          `at = ${start};`,
          `end = ${limit};`,
        );
      }
      this.retry = retry;
      this.block('', () => read(bodies[bodies.length - 1]));
    });
    lines.add(`${done}:;`);
  }
}

function nextItem(
  unpacking: Unpacking,
  list: Slot | undefined,
  counter?: string,
): Slot | undefined {
  const shape = list?.member.shape;
  if (!list || shape?.kind !== 'list') return undefined;
  const count = counter ?? `${list.code}_count`;
  unpacking.failIf(`${count} >= ${shape.count ?? unpacking.header.capacity('MAX_ITEMS')}`, 'ROOM');
  const index = unpacking.declare('size_t', 'index', `${count}++`);
  unpacking.lines.add(`(void)${index};`);
  return { member: shape.item, code: `${list.code}[${index}]` };
}

/** The member that a statement fills, with its `has_` flag set. */
function targetOf(
  unpacking: Unpacking,
  { slot, span }: ActionOf<'field' | 'compute'>,
  scope: Scope,
): Slot | undefined {
  if (isHidden(slot)) return undefined;
  if (slot.kind !== 'key' || scope.holder?.member.shape?.kind === 'list') return scope.self?.();
  let target = scope.holder;
  for (const key of slot.path) {
    if (key.kind !== 'literal') throw new Refusal(span, 'a computed key');
    const shape = target?.member.shape;
    const member: Member | undefined =
      shape?.kind === 'object' ? shape.members.get(String(key.value)) : undefined;
    target = target && member?.shape && slotIn(target, member);
  }
  if (!target || slot.append) return nextItem(unpacking, target);
  target.member.hasFlag ||= scope.isConditional;
  if (target.member.hasFlag) unpacking.lines.add(`${flagOf(target)} = true;`);
  return target;
}

function readGroup(
  unpacking: Unpacking,
  { shape, body }: GroupPlan,
  target: Slot | undefined,
  scope: Scope,
  span: Span,
): void {
  if (shape === 'choice') return readBlock(unpacking, body, { ...scope, self: () => target });
  // A command that comes again replaces its object, as it does in the decoder.
  if (target && shape === 'object' && scope.isConditional)
    unpacking.lines.add(
      `${unpacking.header.helper('clear')}(&${target.code}, sizeof ${target.code});`,
    );
  const list = target?.member.shape?.kind === 'list' ? target.member.shape : undefined;
  if (target && list && list.count === undefined && !target.member.name)
    throw new Refusal(span, 'a list of any length directly inside a list; put it in an object');
  const counter = list?.count === undefined ? undefined : unpacking.declare('size_t', 'count', '0');
  if (target && list && !counter) unpacking.lines.add(`${target.code}_count = 0;`);
  const self = (): Slot | undefined => nextItem(unpacking, target, counter);
  readBlock(unpacking, body, { ...scope, holder: target, self, isConditional: false });
}

/**
 * A computed value that C cannot work out is an error only if it has a member, or a formula uses
 * it.
 */
function readComputed(unpacking: Unpacking, action: ActionOf<'compute'>, scope: Scope): void {
  const variable = variableOf(action.slot);
  const target = targetOf(unpacking, action, scope);
  let value: Value;
  try {
    value = unpacking.value(action.value);
  } catch (error) {
    if (target || !(error instanceof Refusal)) throw error;
    return;
  }
  if (variable?.referenced) unpacking.bind(variable, value);
  if (target) store(unpacking, target, value, action.span);
}

function readLoop(
  unpacking: Unpacking,
  { bound, body, span }: ActionOf<'loop'>,
  scope: Scope,
): void {
  if (bound.kind === 'eof' && bound.dropCut) throw new Refusal(span, '`until cut`');
  const turn = unpacking.fresh('turn');
  const count =
    bound.kind === 'count'
      ? unpacking.declare('uint32_t', 'count', unpacking.size(bound.count))
      : undefined;
  const heads = {
    count: `for (uint32_t ${turn} = 0; ${turn} < ${count}; ${turn}++)`,
    eof: 'while (at < end)',
    until: 'for (;;)',
  };
  unpacking.block(heads[bound.kind], () => {
    readBlock(unpacking, body, { ...scope, isConditional: true, stop: ['break;'] });
    if (bound.kind === 'until')
      unpacking.lines.add(`if (${bare(unpacking.condition(bound.condition))}) break;`);
  });
}

function readWithin(unpacking: Unpacking, { size, body }: ActionOf<'within'>, scope: Scope): void {
  const bits = unpacking.declare('uint32_t', 'bits', `(uint32_t)${unpacking.size(size)} * 8`);
  unpacking.need(bits);
  const outer = unpacking.declare('uint32_t', 'outer_end', 'end');
  const closing = ['at = end;', `end = ${outer};`];
  unpacking.lines.add(`end = at + ${bits};`);
  readBlock(unpacking, body, { ...scope, stop: [...closing, ...scope.stop] });
  unpacking.lines.add(...closing);
}

function readPadding(
  unpacking: Unpacking,
  { size, unit, zeros, order }: ActionOf<'padding'>,
): void {
  const count = unit === 'bits' ? unpacking.size(size) : `(uint32_t)${unpacking.size(size)} * 8`;
  if (unit === 'align' && !constantOf(size))
    throw new Refusal(size.span, 'an `align` by a formula');
  const bits = unpacking.declare(
    'uint32_t',
    'gap',
    unit === 'align' ? `(${count} - at % (${count})) % (${count})` : count,
  );
  unpacking.need(bits);
  if (!zeros) return unpacking.lines.add(`at += ${bits};`);
  unpacking.block(`for (; ${bits}; ${bits}--)`, () =>
    unpacking.failIf(`${unpacking.header.helper('get')}(in, at++, 0, 1, ${order})`, 'RANGE'),
  );
}

function readBranching(
  unpacking: Unpacking,
  action: ActionOf<'if' | 'switch'>,
  scope: Scope,
): void {
  const blocks = blocksOf(action);
  if (action.kind === 'if' && blocks.every((block) => block.every(({ kind }) => kind === 'warn')))
    return;
  const [first] = termsOf(action);
  const [only, other] =
    action.kind === 'switch' && !action.otherwise
      ? action.cases.flatMap(({ labels }) => labels)
      : [];
  if (
    first.kind === 'builtin' &&
    first.name === 'port' &&
    only &&
    !other &&
    only.last === undefined &&
    !unpacking.usesPort &&
    !scope.isConditional
  ) {
    unpacking.header.define(['downlink port'], Number(only.first));
    unpacking.port = constantValue(Number(only.first));
    return readBlock(unpacking, blocks[0], scope);
  }
  const key =
    action.kind === 'switch' ? unpacking.held('key', unpacking.value(action.key)) : undefined;
  const tests =
    action.kind === 'if'
      ? action.branches.map(({ condition }) => unpacking.condition(condition))
      : action.cases.map(({ labels }) => unpacking.matching(key as Value, labels));
  const reading = (block: readonly Action[] | undefined) => (): void =>
    block
      ? readBlock(unpacking, block, { ...scope, isConditional: true })
      : unpacking.fail('COMMAND');
  const otherwise = action.otherwise?.length === 0 ? [] : [{ write: reading(action.otherwise) }];
  unpacking.branches([
    ...tests.map((test, index) => ({ test, write: reading(blocks[index]) })),
    ...otherwise,
  ]);
}

function readAction(unpacking: Unpacking, action: Action, scope: Scope): void {
  const { header, lines } = unpacking;
  switch (action.kind) {
    case 'field': {
      const { shape, steps } = action.reading;
      const target = targetOf(unpacking, action, scope);
      if (shape.kind === 'group' && !steps.length)
        return readGroup(unpacking, shape, target, scope, action.span);
      return readScalar(unpacking, action, target);
    }
    case 'compute':
      return readComputed(unpacking, action, scope);
    case 'padding':
      return readPadding(unpacking, action);
    case 'literal': {
      const tests = action.bytes.map(
        (byte, index) =>
          `(${header.helper('get')}(in, at + ${8 * index}, 0, 8, ${action.order}) == ${byte})`,
      );
      unpacking.need(8 * tests.length);
      unpacking.failIf(`!${allOf(tests)}`, 'RANGE');
      return lines.add(`at += ${8 * tests.length};`);
    }
    case 'if':
    case 'switch':
      return readBranching(unpacking, action, scope);
    case 'either':
      return unpacking.either(action, `${header.name}_downlink`, (block) =>
        readBlock(unpacking, block, { ...scope, isConditional: true }),
      );
    case 'loop':
      return readLoop(unpacking, action, scope);
    case 'within':
      return readWithin(unpacking, action, scope);
    case 'fail':
      return unpacking.fail('RANGE');
    case 'stop':
      return lines.add(...scope.stop);
    case 'warn':
  }
}

function readBlock(unpacking: Unpacking, block: readonly Action[], scope: Scope): void {
  for (const action of block) readAction(unpacking, action, scope);
}

const FINISH = 'return (int)((at + 7) / 8);';

/** The lines of `NAME_unpack`. */
export function unpackFunction(header: Header, plan: Plan, root: Slot): string[] {
  const unpacking = new Unpacking(header, plan);
  const { lines } = unpacking;
  const { name } = header;
  const span = { start: 0, end: 0 };
  // The first line is known only afterwards, since it may need the port.
  lines.block('', () => {
    lines.add('uint32_t at = 0;', 'uint32_t end = (uint32_t)length * 8;');
    lines.add(`${header.helper('clear')}(values, sizeof *values);`, '(void)in;', '(void)end;');
    unpacking.failIf('length > 32767', 'ROOM');
    readGroup(
      unpacking,
      plan.root.shape as GroupPlan,
      root,
      { isConditional: false, stop: [FINISH] },
      span,
    );
    lines.add(FINISH);
  });
  const port = unpacking.usesPort ? ', uint8_t port' : '';
  return [
    comment(
      'Returns how many bytes it read, or a negative error. After an error, do not use the values.',
    ),
    `static inline int ${name}_unpack(${name}_downlink *values, const uint8_t *in, size_t length${port}) {`,
    ...lines.all.slice(1),
  ];
}

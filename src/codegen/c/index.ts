import type { Direction } from '../../ast/format';
import type { Plans } from '../../check';
import type { Plan } from '../../check/plan';
import { writePlanOf } from '../../encode/plan';
import { Refusal } from '../../encode/plan/write-plan';
import { Header } from './header';
import { Struct } from './members';
import { packFunction } from './pack';
import { slotIn, type Slot } from './packing';
import type { Member, Shape } from './shapes';
import { isReserved, Lines } from './text';
import { unpackFunction } from './unpack';

export { Refusal };

export interface HeaderOptions {
  readonly name: string;
  readonly direction?: Direction;
  /** The lines of its first comment. */
  readonly title: readonly string[];
}

export interface CHeader {
  readonly text: string;
  /** The members of each struct. */
  readonly structs: Partial<Record<Direction, Member>>;
  readonly header: Header;
}

const WHOLE_FORMAT = { start: 0, end: 0 };

export function isHeaderName(name: unknown): name is string {
  return typeof name === 'string' && /^[a-z][a-z\d]*(_[a-z\d]+)*$/i.test(name) && !isReserved(name);
}

/** A result that is a list is the member `items` of the struct. */
function rootOf(struct: Struct): { outer: Member; root: Slot } {
  const { root } = struct;
  if (root.shape?.kind === 'object') return { outer: root, root: { member: root, code: 'values' } };
  const items: Member = { ...root, name: 'items' };
  const outer: Member = {
    ...root,
    shape: { kind: 'object', members: new Map([['items', items]]), taken: new Set() },
  };
  return { outer, root: slotIn({ member: outer, code: 'values' }, items) };
}

function partsOf(
  header: Header,
  plan: Plan,
  direction: Direction,
): { outer: Member; code: string[] } {
  const writePlan = writePlanOf(plan, true);
  if (writePlan instanceof Refusal)
    throw new Refusal(writePlan.span, `a layout that needs the solver: ${writePlan.message}`);
  if (plan.frame) throw new Refusal(WHOLE_FORMAT, 'a `frame`');
  const struct = new Struct(writePlan.steps, direction === 'downlink');
  if (!struct.root.shape || !['object', 'list'].includes(struct.root.shape.kind))
    throw new Refusal(WHOLE_FORMAT, 'a result that is a single value');
  const { outer, root } = rootOf(struct);
  if (plan.defaultPort !== undefined) header.define([`${direction} port`], plan.defaultPort);
  const code =
    direction === 'uplink'
      ? packFunction(header, plan, writePlan, struct, root)
      : unpackFunction(header, plan, root);
  return { outer, code };
}

/**
 * A C header that packs the format's uplinks and unpacks its downlinks. Throws a `Refusal` that
 * names what C does not cover.
 */
export function cHeaderOf(plans: Plans, { name, direction, title }: HeaderOptions): CHeader {
  const header = new Header(name);
  const directions = direction
    ? [direction]
    : (['uplink', 'downlink'] as const).filter((way) => plans[way]);
  const structs: CHeader['structs'] = {};
  const declarations: string[][] = [];
  const functions: string[][] = [];
  for (const way of directions) {
    // A format with one layout uses it whichever way the message goes.
    const { outer, code } = partsOf(
      header,
      (plans[way] ?? plans.uplink ?? plans.downlink) as Plan,
      way,
    );
    const lines = new Lines();
    lines.block(
      'typedef struct',
      () => header.declareMembers(lines, outer.shape as Shape & { kind: 'object' }),
      `} ${name}_${way};`,
    );
    structs[way] = outer;
    declarations.push(lines.all);
    functions.push(code);
  }
  return { text: header.text(title, declarations, functions), structs, header };
}

import type { Span } from '../../ast/diagnostic';
import { FLIPPED } from '../../check/order';
import type { Plan, Term } from '../../check/plan';
import type { WritePlan } from '../../encode/plan';
import type { HeldOrigin, Holder, Origin, Region, Word } from '../../encode/plan/write-plan';
import { segmentsOf } from '../../engine/segments';
import { bitInByte, bitWeight } from '../../runtime/shared/bits';
import { Routine } from './formulas';
import type { Header } from './header';
import type { Struct } from './members';
import type { Member } from './shapes';
import { hex } from './text';
import { bare, type Value } from './values';

/** A member, and the C that names it. */
export interface Slot {
  readonly member: Member;
  readonly code: string;
}

/**
 * What stands before a member's name in `slot.code`, and so before those of the flags beside it.
 */
export const flagOf = ({ member, code }: Slot): string =>
  `${code.slice(0, -member.name.length)}has_${member.name}`;

export function slotIn(parent: Slot, member: Member): Slot {
  member.isUsed = true;
  return {
    member,
    code: parent.code === 'values' ? `values->${member.name}` : `${parent.code}.${member.name}`,
  };
}

export function lengthOf({ member: { shape }, code }: Slot): string {
  return shape?.kind === 'list' && shape.count !== undefined
    ? String(shape.count)
    : `${code}_count`;
}

const HALF = 32;

/** What is shared while `pack` is written. */
export class Packing extends Routine {
  /** For a layout with fixed places: the bit being written, and the parts of each byte so far. */
  bit = 0;
  readonly parts?: string[][];
  readonly holders = new Map<Holder, Slot>();
  readonly helds = new Map<HeldOrigin, Slot>();
  /** The locals that hold the next index of each list, by its C. */
  readonly cursors = new Map<string, string>();
  readonly words = new Map<Word, { readonly bits: string; readonly start: string }>();
  readonly starts = new Map<Region, string>();
  port?: Value;

  constructor(
    header: Header,
    plan: Plan,
    { places }: WritePlan,
    readonly struct: Struct,
    readonly root: Slot,
  ) {
    super(header, plan);
    if (places) this.parts = Array.from({ length: places.bytes }, () => []);
  }

  protected builtin({ name }: Term & { kind: 'builtin' }): Value | undefined {
    if (name === 'offset' && !this.parts)
      return { kind: 'number', code: '((int32_t)(w.at >> 3))', type: 'int32_t' };
    return name === 'port' ? this.port : undefined;
  }

  /** The member under a key, which for a list is the whole list. */
  slotOfKey(holder: Holder, key: string, span: Span): Slot {
    const [, ...chain] = this.struct.chainTo(holder, key, span);
    return chain.reduce(slotIn, this.holders.get(holder) as Slot);
  }

  /** The member that a step takes. An item of a list is then used up. */
  take(origin: Origin, span: Span): Slot {
    if (origin.kind === 'root') return this.root;
    if (origin.kind === 'held') return this.helds.get(origin) as Slot;
    const slot = this.slotOfKey(origin.holder, origin.key, span);
    if (origin.kind === 'key') return slot;
    const cursor = this.cursors.get(slot.code) as string;
    this.failIf(`${cursor} >= ${lengthOf(slot)}`, 'RANGE');
    const index = this.declare('size_t', 'index', `${cursor}++`);
    this.lines.add(`(void)${index};`);
    return { member: this.struct.memberOf(origin, span), code: `${slot.code}[${index}]` };
  }

  private placeFixed(parts: string[][], bits: string, width: number, order: number): void {
    const constant = /^0x[\da-f]+u$/.test(bits) ? parseInt(bits, 16) : undefined;
    const segments =
      order & FLIPPED
        ? Array.from({ length: width }, (_, index) => ({
            byte: (this.bit + index) >> 3,
            shift: bitInByte(this.bit + index, order),
            length: 1,
            weight: bitWeight(index, width, order),
          }))
        : segmentsOf(this.bit, width, order);
    for (const { byte, shift, length, weight } of segments) {
      const mask = 2 ** length - 1;
      const moved = weight ? `(${bits} >> ${weight})` : bits;
      const masked = length + shift < 8 ? `(${moved} & ${hex(mask)})` : moved;
      if (constant === undefined) parts[byte].push(shift ? `(${masked} << ${shift})` : masked);
      else if ((constant >>> weight) & mask && weight < HALF)
        parts[byte].push(hex(((constant >>> weight) & mask) << shift));
    }
    this.bit += width;
  }

  /** `bits` is an unsigned local or constant, of 64 bits if `width` is over 32. */
  put(bits: string, width: number, order: number): void {
    if (this.parts) return this.placeFixed(this.parts, bits, width, order);
    const put = this.header.helper('put');
    if (width > HALF)
      this.lines.add(
        `${put}_part(&w, w.at, (uint32_t)((uint64_t)${bits} >> 32), 32, ${width}, ${order});`,
      );
    this.lines.add(
      `${put}(&w, ${width > HALF ? `(uint32_t)${bits}` : bare(bits)}, ${width}, ${order});`,
    );
  }

  /** Writes zeros while the condition holds. */
  fillWhile(test: string): void {
    this.lines.add(`while (${test} && !w.is_full) ${this.header.helper('put')}(&w, 0, 1, 0);`);
  }
}

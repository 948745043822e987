import type { Span } from '../../ast/diagnostic';
import { quote } from '../../ast/wording';
import { constantOf, mayBeOmitted } from '../../check/plan';
import { rangeOf } from '../../encode/plan/conversions';
import { blocksIn } from '../../encode/plan/walk';
import {
  Refusal,
  type Holder,
  type Origin,
  type Step,
  type StepOf,
  type Steps,
} from '../../encode/plan/write-plan';
import { constantAssertOf } from '../../encode/values/steps';
import {
  merged,
  shapeOfConversion,
  shapeOfField,
  shapeOfValues,
  type Member,
  type Shape,
} from './shapes';
import { memberName } from './text';

// The struct of one direction, worked out from its write plan.

const SUFFIXES = ['', '_count', '_length', '_is_null'];

const newMember = (path: readonly string[], name: string): Member => ({
  path,
  name,
  hasFlag: false,
  isNullable: false,
  isUsed: false,
});

export class Struct {
  readonly root = newMember([], '');
  private readonly holders = new Map<Holder, Member>();

  /** `keepsAll` also makes members for the values that only reading gives. */
  constructor(
    steps: Steps,
    private readonly keepsAll: boolean,
  ) {
    this.survey(steps);
  }

  private give(member: Member, shape: Shape, span: Span): Shape {
    const both = member.shape ? merged(member.shape, shape) : shape;
    if (!both)
      throw new Refusal(
        span,
        `${quote(member.path.join('.'))}, which is of different kinds in different branches`,
      );
    return (member.shape = both);
  }

  child(parent: Member, key: string, span: Span): Member {
    const { members, taken } = this.give(
      parent,
      { kind: 'object', members: new Map(), taken: new Set() },
      span,
    ) as Shape & { kind: 'object' };
    const known = members.get(key);
    if (known) return known;
    const base = memberName(key);
    const namesFor = (name: string): string[] => [
      `has_${name}`,
      ...SUFFIXES.map((suffix) => name + suffix),
    ];
    let name = base;
    for (let count = 2; namesFor(name).some((other) => taken.has(other)); count++)
      name = `${base.replace(/_$/, '')}_${count}`;
    for (const other of namesFor(name)) taken.add(other);
    const member = newMember([...parent.path, key], name);
    members.set(key, member);
    return member;
  }

  private listIn(member: Member, span: Span): Shape & { kind: 'list' } {
    return this.give(member, { kind: 'list', item: newMember(member.path, '') }, span) as Shape & {
      kind: 'list';
    };
  }

  /** The members from the holder down to one of its keys. */
  chainTo(holder: Holder, key: string, span: Span): Member[] {
    const chain = [this.holders.get(holder) as Member];
    for (const name of holder.keys.get(key) ?? [])
      chain.push(this.child(chain[chain.length - 1], name, span));
    return chain;
  }

  memberOf(origin: Origin, span: Span): Member {
    if (origin.kind === 'root') return this.root;
    if (origin.kind === 'held') return this.memberOf(origin.source, span);
    const member = this.chainTo(origin.holder, origin.key, span).at(-1) as Member;
    return origin.kind === 'item' ? this.listIn(member, span).item : member;
  }

  private note(
    origin: Origin,
    shape: Shape,
    span: Span,
    unit?: string,
    description?: string,
  ): Member {
    const member = this.memberOf(origin, span);
    this.give(member, shape, span);
    member.unit ??= unit;
    member.description ??= description;
    return member;
  }

  private surveyField(step: StepOf<'field'>): void {
    const { origin, reading, span, description } = step;
    if (!origin || (constantAssertOf(reading) && !this.keepsAll)) return;
    const member = this.note(origin, shapeOfField(step), span, reading.unit, description);
    member.hasFlag ||= mayBeOmitted(reading);
    member.isNullable ||= reading.steps.some((test) => test.kind === 'missing' && !test.omit);
    const isItem = (from: Origin): boolean =>
      from.kind === 'held' ? isItem(from.source) : from.kind === 'item';
    const needsNeighbour =
      member.hasFlag ||
      member.isNullable ||
      (member.shape?.kind === 'text' && !member.shape.isString && member.shape.size === undefined);
    if (needsNeighbour && isItem(origin))
      throw new Refusal(
        span,
        'an item of a list that can be null, or is bytes of any length; ' +
          'make it an object with one field',
      );
  }

  private surveyStep(step: Step): void {
    const { span } = step;
    if (step.kind === 'field') return this.surveyField(step);
    if (step.kind === 'label') this.note(step.origin, shapeOfValues([step.value]), span);
    if (step.kind === 'part') {
      const width = step.pieces.reduce((sum, piece) => sum + piece.width, 0);
      const { least, most } = rangeOf(
        width,
        step.conversion.kind === 'linear' && step.conversion.isSigned,
      );
      this.note(
        step.origin,
        shapeOfConversion(step.conversion, BigInt(least), BigInt(most)),
        span,
        step.unit,
        step.description,
      );
    }
    if (step.kind === 'enter') {
      const member = this.memberOf(step.origin, span);
      this.holders.set(step.holder, member);
      member.description ??= step.description;
      if (step.holder.kind === 'list') this.listIn(member, span);
      else this.give(member, { kind: 'object', members: new Map(), taken: new Set() }, span);
    }
  }

  private survey(steps: Steps): void {
    for (const [index, step] of steps.entries()) {
      const member = step.kind === 'enter' ? this.memberOf(step.origin, step.span) : undefined;
      const isNew = !member?.shape;
      this.surveyStep(step);
      blocksIn(step).forEach((block) => this.survey(block));
      if (member?.shape?.kind !== 'list') continue;
      // A list has a fixed length only if it has the same one wherever it is written.
      const next = steps[index + 1];
      const count =
        next?.kind === 'count' && next.size.kind === 'formula'
          ? constantOf(next.size.term)
          : undefined;
      member.shape.count = isNew || member.shape.count === count ? count || undefined : undefined;
    }
  }
}

import type { Primitive } from '../../program/code';
import { HELPERS, type HelperId } from './helpers';
import { numbersOf, type Member, type Shape } from './shapes';
import { comment, integer, integerType, Lines, macroName } from './text';

export type Failure = 'RANGE' | 'ROOM' | 'COMMAND' | 'SHORT' | 'CHECKSUM';

const FAILURES: Readonly<Record<Failure, { readonly code: number; readonly meaning: string }>> = {
  RANGE: { code: -1, meaning: 'A value does not fit its field, or fails an assert' },
  ROOM: {
    code: -2,
    meaning: 'The buffer is too small, or the struct for a list or text that is unpacked',
  },
  COMMAND: { code: -3, meaning: 'No branch is chosen, or several are, or a tag is unknown' },
  SHORT: { code: -4, meaning: 'The payload ends too soon' },
  CHECKSUM: { code: -5, meaning: 'A checksum does not match' },
};

const CAPACITIES = {
  MAX_ITEMS: { size: 16, meaning: 'The room in each list whose length varies' },
  MAX_BYTES: { size: 32, meaning: 'The room in each text or run of bytes whose length varies' },
} as const;

/** What the functions of one header share: names, constants and helpers. */
export class Header {
  private readonly macros = new Map<string, string>();
  /** For each constant whose own name was taken, that name. */
  private readonly renamed = new Map<string, string>();
  private readonly constants = new Map<Member, Map<Primitive, string>>();
  private readonly capacities = new Set<keyof typeof CAPACITIES>();
  private readonly helpers = new Set<HelperId>();

  constructor(readonly name: string) {}

  macro(name: string): string {
    return `${this.name.toUpperCase()}_${name}`;
  }

  failure(failure: Failure): string {
    return this.macro(`ERROR_${failure}`);
  }

  capacity(name: keyof typeof CAPACITIES): string {
    this.capacities.add(name);
    return this.macro(name);
  }

  /** The name of a helper function, which the header then holds. */
  helper(id: HelperId): string {
    for (const other of HELPERS[id].needs ?? []) this.helper(other);
    this.helpers.add(id);
    return `${this.name}_${id}`;
  }

  /** Defines a constant, under another name if this one has another value already. */
  define(words: readonly string[], value: number): string {
    const base = this.macro(macroName(words));
    const isOurs = (name: string): boolean =>
      [
        ...Object.keys(FAILURES).map((failure) => `ERROR_${failure}`),
        ...Object.keys(CAPACITIES),
        'H',
      ].some((own) => this.macro(own) === name);
    let name = base;
    for (
      let count = 2;
      isOurs(name) || (this.macros.get(name) ?? integer(value)) !== integer(value);
      count++
    )
      name = `${base}_${count}`;
    this.macros.set(name, integer(value));
    if (name !== base) this.renamed.set(name, base);
    return name;
  }

  /** The constant for each named value of a member. */
  constantsOf(member: Member): ReadonlyMap<Primitive, string> {
    const { shape, path } = member;
    let constants = this.constants.get(member);
    if (!constants) {
      const numbers =
        shape?.kind === 'enum' ? numbersOf(shape) : shape?.kind === 'integer' && shape.codes;
      const wordsFor = (value: Primitive, number: number): string[] => [
        ...path,
        /[a-z\d]/i.test(String(value)) ? String(value) : String(number),
      ];
      constants = new Map(
        [...(numbers || [])].map(([value, number]) => [
          value,
          this.define(wordsFor(value, number), number),
        ]),
      );
      this.constants.set(member, constants);
    }
    return constants;
  }

  /** How many bytes a text has room for. */
  roomOf({ size }: Shape & { kind: 'text' }): string {
    return size === undefined ? this.capacity('MAX_BYTES') : String(size);
  }

  private typeOf(shape: Shape): string {
    if (shape.kind === 'integer') return integerType(shape.least, shape.most).name;
    if (shape.kind === 'enum')
      return integerType(0n, BigInt(Math.max(...numbersOf(shape).values()))).name;
    if (shape.kind === 'text') return shape.isString ? 'char' : 'uint8_t';
    return shape.kind === 'real' ? shape.type : 'bool';
  }

  private remarkOn(member: Member): string {
    const constants = [...this.constantsOf(member).values()];
    const names = constants.length > 4 ? `${constants[0]} and the like` : constants.join(', ');
    const parts = [member.unit && `In ${member.unit}`, member.description, names].filter(Boolean);
    return parts.length
      ? ` ${comment(parts.map((part) => part?.replace(/\.$/, '')).join('. '))}`
      : '';
  }

  /** `declarator` is the member's name, with the brackets of the lists that it is in. */
  private declare(lines: Lines, member: Member, declarator: string, remark: string): void {
    const { shape } = member;
    if (shape?.kind === 'list') {
      const room = shape.count ?? this.capacity('MAX_ITEMS');
      if (shape.item.shape)
        return this.declare(
          lines,
          shape.item,
          `${declarator}[${room}]`,
          remark || this.remarkOn(shape.item),
        );
    } else if (shape?.kind === 'object') {
      lines.block('struct', () => this.declareMembers(lines, shape), `} ${declarator};${remark}`);
    } else if (shape) {
      const room =
        shape.kind === 'text'
          ? `[${this.roomOf(shape)}${shape.isString || shape.size === 0 ? ' + 1' : ''}]`
          : '';
      lines.add(`${this.typeOf(shape)} ${declarator}${room};${remark}`);
    }
  }

  declareMembers(lines: Lines, { members }: Shape & { kind: 'object' }): void {
    const used = [...members.values()].filter(({ isUsed }) => isUsed);
    if (!used.length) lines.add(`char unused; ${comment('C allows no empty struct')}`);
    for (const member of used) {
      const { name, shape } = member;
      if (member.hasFlag) lines.add(`bool has_${name};`);
      this.declare(lines, member, name, this.remarkOn(member));
      if (member.isNullable) lines.add(`bool ${name}_is_null;`);
      if (shape?.kind === 'list' && shape.count === undefined) lines.add(`size_t ${name}_count;`);
      if (shape?.kind === 'text' && !shape.isString && shape.size === undefined)
        lines.add(`size_t ${name}_length;`);
    }
  }

  private warningOn(name: string): string {
    const taken = this.renamed.get(name);
    return taken ? ` ${comment(`Do not use ${taken} for this: it has another value`)}` : '';
  }

  /** The whole file. `structs` and `functions` are paragraphs of lines. */
  text(
    title: readonly string[],
    structs: readonly string[][],
    functions: readonly string[][],
  ): string {
    const guard = this.macro('H');
    const failures = Object.entries(FAILURES).map(
      ([name, { code, meaning }]) =>
        `#define ${this.macro(`ERROR_${name}`)} (${code}) ${comment(meaning)}`,
    );
    const capacities = [...this.capacities].map((name) => [
      comment(`${CAPACITIES[name].meaning}. Define it first to change it.`),
      `#ifndef ${this.macro(name)}`,
      `#define ${this.macro(name)} ${CAPACITIES[name].size}`,
      '#endif',
    ]);
    const paragraphs = [
      title.map(comment),
      [`#ifndef ${guard}`, `#define ${guard}`],
      ['stdbool', 'stddef', 'stdint'].map((name) => `#include <${name}.h>`),
      failures,
      ...capacities,
      [...this.macros].map(([name, value]) => `#define ${name} ${value}${this.warningOn(name)}`),
      ...structs,
      ...[...this.helpers].map((id) => [HELPERS[id].text.replaceAll('$', `${this.name}_`)]),
      ...functions,
      ['#endif'],
    ];
    return `${paragraphs
      .filter((lines) => lines.length)
      .map((lines) => lines.join('\n'))
      .join('\n\n')}\n`;
  }
}

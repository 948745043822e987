import { cParser } from '../../../grammar/c-declarations';
import { Name, RecordWord } from '../../../grammar/c-tokens';
import type { Finding } from '../../ast/diagnostic';
import { quote } from '../../ast/wording';
import {
  maybeNode,
  maybeToken,
  node,
  nodes,
  spanOf,
  token,
  tokens,
  type CstNode,
  type IToken,
} from '../../syntax/cst';
import { attempt, mapAll, refuse, Unconvertible } from '../conversion';
import { standardType, typeOfWords, type Abi } from './abi';
import { hasPackedKeyword, idlePackedWarning, leadingPackedWarning, packingOf } from './attributes';
import type { Block } from './blocks';
import type { Comments } from './comments';
import { constantValue, type ConstantScope } from './constants';
import { enumOf } from './enums';
import { laidOut } from './layout';
import type { CToken } from './macros';
import { treeOf } from './mistakes';
import type { Definition } from './outline';
import { lastPart, Scope, settled, type RecordEntry, type TypeEntry } from './scope';
import type { CType, Member, Scalar, Struct } from './types';

export interface LayoutRules {
  readonly abi: Abi;
  readonly packsAll: boolean;
  readonly hasShortEnums: boolean;
}

const LARGEST_STRUCT = 2 ** 24;
const NOT_IN_THIS_FILE = 'files named by `#include` are not read: paste the definition in front';
const WORD_VARIES = 'its size differs between 32-bit boards: write `uint16_t`, or add `--abi avr`';

/** The warnings about guessed conditions that the tokens of a node carry. */
function doubtsIn(cst: CstNode): Finding[] {
  return Object.values(cst.children)
    .flat()
    .flatMap((child) => ('image' in child ? ((child as CToken).doubt ?? []) : doubtsIn(child)));
}

/** Reads the definitions of a file in order, and works out the layout of each struct. */
export class Declarations implements ConstantScope {
  readonly scope: Scope;
  readonly intBits: number;
  /** The definitions that are not read yet, with the next one last. */
  private waiting: Definition[] = [];

  constructor(
    readonly rules: LayoutRules,
    private readonly comments: Comments,
    file: Block,
  ) {
    this.scope = new Scope(file);
    this.intBits = 8 * rules.abi.intBytes;
  }

  addAll(definitions: readonly Definition[]): void {
    this.waiting = [...definitions].reverse();
    this.addBefore(Infinity);
  }

  /** A struct's own constants are read between its members, since each may use the other. */
  private addBefore(offset: number): void {
    for (let next = this.waiting.at(-1); next; next = this.waiting.at(-1)) {
      if (next.tokens[0]?.startOffset >= offset) return;
      this.waiting.pop();
      this.add(next);
    }
  }

  private add(definition: Definition): void {
    const { tokens: all } = definition;
    if (all.length === 0) return;
    if (definition.kind === 'constant') {
      const value = attempt(() =>
        constantValue(treeOf(cParser().parseExpression(all), all[0]), this),
      );
      this.scope.constants.define(definition.name, value);
      return;
    }
    const tree = attempt(() => treeOf(cParser().parseDeclaration(all), all[0]));
    if (tree instanceof Unconvertible) this.addUnreadable(all, tree);
    else this.declare(tree);
  }

  valueOf(name: IToken): bigint {
    const value = this.scope.constants.find(name);
    const hint = `files named by \`#include\` are not read: add \`--define ${name.image}=VALUE\``;
    return settled(
      value ?? refuse(spanOf(name), `the value of ${quote(name.image)} is not known`, hint),
    );
  }

  typeOf(specifiers: CstNode): CType {
    return settled(this.specified(specifiers)().type);
  }

  /**
   * A syntax error matters only if one of the names that the definition seems to give is needed.
   */
  private addUnreadable(all: readonly IToken[], type: Unconvertible): void {
    const open = all.findIndex(({ image }) => image === '{');
    const close = all.map(({ image }) => image).lastIndexOf('}');
    const namesIn = (part: readonly IToken[]): IToken[] =>
      part.filter(({ tokenType }) => tokenType === Name);
    const names = [
      ...namesIn(all.slice(0, Math.max(open, 0))).slice(0, 1),
      ...namesIn(all.slice(close + 1)).slice(-1),
    ];
    const word =
      open < 0
        ? undefined
        : all.slice(0, open).find(({ image }) => /^(?:struct|union|class|enum)$/.test(image));
    const isRecord = word?.tokenType === RecordWord;
    const record = isRecord ? this.scope.addRecord(word, names, type) : undefined;
    for (const name of names) this.scope.types.define(name, () => ({ type, record }));
  }

  /** Takes note of the names that a declaration gives, and returns its type. */
  private declare(declaration: CstNode): () => TypeEntry {
    const specifiers = node(declaration, 'specifiers');
    const base = this.specified(specifiers);
    const isTypedef = tokens(specifiers, 'Qualifier').some(({ image }) => image === 'typedef');
    for (const declarator of nodes(declaration, 'declarator')) {
      const name = maybeToken(declarator, 'Name');
      if (!name) continue;
      const record = maybeToken(declarator, 'Star') ? undefined : base().record;
      if (isTypedef || maybeNode(specifiers, 'record')) record?.names.push(name.image);
      if (isTypedef) this.addTypedef(name, base, specifiers, declarator);
    }
    return base;
  }

  private addTypedef(
    name: IToken,
    base: () => TypeEntry,
    specifiers: CstNode,
    declarator: CstNode,
  ): void {
    const resolve = (): TypeEntry => {
      const { type, record } = base();
      const declared = attempt(() => {
        const { alignment } = packingOf([specifiers, declarator], this.rules.abi, this);
        if (alignment) refuse(spanOf(declarator), 'an alignment on a `typedef` is not supported');
        return this.declared(type, declarator);
      });
      return { type: declared, record: maybeToken(declarator, 'Star') ? undefined : record };
    };
    const known = resolve();
    const record = maybeNode(specifiers, 'record');
    const tag = record && maybeToken(record, 'Name');
    const isForward = tag !== undefined && !known.record;
    if (isForward && tag.image === name.image) return;
    this.scope.types.define(name, isForward ? withoutRecursion(resolve, known) : () => known);
    this.warnOfIdlePacked(known.record, specifiers, declarator);
  }

  private warnOfIdlePacked(
    record: RecordEntry | undefined,
    specifiers: CstNode,
    declarator: CstNode,
  ): void {
    if (!record || record.type instanceof Unconvertible || hasPackedKeyword(specifiers)) return;
    const packing = attempt(() => packingOf([specifiers, declarator], this.rules.abi, this));
    if (packing instanceof Unconvertible || !packing.isPacked) return;
    record.type.warnings.push(idlePackedWarning(spanOf(declarator)));
  }

  private specified(specifiers: CstNode): () => TypeEntry {
    const record = maybeNode(specifiers, 'record');
    const enumeration = maybeNode(specifiers, 'enumeration');
    const tagged = record ?? enumeration;
    const name = maybeToken(tagged ?? specifiers, 'Name');
    if (name && !(tagged && maybeToken(tagged, 'OpenBrace'))) return () => this.named(name);
    const entry: TypeEntry = record
      ? this.addRecord(record, hasPackedKeyword(specifiers))
      : {
          type: attempt(() =>
            enumeration ? enumOf(enumeration, this) : this.scalarOf(specifiers),
          ),
        };
    if (name) this.scope.types.define(name, () => entry);
    return () => entry;
  }

  private named(name: IToken): TypeEntry {
    const key = lastPart(name.image);
    // A file may define `uint8_t` itself, for another compiler.
    const standard = standardType(this.rules.abi, key);
    const own =
      standard && key.endsWith('_t') ? undefined : attempt(() => this.scope.types.find(name));
    if (own) return own instanceof Unconvertible ? { type: own } : own();
    const hint = key === 'word' ? WORD_VARIES : NOT_IN_THIS_FILE;
    const unknown = (): never =>
      refuse(spanOf(name), `the type ${quote(name.image)} is not known`, hint);
    return { type: standard ?? attempt(unknown) };
  }

  private scalarOf(specifiers: CstNode): Scalar {
    const words = tokens(specifiers, 'TypeWord').map(({ image }) => image);
    const type = words.length > 0 ? typeOfWords(this.rules.abi, words) : undefined;
    return type ?? refuse(spanOf(specifiers), `the size of ${quote(words.join(' '))} is not known`);
  }

  private addRecord(cst: CstNode, isPacked: boolean): TypeEntry {
    const type = attempt(() => this.structOf(cst, isPacked));
    const record = this.scope.addRecord(token(cst, 'RecordWord'), tokens(cst, 'Name'), type);
    return { type, record };
  }

  private structOf(cst: CstNode, hasKeyword: boolean): Struct {
    const { abi, packsAll } = this.rules;
    const word = token(cst, 'RecordWord');
    const members = attempt(() =>
      mapAll(nodes(cst, 'declaration'), (each) => this.membersOf(each)).flat(),
    );
    if (word.image === 'union') {
      const hint = 'give one struct in it a name and add `--struct NAME`, or write a `conditional`';
      refuse(spanOf(word), 'a union does not say which of its members is sent', hint);
    }
    const colon = maybeToken(cst, 'Colon');
    if (colon)
      refuse(
        spanOf(colon),
        'a struct that inherits is not supported',
        'make the base its first member',
      );
    const all = settled(members);
    if (all.length === 0) refuse(spanOf(word), 'this struct has no members');
    const flexible = all.slice(0, -1).find(({ type }) => isOpenEnded(type));
    if (flexible) refuse(flexible.span, 'an array with no size can only come last');
    const own = packingOf([cst], abi, this);
    const packing = { ...own, isPacked: own.isPacked || hasKeyword || packsAll };
    const closing: CToken = token(cst, 'CloseBrace');
    const limit = closing.packLimit ?? Infinity;
    const layout = laidOut(abi, all, packing, limit);
    if (layout.size > LARGEST_STRUCT)
      refuse(spanOf(word), 'this struct is over the limit of 16 MiB');
    const warnings = [...new Set(doubtsIn(cst))];
    const sizeInGcc = hasKeyword && !packsAll ? laidOut(abi, all, own, limit).size : layout.size;
    if (sizeInGcc !== layout.size) warnings.push(leadingPackedWarning(spanOf(word), sizeInGcc));
    return { kind: 'struct', ...layout, warnings };
  }

  private membersOf(declaration: CstNode): Member[] {
    this.addBefore(spanOf(declaration).start);
    const specifiers = node(declaration, 'specifiers');
    const { type, record } = this.declare(declaration)();
    if (tokens(specifiers, 'Qualifier').some(({ image }) => image === 'typedef')) return [];
    const declarators = nodes(declaration, 'declarator');
    const description = this.comments.describe(spanOf(declaration));
    const isAnonymous = record?.names.length === 0;
    if (record && (declarators.length > 0 || isAnonymous)) record.isPart = true;
    if (declarators.length === 0) {
      if (isAnonymous) return [{ type: settled(type), isPacked: false, span: spanOf(declaration) }];
      if (maybeNode(specifiers, 'record') ?? maybeNode(specifiers, 'enumeration')) return [];
      refuse(spanOf(declaration), 'this member needs a type and a name');
    }
    return mapAll(declarators, (declarator) => {
      const name = maybeToken(declarator, 'Name')?.image;
      const span = spanOf(declarator);
      if (name === '__proto__') refuse(span, 'a field cannot be named `__proto__`');
      const declared = this.declared(type, declarator);
      const packing = packingOf([specifiers, declarator], this.rules.abi, this);
      const bits = this.widthOf(declarator, declared);
      if (bits !== undefined && packing.alignment)
        refuse(span, 'an alignment on a bit field is not supported');
      return { name, type: declared, bits, ...packing, description, span };
    });
  }

  private widthOf(declarator: CstNode, type: CType): number | undefined {
    const width = maybeNode(declarator, 'width');
    if (!width) return undefined;
    if (type.kind !== 'scalar' || type.form === 'float')
      refuse(spanOf(declarator), 'a bit field needs an integer type');
    const bits = Number(constantValue(node(width, 'expression'), this));
    const least = maybeToken(declarator, 'Name') ? 1 : 0;
    if (bits >= least && bits <= 8 * type.size) return bits;
    return refuse(spanOf(declarator), `this bit field must have ${least} to ${8 * type.size} bits`);
  }

  /** The type with the declarator's `*` and `[]`. */
  private declared(base: CType | Unconvertible, declarator: CstNode): CType {
    if (maybeToken(declarator, 'Star')) {
      const hint = 'the data itself must be in the struct, as in `char name[8]`';
      refuse(
        spanOf(declarator),
        'a pointer holds an address, which means nothing in a payload',
        hint,
      );
    }
    return nodes(declarator, 'dimension').reduceRight((item: CType, dimension): CType => {
      const expression = maybeNode(dimension, 'expression');
      const count = expression ? Number(constantValue(expression, this)) : 0;
      if (count < 0) refuse(spanOf(dimension), 'the size of an array cannot be negative');
      if (isOpenEnded(item)) refuse(spanOf(dimension), 'the items of an array need a size');
      return {
        kind: 'array',
        item,
        count: count || undefined,
        size: count * item.size,
        alignment: item.alignment,
      };
    }, settled(base));
  }
}

/** Whether a type ends in `[]`, or in `[0]`, which is gcc's older way to say so. */
function isOpenEnded(type: CType): boolean {
  if (type.kind === 'struct') return isOpenEnded(type.members[type.members.length - 1].type);
  return type.kind === 'array' && type.count === undefined;
}

/** Gives `meanwhile` to a call from inside `resolve`, so that two typedefs of each other end. */
function withoutRecursion(resolve: () => TypeEntry, meanwhile: TypeEntry): () => TypeEntry {
  let isResolving = false;
  return () => {
    if (isResolving) return meanwhile;
    isResolving = true;
    const entry = resolve();
    isResolving = false;
    return entry;
  };
}

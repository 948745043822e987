import type { Span } from '../../ast/diagnostic';
import { quote } from '../../ast/wording';
import { spanOf } from '../../syntax/cst';
import { refuse, Unconvertible } from '../conversion';
import type { Block } from './blocks';
import type { CToken } from './macros';
import type { CType, Struct } from './types';

/** A struct, union or class that the file defines. A refusal is shown only if it is needed. */
export interface RecordEntry {
  /** Its tag, its typedef names and its variables: any of them picks it. */
  readonly names: string[];
  /** What stands before a name to tell it from others, such as `v1::`. */
  readonly prefix: string;
  readonly span: Span;
  readonly isClass: boolean;
  type: Struct | Unconvertible;
  /** Whether another record holds it. */
  isPart: boolean;
}

/** What the name of a type stands for. */
export interface TypeEntry {
  readonly type: CType | Unconvertible;
  readonly record?: RecordEntry;
}

export function settled<Value>(value: Value | Unconvertible): Value {
  if (value instanceof Unconvertible) throw value;
  return value;
}

/** `Name`, for `Outer::Name`. */
export function lastPart(name: string): string {
  return name.replace(/^.*::/, '');
}

/** The names of one kind that a file has defined so far, each in its block. */
export class Names<Meaning> {
  private readonly byName = new Map<string, Map<Block, Meaning>>();

  constructor(private readonly file: Block) {}

  define(name: CToken, meaning: Meaning, block = name.block ?? this.file): void {
    const meanings = this.byName.get(name.image) ?? new Map<Block, Meaning>();
    this.byName.set(name.image, meanings.set(block, meaning));
  }

  /** What the name means where it stands. It is refused if it could mean several things. */
  find(name: CToken): Meaning | undefined {
    const path = name.image.split('::');
    const meanings = this.byName.get(path.pop() as string);
    if (!meanings) return undefined;
    // `::Name` is looked up from the file's top.
    const start = path[0] === '' ? this.file : (name.block ?? this.file);
    for (let block: Block | undefined = start; block; block = block.outer) {
      const home = block.along(path.filter(Boolean));
      if (home && meanings.has(home)) return meanings.get(home);
    }
    // In C a struct hides none of its tags, and in C++ `using` can bring a name in.
    const reachable = [...meanings].filter(([block]) => !block.isLocal);
    const [first, second] = new Set(reachable.map(([, meaning]) => meaning));
    if (second === undefined) return first;
    const hint = 'write its whole name, as in `Outer::Name`';
    return refuse(spanOf(name), `${quote(name.image)} has several definitions`, hint);
  }
}

/** All that a file has defined so far. Tags and typedef names are kept together. */
export class Scope {
  readonly records: RecordEntry[] = [];
  readonly constants: Names<bigint | Unconvertible>;
  /** A function, since `typedef struct Tag Name;` may come before the struct. */
  readonly types: Names<() => TypeEntry>;

  constructor(file: Block) {
    this.constants = new Names(file);
    this.types = new Names(file);
  }

  /** `word` is its `struct`, `union` or `class`. */
  addRecord(word: CToken, names: readonly CToken[], type: RecordEntry['type']): RecordEntry {
    const record = {
      names: names.map(({ image }) => image),
      prefix: word.block?.prefix ?? '',
      span: spanOf(word),
      isClass: word.image === 'class',
      type,
      isPart: false,
    };
    this.records.push(record);
    return record;
  }
}

import * as t from '../../../grammar/c-tokens';
import type { CToken } from './macros';
import { bodyIndex } from './outline';

// Where each token stands among the file's namespaces, structs and functions.

/** Deeper brackets count as the one around them, so that looking up a name stays quick. */
const MOST_LEVELS = 64;

/** A pair of brackets that can hold definitions of its own, or the whole file. */
export class Block {
  /** The namespaces, structs and enums in it that have a name. */
  private readonly inner = new Map<string, Block>();
  private readonly level: number;

  /** `prefix` is what names a definition in it from the file's top, such as `v1::`. */
  constructor(
    readonly outer?: Block,
    readonly prefix = '',
    /** It is in a function, so no other place can name what it defines. */
    readonly isLocal = false,
  ) {
    this.level = outer ? outer.level + 1 : 0;
  }

  /** A namespace that is opened again is the same block. */
  enter(name: string): Block {
    if (this.level >= MOST_LEVELS) return this;
    const block = this.inner.get(name) ?? new Block(this, `${this.prefix}${name}::`, this.isLocal);
    this.inner.set(name, block);
    return block;
  }

  enterUnnamed(isLocal: boolean): Block {
    return this.level >= MOST_LEVELS ? this : new Block(this, this.prefix, this.isLocal || isLocal);
  }

  /** The block that a path such as `v1::Message` leads to from here. */
  along(path: readonly string[]): Block | undefined {
    return path.reduce<Block | undefined>((block, name) => block?.inner.get(name), this);
  }
}

/** The tag of the struct or enum that is defined from `start`, whose `{` is at `body`. */
function tagOf(tokens: readonly CToken[], start: number, body: number): string | undefined {
  let depth = 0;
  for (const { image, tokenType } of tokens.slice(start, body)) {
    if (image === ':') break;
    if (image === '(') depth++;
    if (image === ')') depth--;
    if (tokenType === t.Name && depth === 0) return image;
  }
  return undefined;
}

/** The block of a bracket that belongs to no struct or enum. */
function blockOpenedAt(tokens: readonly CToken[], index: number, outer: Block): Block {
  const before = tokens[index - 1];
  if (tokens[index].image === '(') return outer.enterUnnamed(true);
  // `extern "C" {` and `namespace {` hide nothing.
  if (before?.tokenType === t.Text || before?.image === 'namespace') return outer;
  if (tokens[index - 2]?.image !== 'namespace') return outer.enterUnnamed(true);
  return before.image.split('::').reduce((block, name) => block.enter(name), outer);
}

/** Gives each token its `block`. */
export function inBlocks(tokens: readonly CToken[], file: Block): CToken[] {
  const open = [file];
  /** For the `{` of each struct or enum, where its definition starts. */
  const starts = new Map<number, number>();
  return tokens.map((token, index) => {
    const outer = open[open.length - 1];
    const body = bodyIndex(tokens, index);
    if (body !== undefined) starts.set(body, index);
    const start = starts.get(index);
    if (start !== undefined) {
      const tag = tagOf(tokens, start, index);
      open.push(tag === undefined ? outer.enterUnnamed(false) : outer.enter(tag));
    } else if (token.image === '{' || token.image === '(') {
      open.push(blockOpenedAt(tokens, index, outer));
    } else if ((token.image === '}' || token.image === ')') && open.length > 1) {
      open.pop();
    }
    return { ...token, block: outer };
  });
}

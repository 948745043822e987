import { tokenizeC } from '../../../grammar/c-tokens';
import type { Finding } from '../../ast/diagnostic';
import { spanOf, type IToken } from '../../syntax/cst';
import { refuse } from '../conversion';
import type { Block } from './blocks';

export interface CToken extends IToken {
  /** The N of the `#pragma pack(N)` that holds here. */
  readonly packLimit?: number;
  /** A warning, if the token is here only because a condition of the preprocessor was guessed. */
  readonly doubt?: Finding;
  /** The innermost namespace, struct or function around it. */
  readonly block?: Block;
}

interface Macro {
  readonly parameters?: readonly string[];
  readonly body: readonly CToken[];
}

const MOST_TOKENS = 1_000_000;
const MOST_LEVELS = 64;
const OPENING = /^[({[]$/;
const CLOSING = /^[)}\]]$/;

/** The index of the bracket that closes the one at `start`, or the last index if none does. */
export function closingIndex(tokens: readonly IToken[], start: number): number {
  let depth = 0;
  for (let index = start; index < tokens.length; index++) {
    if (OPENING.test(tokens[index].image)) depth++;
    if (CLOSING.test(tokens[index].image) && --depth === 0) return index;
  }
  return tokens.length - 1;
}

/** The index of the next token that is not inside the bracket at `index`, if that is one. */
export function nextOutside(tokens: readonly IToken[], index: number): number {
  return (OPENING.test(tokens[index].image) ? closingIndex(tokens, index) : index) + 1;
}

function partedByCommas(tokens: readonly CToken[]): CToken[][] {
  const parts: CToken[][] = [[]];
  for (let index = 0; index < tokens.length; index = nextOutside(tokens, index)) {
    if (tokens[index].image === ',') parts.push([]);
    else
      parts[parts.length - 1] = parts[parts.length - 1].concat(
        tokens.slice(index, nextOutside(tokens, index)),
      );
  }
  return parts;
}

/**
 * The `#define`s of a file. `#`, `##` and `...` are not supported, and lead to a syntax error where
 * they matter.
 */
export class Macros {
  private readonly byName = new Map<string, Macro>();
  private tokensMade = 0;

  has(name: string): boolean {
    return this.byName.has(name);
  }

  /** `line` has the tokens after `#define`. */
  define(line: readonly CToken[]): void {
    const [name, next] = line;
    if (!name) return;
    const hasParameters = next?.image === '(' && next.startOffset === spanOf(name).end;
    if (!hasParameters) return void this.byName.set(name.image, { body: line.slice(1) });
    const end = closingIndex(line, 1);
    const parameters = partedByCommas(line.slice(2, end)).map(([first]) => first?.image);
    this.byName.set(name.image, { parameters, body: line.slice(end + 1) });
  }

  defineText(line: string): void {
    this.define(tokenizeC(line).tokens);
  }

  undefine(name: string): void {
    this.byName.delete(name);
  }

  /** What a macro gives stands, for messages, at the place where the macro is used. */
  expanded(tokens: readonly CToken[], outer: readonly string[] = []): CToken[] {
    const result: CToken[] = [];
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index];
      const macro = outer.includes(token.image) ? undefined : this.byName.get(token.image);
      if (!macro || (macro.parameters && tokens[index + 1]?.image !== '(')) {
        result.push(token);
        continue;
      }
      const end = macro.parameters ? closingIndex(tokens, index + 1) : index;
      const values = partedByCommas(tokens.slice(index + 2, end));
      const body = macro.body.flatMap((part) => {
        const value = values[macro.parameters?.indexOf(part.image) ?? -1];
        return value ?? [{ ...part, startOffset: token.startOffset }];
      });
      this.tokensMade += body.length + 1;
      if (this.tokensMade > MOST_TOKENS || outer.length > MOST_LEVELS) {
        refuse(spanOf(token), 'this macro expands to too much');
      }
      for (const part of this.expanded(body, [...outer, token.image])) result.push(part);
      index = end;
    }
    return result;
  }
}

import { cParser } from '../../../grammar/c-declarations';
import { Directive, Name, PackedWord, tokenizeC } from '../../../grammar/c-tokens';
import type { Finding } from '../../ast/diagnostic';
import { quote } from '../../ast/wording';
import { spanOf, type IToken } from '../../syntax/cst';
import { attempt, refuse, Unconvertible } from '../conversion';
import { constantValue } from './constants';
import { Macros, type CToken } from './macros';
import { treeOf } from './mistakes';
import { endianValue, PREDEFINED, SURELY_UNDEFINED } from './predefined';
import { inSpellingOfC } from './respelling';

/** An `#if` whose `#endif` has not come yet. */
interface Condition {
  isTaken: boolean;
  wasTaken: boolean;
  doubt?: Finding;
}

/**
 * A macro such as `PACKED` from another file would otherwise pass for a name, and leave the padding
 * in.
 */
function withPackedGuessed(token: CToken, before: CToken | undefined): CToken {
  const isInPlace = before?.image === 'struct' || before?.image === '}';
  if (!isInPlace || !/^[A-Z_]*PACKED[A-Z_]*$/.test(token.image)) return token;
  const message =
    `${quote(token.image)} is not defined in this file, ` + `and is taken to mean \`packed\``;
  const doubt = { code: 'macro', severity: 'warning', span: spanOf(token), message } as const;
  return { ...token, tokenType: PackedWord, tokenTypeIdx: PackedWord.tokenTypeIdx ?? 0, doubt };
}

function refuseOtherLayouts([name, setting]: readonly IToken[]): void {
  const isBigEndian = name?.image === 'scalar_storage_order' && setting?.image === 'big';
  if (isBigEndian || (name?.image === 'ms_struct' && setting?.image === 'on'))
    refuse(spanOf(name), `${quote(`#pragma ${name.image}`)} is not supported`);
}

/** Follows `#define`, `#if` and `#pragma pack`. It does not open the files of `#include`. */
class Preprocessor {
  readonly output: CToken[] = [];
  private readonly macros = new Macros();
  private readonly conditions: Condition[] = [];
  private readonly undefinedNames = new Set(SURELY_UNDEFINED);
  private readonly savedLimits: (number | undefined)[] = [];
  private packLimit?: number;
  /** A guess that may have left something out. It goes on the next token. */
  private passedDoubt?: Finding;
  private packDoubt?: Finding;

  constructor(definitions: readonly string[]) {
    for (const line of [...PREDEFINED, ...definitions]) this.macros.defineText(line);
  }

  run(tokens: readonly IToken[]): void {
    let pending: IToken[] = [];
    for (const [index, token] of tokens.entries()) {
      if (token.tokenType !== Directive) {
        pending.push(token);
        continue;
      }
      this.emit(pending);
      pending = [];
      this.obey(token, tokens[index + 1]);
    }
    this.emit(pending);
  }

  private get isActive(): boolean {
    return this.conditions.every(({ isTaken }) => isTaken);
  }

  private get doubt(): Finding | undefined {
    return this.conditions.find(({ doubt }) => doubt)?.doubt;
  }

  private emit(tokens: readonly IToken[]): void {
    if (!this.isActive) return;
    const { packLimit } = this;
    for (const token of this.macros.expanded(tokens)) {
      if (token.image === '_Pragma') refuse(spanOf(token), 'write `#pragma` in place of `_Pragma`');
      const doubt = token.doubt ?? this.doubt ?? this.passedDoubt ?? this.packDoubt;
      this.output.push(withPackedGuessed({ ...token, packLimit, doubt }, this.output.at(-1)));
      this.passedDoubt = undefined;
    }
  }

  private obey(directive: IToken, next: IToken | undefined): void {
    const offset = directive.startOffset + 1;
    const [word, ...line] = tokenizeC(directive.image.slice(1)).tokens.map((token) => ({
      ...token,
      startOffset: token.startOffset + offset,
      doubt: this.doubt,
    }));
    if (!word) return;
    if (/^(?:if|ifdef|ifndef|elif|else|endif)$/.test(word.image))
      return this.branch(word, line, next);
    const isPack = word.image === 'pragma' && line[0]?.image === 'pack';
    if (isPack) this.packDoubt = this.doubt;
    if (!this.isActive) return;
    if (isPack) this.pack(word, this.macros.expanded(line.slice(1)));
    if (word.image === 'pragma') refuseOtherLayouts(line);
    if (word.image === 'define') this.macros.define(line);
    if (word.image === 'undef' && line[0]) {
      this.macros.undefine(line[0].image);
      this.undefinedNames.add(line[0].image);
    }
  }

  private pack(word: IToken, line: readonly IToken[]): void {
    const words = line.map(({ image }) => image);
    const number = words.find((text) => /^\d/.test(text));
    if (number !== undefined && !/^(?:1|2|4|8|16)$/.test(number)) {
      refuse(spanOf(word), '`#pragma pack` takes 1, 2, 4, 8 or 16');
    }
    if (words.includes('push')) this.savedLimits.push(this.packLimit);
    if (words.includes('pop')) this.packLimit = this.savedLimits.pop();
    else if (number !== undefined) this.packLimit = Number(number);
    else if (!words.includes('push')) this.packLimit = undefined;
  }

  private branch(word: IToken, line: readonly CToken[], next: IToken | undefined): void {
    if (word.image.startsWith('if'))
      this.conditions.push({ isTaken: false, wasTaken: !this.isActive });
    const condition = this.conditions.at(-1);
    if (!condition) refuse(spanOf(word), `\`#${word.image}\` has no \`#if\``);
    if (word.image === 'endif') {
      this.passedDoubt ??= condition.doubt;
      this.conditions.pop();
      return;
    }
    // `#ifndef X` and then `#define X` is an include guard or a default, so X is meant to be
    // undefined.
    const defined = /^#\s*define\s+(\w+)/.exec(next?.image ?? '')?.[1];
    if (word.image === 'ifndef' && defined === line[0]?.image) this.undefinedNames.add(defined);
    condition.isTaken = !condition.wasTaken && this.holds(word, line, condition);
    condition.wasTaken ||= condition.isTaken;
  }

  private holds(word: IToken, line: readonly CToken[], condition: Condition): boolean {
    const doubt = (at: IToken, message: string): void => {
      const hint = 'if the build defines it, add `--define NAME` or `--define NAME=VALUE`';
      condition.doubt ??= {
        code: 'condition',
        severity: 'warning',
        span: spanOf(at),
        message,
        hint,
      };
    };
    const isDefined = (name: IToken): boolean => {
      if (this.macros.has(name.image)) return true;
      if (this.undefinedNames.has(name.image)) return false;
      doubt(name, `${quote(name.image)} is not defined in this file, and is taken to be undefined`);
      return false;
    };
    if (word.image === 'else') return true;
    if (word.image.endsWith('def')) return isDefined(line[0] ?? word) === (word.image === 'ifdef');
    const tokens = this.macros.expanded(withoutDefined(line, isDefined));
    const testsByteOrder = tokens.some(({ image }) => image.endsWith('BYTE_ORDER'));
    const scope = {
      intBits: 64,
      valueOf: (name: IToken): bigint =>
        (testsByteOrder ? endianValue(name.image) : undefined) ??
        BigInt(name.image === 'true' || isDefined(name)),
      typeOf: (): never => refuse(spanOf(word), 'the preprocessor knows no types'),
    };
    const value = attempt(() =>
      constantValue(treeOf(cParser().parseExpression(tokens), word), scope),
    );
    if (!(value instanceof Unconvertible)) return value !== 0n;
    doubt(word, 'this condition cannot be worked out, and is taken to be false');
    return false;
  }
}

/** Puts 1 or 0 in place of each `defined X` and `defined(X)`. */
function withoutDefined(line: readonly CToken[], isDefined: (name: IToken) => boolean): CToken[] {
  const result: CToken[] = [];
  for (let index = 0; index < line.length; index++) {
    const hasParentheses = line[index + 1]?.image === '(';
    const name = line[index + (hasParentheses ? 2 : 1)];
    if (line[index].image !== 'defined' || name?.tokenType !== Name) {
      result.push(line[index]);
      continue;
    }
    const [digit] = tokenizeC(isDefined(name) ? '1' : '0').tokens;
    result.push({ ...digit, startOffset: name.startOffset });
    index += hasParentheses ? 3 : 1;
  }
  return result;
}

/** `definitions` are written as after `#define`. */
export function preprocess(tokens: readonly IToken[], definitions: readonly string[]): CToken[] {
  const preprocessor = new Preprocessor(definitions);
  preprocessor.run(tokens);
  return inSpellingOfC(preprocessor.output);
}

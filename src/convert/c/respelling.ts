import { Name, Operator, tokenizeC, TypeWord } from '../../../grammar/c-tokens';
import { closingIndex, type CToken } from './macros';

// C++ has spellings of its own for attributes and casts. The grammar knows only those of C.

/** The text that takes the place of each token, by its index. */
type Changes = Map<number, string>;

/** A type in `static_cast<…>` has at most so many words. */
const LONGEST_TYPE = 5;

/** `[[gnu::packed]]`. After `}` it does not mean what `__attribute__((packed))` does. */
function respellAttribute(tokens: readonly CToken[], index: number, changes: Changes): void {
  const [first, second, third] = tokens.slice(index, index + 3);
  const isAttribute = first.image === '[' && second?.image === '[' && third?.tokenType === Name;
  if (!isAttribute || tokens[index - 1]?.image === '}') return;
  const end = closingIndex(tokens, index);
  changes.set(index, '__attribute__(');
  changes.set(index + 1, '(');
  changes.set(end - 1, ')');
  changes.set(end, ')');
}

/** `static_cast<int>(x)`. */
function respellNamedCast(tokens: readonly CToken[], index: number, changes: Changes): void {
  if (tokens[index].image !== 'static_cast' || tokens[index + 1]?.image !== '<') return;
  const type = tokens.slice(index + 2, index + 3 + LONGEST_TYPE);
  const length = type.findIndex(({ image }) => image === '>');
  if (length < 0) return;
  changes.set(index, '');
  changes.set(index + 1, '(');
  changes.set(index + 2 + length, ')');
}

/** `uint8_t(x)`, where a value is due. */
function respellCallOfType(tokens: readonly CToken[], index: number, changes: Changes): void {
  const { image, tokenType } = tokens[index];
  const before = tokens[index - 1];
  const isType = tokenType === TypeWord || image.endsWith('_t');
  if (!isType || tokens[index + 1]?.image !== '(' || !before) return;
  if (before.tokenType === Operator || '[(=*'.includes(before.image))
    changes.set(index, `(${image})`);
}

export function inSpellingOfC(tokens: readonly CToken[]): CToken[] {
  const changes: Changes = new Map();
  for (let index = 0; index < tokens.length; index++) {
    respellAttribute(tokens, index, changes);
    respellNamedCast(tokens, index, changes);
    respellCallOfType(tokens, index, changes);
  }
  return tokens.flatMap((token, index) => {
    const text = changes.get(index);
    if (text === undefined) return token;
    const { startOffset } = token;
    return tokenizeC(text).tokens.map((made) => ({ ...token, ...made, startOffset }));
  });
}

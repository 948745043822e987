import * as t from '../../../grammar/c-tokens';
import { closingIndex, nextOutside, type CToken } from './macros';
import { MACRO_NAME } from './mistakes';

// A sketch is mostly code. These functions find its definitions, so that the grammar needs no more
// than those.

export type Definition =
  | { readonly kind: 'type'; readonly tokens: CToken[] }
  /** `const int COUNT = 4;` */
  | { readonly kind: 'constant'; readonly name: CToken; readonly tokens: CToken[] };

const TAKES_NO_ROOM = /^(?:static|friend|template|using|static_assert|_Static_assert|;)$/;
const ACCESS = /^(?:public|private|protected)$/;
const MOST_LEVELS = 40;

/** The index of the first of these marks outside brackets, or the end. */
function indexOfAny(tokens: readonly CToken[], start: number, marks: string): number {
  let index = start;
  while (index < tokens.length && !marks.includes(tokens[index].image))
    index = nextOutside(tokens, index);
  return index;
}

function isAttribute({ tokenType }: CToken): boolean {
  return tokenType === t.AttributeWord || tokenType === t.AlignWord;
}

/** The index of the `{` if a struct, union or enum is defined from `start` on. */
export function bodyIndex(tokens: readonly CToken[], start: number): number | undefined {
  const { tokenType } = tokens[start];
  if (tokenType !== t.RecordWord && tokenType !== t.EnumWord) return undefined;
  for (let index = start + 1; index < tokens.length; index++) {
    const { image } = tokens[index];
    if (image === '{') return index;
    if (isAttribute(tokens[index])) index = closingIndex(tokens, index + 1);
    else if (';(),=[*>}'.includes(image)) return undefined;
  }
  return undefined;
}

/** The index after a function whose parameters start at `start`. */
function endOfBody(tokens: readonly CToken[], start: number): number {
  let index = start;
  // In `Message() : a{1}, b{2} { }` only the last braces are the body.
  do {
    index = indexOfAny(tokens, index, ';{');
    if (index < tokens.length) index = nextOutside(tokens, index);
  } while (tokens[index]?.image === ',' || tokens[index]?.image === '{');
  return index;
}

/** The index after a member that is a function, or undefined if it is none. */
function endOfFunction(tokens: readonly CToken[], start: number): number | undefined {
  for (let index = start; index < tokens.length; index = nextOutside(tokens, index)) {
    const { image } = tokens[index];
    const isCall = image === '(' && index > start && !isAttribute(tokens[index - 1]);
    // A pointer to a function takes room, and so may a macro from another file.
    const mayTakeRoom =
      isCall && (tokens[index + 1]?.image === '*' || MACRO_NAME.test(tokens[index - 1].image));
    if (mayTakeRoom) return undefined;
    if (image === 'operator' || isCall) {
      return endOfBody(tokens, index);
    }
    // A virtual function gives the struct a hidden pointer, so it must not be passed over.
    if (';=:[{'.includes(image) || image === 'virtual') return undefined;
  }
  return undefined;
}

/** A declaration without its initial values, and the structs in it without their functions. */
function withoutCode(tokens: readonly CToken[], level: number): CToken[] {
  let result: CToken[] = [];
  for (let index = 0; index < tokens.length;) {
    const body = bodyIndex(tokens, index);
    if (body !== undefined) {
      const end = closingIndex(tokens, body);
      const inside = tokens.slice(body + 1, end);
      const isKept = tokens[index].tokenType === t.EnumWord || level > MOST_LEVELS;
      const members = isKept ? inside : dataMembers(inside, level + 1);
      result = result.concat(tokens.slice(index, body + 1), members, end > body ? tokens[end] : []);
      index = end + 1;
    } else if (tokens[index].image === '=' || tokens[index].image === '{') {
      index = indexOfAny(tokens, index, ',;');
    } else {
      const next = nextOutside(tokens, index);
      result = result.concat(tokens.slice(index, next));
      index = next;
    }
  }
  return result;
}

/** The members of a struct's body that take room in it. */
export function dataMembers(tokens: readonly CToken[], level = 0): CToken[] {
  const members: CToken[][] = [];
  for (let index = 0; index < tokens.length;) {
    const { image } = tokens[index];
    const afterLabel = ACCESS.test(image) ? index + 2 : undefined;
    const skipped = afterLabel ?? endOfFunction(tokens, index);
    const end = skipped ?? indexOfAny(tokens, index, ';') + 1;
    if (skipped === undefined && !TAKES_NO_ROOM.test(image)) {
      members.push(withoutCode(tokens.slice(index, end), level));
    }
    index = end;
  }
  return members.flat();
}

function constantAt(tokens: readonly CToken[], start: number): Definition | undefined {
  let equals = start;
  while (/^\w/.test(tokens[equals]?.image ?? '')) equals++;
  if (tokens[equals]?.image !== '=' || tokens[equals - 1].tokenType !== t.Name) return undefined;
  const value = tokens.slice(equals + 1, indexOfAny(tokens, equals, ',;'));
  return { kind: 'constant', name: tokens[equals - 1], tokens: value };
}

/** `using Name = type;` as a `typedef`. */
function aliasAt(tokens: readonly CToken[], start: number): Definition {
  const end = indexOfAny(tokens, start, ';');
  const typedef = { ...t.tokenizeC('typedef').tokens[0], startOffset: tokens[start].startOffset };
  const type = tokens.slice(start + 3, end);
  return {
    kind: 'type',
    tokens: [typedef, ...type, tokens[start + 1], ...tokens.slice(end, end + 1)],
  };
}

/**
 * The definitions of types and constants, also those inside functions and namespaces. The constants
 * and aliases in a struct come after that struct.
 */
export function definitionsIn(tokens: readonly CToken[]): Definition[] {
  const definitions: Definition[] = [];
  let endOfType = -1;
  for (let index = 0; index < tokens.length; index++) {
    const { image } = tokens[index];
    if (image === 'const' || image === 'constexpr') {
      const constant = constantAt(tokens, index);
      if (constant) definitions.push(constant);
    } else if (image === 'using' && tokens[index + 2]?.image === '=') {
      definitions.push(aliasAt(tokens, index));
    } else if (
      index > endOfType &&
      (image === 'typedef' || bodyIndex(tokens, index) !== undefined)
    ) {
      const start = tokens[index - 1]?.tokenType === t.PackedWord ? index - 1 : index;
      endOfType = indexOfAny(tokens, index, ';');
      definitions.push({
        kind: 'type',
        tokens: withoutCode(tokens.slice(start, endOfType + 1), 0),
      });
    }
  }
  return definitions;
}

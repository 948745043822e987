import { createToken, Lexer, type IToken, type TokenType } from 'chevrotain';
import { lazily, LEXER_OPTIONS } from './recovering-parser';

// Enough of C and C++ to cut any source file into tokens, and to read its type definitions.

function words(name: string, list: string): TokenType {
  return createToken({ name, pattern: new RegExp(`(?:${list.replaceAll(' ', '|')})\\b`) });
}

function mark(name: string, pattern: string | RegExp, text = pattern): TokenType {
  return createToken({ name, pattern, label: `\`${text}\`` });
}

const Space = createToken({ name: 'Space', pattern: /\s+|\\\r?\n/, group: Lexer.SKIPPED });
const Comment = createToken({
  name: 'Comment',
  pattern: /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)/,
  group: 'comments',
});
/** A whole line of the preprocessor. A backslash or a comment may carry it over line ends. */
export const Directive = createToken({
  name: 'Directive',
  pattern: /#(?:[^\r\n\\/"]+|"[^"\r\n]*"|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|\\\r?\n|[\\/"])*/,
});
export const Text = createToken({
  name: 'Text',
  pattern: /R"([^\s()\\]{0,16})\([^]*?\)\1"|"[^"\\\r\n]*(?:\\[^][^"\\\r\n]*)*"/,
});
export const Character = createToken({
  name: 'Character',
  pattern: /'(?:[^'\\\r\n]|\\.[\da-f]*)'/i,
});
export const Numeral = createToken({ name: 'Number', pattern: /\d[\w.']*/ });
export const TypeWord = words(
  'TypeWord',
  'unsigned signed char short int long float double void bool _Bool',
);
export const Qualifier = words(
  'Qualifier',
  'typedef constexpr const volatile static extern mutable inline',
);
export const RecordWord = words('RecordWord', 'struct union class');
export const EnumWord = words('EnumWord', 'enum');
export const AttributeWord = words('AttributeWord', '__attribute__ __attribute');
export const AlignWord = words('AlignWord', 'alignas _Alignas');
/** Keil's and IAR's keyword. Unlike gcc's attribute, it also works in front of `struct`. */
export const PackedWord = words('PackedWord', '__packed');
export const SizeOf = words('SizeOf', 'sizeof');
export const Name = createToken({
  name: 'Name',
  pattern:
    /(?:::)?[A-Za-z_$\u00c0-\u1fff\u3040-\ud7ff][\w$\u00c0-\u1fff\u3040-\ud7ff]*(?:::[A-Za-z_]\w*)*/,
  label: 'a name',
});
export const Star = mark('Star', '*');
export const Operator = createToken({
  name: 'Operator',
  pattern: /<<|>>|[<>=!]=|&&|\|\||[-+/%&|^~!<>]/,
});
export const Question = mark('Question', '?');
export const Colon = mark('Colon', ':');
export const Equals = mark('Equals', '=');
export const Comma = mark('Comma', ',');
export const Semicolon = mark('Semicolon', ';');
export const OpenBrace = mark('OpenBrace', '{');
export const CloseBrace = mark('CloseBrace', '}');
export const OpenBracket = mark('OpenBracket', '[');
export const CloseBracket = mark('CloseBracket', ']');
export const OpenParen = mark('OpenParen', '(');
export const CloseParen = mark('CloseParen', ')');
const Stray = createToken({ name: 'Stray', pattern: /[^]/ });

export const C_TOKENS = [
  Space,
  Comment,
  Directive,
  Text,
  Character,
  Numeral,
  TypeWord,
  Qualifier,
  RecordWord,
  EnumWord,
  AttributeWord,
  AlignWord,
  PackedWord,
  SizeOf,
  Name,
  Star,
  Operator,
  Question,
  Colon,
  Equals,
  Comma,
  Semicolon,
  OpenBrace,
  CloseBrace,
  OpenBracket,
  CloseBracket,
  OpenParen,
  CloseParen,
  Stray,
];

const lexer = lazily(() => new Lexer(C_TOKENS, LEXER_OPTIONS));

export function tokenizeC(text: string): { tokens: IToken[]; comments: IToken[] } {
  const { tokens, groups } = lexer().tokenize(text);
  return { tokens, comments: groups.comments };
}

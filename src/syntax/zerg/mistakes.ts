import type { Mistake } from '../../../grammar/recovering-parser';
import { A_STATEMENT, END_OF_STATEMENT } from '../../../grammar/zerg';
import * as T from '../../../grammar/zerg-tokens';
import { MODIFIERS } from '../../../grammar/zerg-types';
import type { Advice, Finding, Findings } from '../../ast/diagnostic';
import { BUILT_IN_TYPES, spelledElsewhere } from '../../ast/type-names';
import { quote, replacing } from '../../ast/wording';
import { nearest } from '../../runtime/shared/nearest';
import { foundText, spanOf, spanOfFault, type IToken } from '../cst';
import { habitAt } from './habits';

const STATEMENTS = [
  'let',
  'padding',
  'align',
  'literal',
  'skip',
  'if',
  'conditional',
  'repeat',
  'stop',
  'within',
  'assert',
  'fail',
  'warn',
  'type',
  'use',
  'include',
  'endian',
  'bitorder',
  'flipped',
  'swapped',
  'repeats',
  'frame',
  'example',
  'downlink',
  'param',
  'function',
  'either',
  'optional',
  'parts',
];
const FROM_OTHER_LANGUAGES = new Map(
  Object.entries({
    switch: 'conditional',
    match: 'conditional',
    while: 'repeat',
    for: 'repeat',
    import: 'use',
    var: 'let',
    const: 'let',
  }),
);
const MEANT_MODIFIER = new Map(Object.entries({ le: 'little', be: 'big' }));

interface Scene extends Mistake {
  readonly before?: IToken;
  readonly next?: IToken;
  readonly typeNames: readonly string[];
}

type Explanation = Omit<Finding, 'severity' | 'code'> & { readonly code?: string };
type Explainer = (scene: Scene) => Explanation | undefined;

const isWord = (token: IToken | undefined): token is IToken => T.isOneOf(token, T.Word);

function didYouMean(
  token: IToken,
  what: string,
  guess: string | undefined,
  code?: string,
): Explanation | undefined {
  if (guess === undefined || guess === token.image) return undefined;
  return {
    code,
    span: spanOf(token),
    message: `${quote(token.image)} is not ${what}; did you mean ${quote(guess)}?`,
    ...replacing(spanOf(token), guess),
  };
}

const strayText: Explainer = ({ found }) => {
  if (!T.isOneOf(found, T.Stray)) return undefined;
  const span = spanOf(found);
  if (found.image.startsWith('//'))
    return {
      span,
      message: 'a comment starts with `#`',
      ...replacing({ ...span, end: span.start + 2 }, '#'),
    };
  if (/^["']/.test(found.image))
    return { span, message: 'this text has no closing quote on its line' };
  if (/^\d/.test(found.image))
    return {
      span,
      message: `${quote(found.image)} is neither a number nor a name`,
      hint: 'write hex like `0x1f`, and quote a name that starts with a digit',
    };
  if (/[\u2018-\u201e]/.test(found.image))
    return { span, message: 'this is a typographic quote', ...replacing(span, '"') };
  return {
    span,
    message: `${quote(found.image)} has no meaning here`,
    hint: 'a name with other characters than letters, digits and `_` goes in quotes',
  };
};

const badStart: Explainer = ({ expected, found, next, typeNames }) => {
  if (expected !== A_STATEMENT || !T.isOneOf(found, T.Word, T.Text)) return undefined;
  const span = spanOf(found);
  if (
    isWord(next) &&
    (BUILT_IN_TYPES.includes(next.image) ||
      typeNames.includes(next.image) ||
      spelledElsewhere(next.image))
  ) {
    return {
      code: 'missing-colon',
      span,
      message: `${quote(found.image)} needs a colon before its type`,
      ...replacing(span, `${found.image}:`),
    };
  }
  if (found.image === 'else' || found.image === 'case')
    return {
      span,
      message:
        `this \`${found.image}\` has no ` +
        `${found.image === 'else' ? '`if` before' : '`conditional` around'} it`,
    };
  if (next?.tokenType === T.Minus)
    return {
      span,
      message: 'a name with a `-` goes in quotes',
      hint: 'write it like `"a-name": uint 8`',
    };
  return didYouMean(
    found,
    'a statement',
    FROM_OTHER_LANGUAGES.get(found.image) ?? nearest(found.image, STATEMENTS),
  );
};

/** `a: unit 8` parses as the type `unit`, and then stumbles on the size. */
const badType: Explainer = ({ before, found, tokens, index }) => {
  const isInType =
    T.isOneOf(tokens[index - 2], T.Colon, T.K.of) ||
    (index === 4 && tokens[0].image === 'type' && tokens[2].tokenType === T.Equals);
  if (!isWord(before) || !isInType || BUILT_IN_TYPES.includes(before.image)) return undefined;
  if (!T.isOneOf(found, T.Numeral, T.Word, T.OpenBrace)) return undefined;
  const guess =
    spelledElsewhere(before.image)?.split(' ')[0] ?? nearest(before.image, BUILT_IN_TYPES);
  const unknown = {
    code: 'unknown-type',
    span: spanOf(before),
    message: `${quote(before.image)} is not a type that takes a size`,
    hint: 'use `uint`, `int`, `float`, `string`, `hex` or `bytes`',
  };
  return (
    didYouMean(before, 'a type', guess, 'unknown-type') ??
    (found.tokenType === T.Numeral ? unknown : undefined)
  );
};

const badEnding: Explainer = ({ expected, found, before, next, tokens, index }) => {
  if (expected !== END_OF_STATEMENT) return undefined;
  const span = spanOf(found);
  const hasFormula = tokens.slice(0, index).some((token) => T.isOneOf(token, T.Arrow, T.Equals));
  if (found.tokenType === T.Comma)
    return {
      span,
      message: 'statements are parted by a line break or `;`',
      ...replacing(span, ';'),
    };
  if (found.tokenType === T.Minus && next?.image === 'endian' && before) {
    return {
      span: spanOf(before, next),
      message: 'the byte order is just `little` or `big`',
      ...replacing(spanOf(before, next), before.image),
    };
  }
  if (T.isOneOf(found, T.Operator) && !hasFormula) {
    return {
      span,
      message: 'a formula comes after `=>`, and calls the value `it`',
      ...replacing(span, `=> it ${found.image}`),
    };
  }
  if (!isWord(found)) return undefined;
  if (T.startsField(next, undefined))
    return {
      span,
      message: `${quote(found.image)} starts another field`,
      ...replacing(span, `; ${found.image}`, 'put a line break or `;` before it'),
    };
  if (/^(bits?|bytes?)$/.test(found.image))
    return {
      span,
      message: 'a size takes no unit here',
      hint: 'numbers count bits; `string`, `hex`, `bytes` and `within` count bytes',
    };
  if (BUILT_IN_TYPES.includes(found.image)) return undefined;
  if (hasFormula && MODIFIERS.some((word) => word === found.image))
    return {
      span,
      message: `${quote(found.image)} must come before \`=>\`, on a field that is read`,
    };
  return didYouMean(
    found,
    'a modifier',
    MEANT_MODIFIER.get(found.image.toLowerCase()) ??
      nearest(found.image, [...MODIFIERS, 'as', 'charset', 'unless']),
  );
};

function adviceFor({ expected, found, before, tokens }: Scene): Advice {
  if (expected === '`(`' && before?.image === 'if')
    return { hint: 'the condition goes in brackets: `if (a == 1) { ... }`' };
  if (found.tokenType === T.Equals)
    return before?.image.endsWith('=')
      ? replacing(spanOf(found), '', '`==` and `!=` never convert, so there is no `===`')
      : { hint: 'to compare, write `==`' };
  if (expected === '`{`' && /^(little|big|flipped|swapped|missing|unit)$/.test(found.image))
    return { hint: 'modifiers come after the table: `enum 16 { 0: off } little`' };
  if (expected === '`{`' && before?.image === ')')
    return { hint: 'a block goes in braces, even if it has one line' };
  if (expected === A_STATEMENT && found.tokenType === T.CloseBrace)
    return { hint: 'this `}` closes no `{`' };
  if (expected === '`}`' && found.image === '') return { hint: 'a `{` is not closed' };
  if (expected === '`{`' && found.tokenType === T.Colon)
    return {
      hint: 'a `conditional` that is a statement has a block for each case: `case 1 { ... }`',
    };
  if (
    tokens.some((token) => T.isOneOf(token, T.K.enum, T.K.flags, T.K.map)) &&
    /^`[:,]`/.test(expected)
  ) {
    return {
      hint:
        'entries go like `{ 0: off, 1: "on duty" }`, ' +
        'with quotes around anything but a plain word',
    };
  }
  if (expected.startsWith('a size') && before?.image === 'float')
    return { hint: 'write `float 32` for a `float` of C, or `float 64` for a `double`' };
  return expected.startsWith('a size')
    ? { hint: 'write it like `uint 8` (bits) or `string 4` (bytes)' }
    : {};
}

/**
 * Turns a parser's mistake into a message, with its likely cause if that is known. `source` is left
 * out for a formula inside a text.
 */
export function reportMistake(
  mistake: Mistake,
  findings: Findings,
  typeNames: readonly string[],
  source = '',
): void {
  const { expected, found, tokens, index } = mistake;
  const scene: Scene = {
    ...mistake,
    before: tokens[index - 1],
    next: tokens[index + 1],
    typeNames,
  };
  let explanation: Explanation | undefined = habitAt(
    source,
    found.image ? found.startOffset : (scene.before?.startOffset ?? 0),
  );
  for (const explain of [strayText, badStart, badType, badEnding]) explanation ??= explain(scene);
  explanation ??= {
    span: spanOfFault(found, scene.before),
    message: `expected ${expected}, but found ${foundText(found)}`,
    ...adviceFor(scene),
  };
  findings.add({ ...explanation, code: explanation.code ?? 'syntax', severity: 'error' });
}

/** The names that a statement which did not parse may have declared. */
export function namesIn({ tokens }: Mistake): string[] {
  const declares = (index: number): boolean =>
    index < 2 || T.startsField(tokens[index + 1], tokens[index + 2]);
  return tokens
    .filter((token, index) => T.isOneOf(token, T.Word, T.Text) && declares(index))
    .map(({ image }) => image.replace(/^["']|["']$/g, ''));
}

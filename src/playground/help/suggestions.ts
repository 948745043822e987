import type { IToken } from 'chevrotain';
import * as T from '../../../grammar/zerg-tokens';
import { detectLanguage } from '../../syntax/detect';
import { FOLLOWERS, IN_A_CONDITIONAL } from './followers';
import {
  BUILT_IN_VALUES,
  FUNCTIONS,
  MODIFIERS,
  SIGFOX_ORDERS,
  SIGFOX_TYPES,
  STATEMENTS,
  TYPES,
  type Help,
} from './words';

const MOST_EXAMPLE_CHARACTERS = 80;
// A Sigfox field is `name:byte:type:size:order`.
const COLONS_BEFORE_TYPE = 2;
const COLONS_BEFORE_ORDER = 4;

interface Field extends Help {
  /** The fields of the object that it is, if it is one. */
  readonly members: readonly Field[];
}

/** A block that is open at the caret. */
interface Block {
  readonly fields: Field[];
  /** The fields of an object are out of sight after it. Those of a branch or loop stay. */
  readonly isObject: boolean;
  /** The tokens of the statement that is being written in this block. */
  statement: IToken[];
  /** The fields of the object in that statement. */
  members?: readonly Field[];
}

const isField = ([first, second, third]: readonly IToken[]): boolean =>
  T.isOneOf(first, T.Word) && T.startsField(second, third);

function withoutLet(statement: readonly IToken[]): readonly IToken[] {
  return statement[0]?.image === 'let' && !isField(statement) ? statement.slice(1) : statement;
}

function lineAt(text: string, offset: number): string {
  return text.slice(offset, offset + MOST_EXAMPLE_CHARACTERS).split('\n', 1)[0];
}

/** The blocks that are open at the end of `before`, outermost first. */
function openBlocks(before: string): Block[] {
  const blocks: Block[] = [{ fields: [], isObject: true, statement: [] }];
  const endStatement = (block: Block): void => {
    const statement = withoutLet(block.statement);
    const { members = [] } = block;
    block.statement = [];
    block.members = undefined;
    if (!isField(statement)) return;
    const { image, startOffset } = statement[0];
    block.fields.push({
      word: image,
      example: lineAt(before, startOffset),
      text: 'A field',
      members,
    });
  };
  for (const token of T.tokenizeZerg(before).tokens) {
    const block = blocks[blocks.length - 1];
    if (T.isOneOf(token, T.Separator)) {
      endStatement(block);
    } else if (T.isOneOf(token, T.OpenBrace)) {
      const isObject = block.statement.some((each) => T.isOneOf(each, T.Colon, T.Equals));
      blocks.push({ fields: [], isObject, statement: [] });
    } else if (T.isOneOf(token, T.CloseBrace) && blocks.length > 1) {
      endStatement(block);
      blocks.pop();
      const outer = blocks[blocks.length - 1];
      if (block.isObject) outer.members = block.fields;
      else outer.fields.push(...block.fields);
      outer.statement.push(token);
    } else {
      block.statement.push(token);
    }
  }
  return blocks;
}

/** What the whole text defines with a keyword, such as `type` or `param`. */
function definitions(text: string, keyword: string, kind: string): Help[] {
  const found = text.matchAll(new RegExp(`(?<=^[ \\t]*)${keyword} +(${T.WORD.source})`, 'gm'));
  return [...found].map((match) => ({
    word: match[1],
    example: lineAt(text, match.index),
    text: kind,
  }));
}

/** The fields of the object at a path such as `gps.fix`. */
function membersAlong(path: string, blocks: readonly Block[]): readonly Field[] {
  let fields: readonly Field[] = blocks.flatMap((block) => block.fields);
  for (const name of path.split('.'))
    fields = fields.filter(({ word }) => word === name).at(-1)?.members ?? [];
  return fields;
}

function zergSuggestions(text: string, caret: number): readonly Help[] {
  const before = text.slice(0, caret);
  const blocks = openBlocks(before);
  const statement = withoutLet(blocks[blocks.length - 1].statement);
  const last = statement.at(-1);
  const line = before.slice(before.lastIndexOf('\n') + 1);
  const isInCommentOrText = /[#"']/.test(line.replace(/"[^"]*"|'[^']*'/g, ''));
  if (isInCommentOrText) return [];
  const opener = blocks.at(-2)?.statement ?? [];
  const isInConditional = opener.some((token) => T.isOneOf(token, T.K.conditional));
  if (!last) return isInConditional ? IN_A_CONDITIONAL : STATEMENTS;
  const path = /([\p{L}_][\p{L}\p{N}_.]*)\.$/u.exec(line.slice(-MOST_EXAMPLE_CHARACTERS))?.[1];
  if (path) return membersAlong(path, blocks);
  const followers = FOLLOWERS.get(last.image);
  if (followers) return followers;

  const namedTypes = definitions(text, 'type', 'A type of this format');
  const fields = [
    ...blocks.flatMap((block) => block.fields),
    ...definitions(text, 'param', 'A parameter'),
  ];
  const isTypeDefinition = statement[0].image === 'type' && !isField(statement);
  const isInFormula = statement.some((token) => T.isOneOf(token, T.Arrow, T.Question));
  const wantsType =
    T.isOneOf(last, T.Colon, T.K.of) || (isTypeDefinition && T.isOneOf(last, T.Equals));
  if (wantsType && !isInFormula) return [...TYPES, ...namedTypes];
  if (last.image === 'include') return namedTypes;

  const wantsValue = T.isOneOf(
    last,
    T.Arrow,
    T.Equals,
    T.Operator,
    T.Question,
    T.Colon,
    T.Comma,
    T.Not,
    T.OpenParen,
    T.OpenBracket,
  );
  if (wantsValue || statement.length === 1) {
    const functions = definitions(text, 'function', 'A function of this format');
    return [...fields, ...BUILT_IN_VALUES, ...FUNCTIONS, ...functions];
  }
  const wantsSize = T.isOneOf(last, T.K.uint, T.K.int, T.K.string, T.K.hex, T.K.bytes, T.K.arr);
  if (wantsSize) return fields;
  return isField(statement) || isTypeDefinition ? MODIFIERS : [];
}

function sigfoxSuggestions(before: string): readonly Help[] {
  const field = before.split(/\s/).at(-1) ?? '';
  const colons = field.split(':').length - 1;
  if (colons === COLONS_BEFORE_TYPE) return SIGFOX_TYPES;
  return colons === COLONS_BEFORE_ORDER ? SIGFOX_ORDERS : [];
}

/** The words that can stand where a word starts at `caret`. */
export function suggestionsAt(text: string, caret: number): readonly Help[] {
  const language = detectLanguage(text);
  if (language === 'array') return [];
  const found =
    language === 'zerg' ? zergSuggestions(text, caret) : sigfoxSuggestions(text.slice(0, caret));
  return [...new Map(found.map((help) => [help.word, help])).values()];
}

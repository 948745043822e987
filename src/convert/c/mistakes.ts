import { Name } from '../../../grammar/c-tokens';
import type { Parsed } from '../../../grammar/recovering-parser';
import { quote } from '../../ast/wording';
import { spanOf, type CstNode, type IToken } from '../../syntax/cst';
import { refuse } from '../conversion';

/** How the name of a macro is mostly spelled. */
export const MACRO_NAME = /^(?:__|[A-Z\d_]{3,}$)/;

/** A macro from another file breaks the grammar at most so many tokens after its name. */
const REACH_OF_A_MACRO = 2;

function macroHint(tokens: readonly IToken[], index: number): string | undefined {
  const macro = tokens
    .slice(Math.max(0, index - REACH_OF_A_MACRO), index + 1)
    .find(({ tokenType, image }) => tokenType === Name && MACRO_NAME.test(image));
  return (
    macro && `if ${quote(macro.image)} is a macro from another file, paste its \`#define\` in front`
  );
}

/** The tree of a parse, or a refusal that says where it failed. */
export function treeOf({ tree, mistakes, tooDeep }: Parsed, near: IToken): CstNode {
  if (tooDeep) refuse(spanOf(tooDeep), 'this is nested too deeply');
  if (tree) return tree;
  const [{ expected, found, tokens: all, index }] = mistakes;
  if (found.image === '') refuse(spanOf(all.at(-1) ?? near), `expected ${expected} after this`);
  if (found.image === '(' && all[index + 1]?.image === '*') {
    refuse(spanOf(found), 'a pointer holds an address, which means nothing in a payload');
  }
  if (found.image === '<') {
    const hint = 'in place of `std::array<uint8_t, 3> name`, write `uint8_t name[3]`';
    refuse(spanOf(found), 'a template is not supported', hint);
  }
  const message = `expected ${expected}, but found ${quote(found.image)}`;
  return refuse(spanOf(found), message, macroHint(all, index));
}

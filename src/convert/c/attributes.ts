import type { Finding, Span } from '../../ast/diagnostic';
import { quote } from '../../ast/wording';
import { maybeNode, maybeToken, nodes, spanOf, token, type CstNode } from '../../syntax/cst';
import { refuse } from '../conversion';
import type { Abi } from './abi';
import { constantValue, type ConstantScope } from './constants';
import type { Packing } from './types';

const CHANGES_LAYOUT = ['mode', 'ms_struct', 'scalar_storage_order', 'vector_size'];
const LARGEST_ALIGNMENT = 4096;

export function hasPackedKeyword(parent: CstNode): boolean {
  return nodes(parent, 'attributes').some((group) => maybeToken(group, 'PackedWord'));
}

/** What the attributes that stand directly in these nodes say. */
export function packingOf(parents: readonly CstNode[], abi: Abi, scope: ConstantScope): Packing {
  let isPacked = parents.some(hasPackedKeyword);
  let alignment: number | undefined;
  const align = (owner: CstNode): void => {
    const list = maybeNode(owner, 'argumentList');
    const argument = list && maybeNode(list, 'expression');
    const bytes = argument ? Number(constantValue(argument, scope)) : abi.largestAlignment;
    if (!Number.isInteger(Math.log2(bytes)) || bytes > LARGEST_ALIGNMENT) {
      refuse(spanOf(owner), `an alignment must be a power of 2 up to ${LARGEST_ALIGNMENT}`);
    }
    alignment = Math.max(alignment ?? 1, bytes);
  };
  for (const group of parents.flatMap((parent) => nodes(parent, 'attributes'))) {
    if (maybeToken(group, 'AlignWord')) align(group);
    for (const attribute of nodes(group, 'attribute')) {
      const name = token(attribute, 'Name').image.replace(/^(?:gnu::)?_*|__$/g, '');
      if (name === 'packed') isPacked = true;
      if (name === 'aligned') align(attribute);
      if (CHANGES_LAYOUT.includes(name)) {
        refuse(spanOf(attribute), `the attribute ${quote(name)} is not supported`);
      }
    }
  }
  return { isPacked, alignment };
}

export function idlePackedWarning(span: Span): Finding {
  return {
    code: 'no-effect',
    severity: 'warning',
    span,
    message: 'gcc ignores `packed` in this place, so it is ignored here too',
    hint: 'to pack the struct, put the attribute right after `struct` or after `}`',
  };
}

export function leadingPackedWarning(span: Span, sizeInGcc: number): Finding {
  return {
    code: 'macro',
    severity: 'warning',
    span,
    message:
      `\`__packed\` before \`struct\` is taken as Keil and IAR take it, ` +
      `but gcc ignores it there and gives ${sizeInGcc} bytes`,
    hint: "for gcc, add `--define '__packed=__attribute__((packed))'`",
  };
}

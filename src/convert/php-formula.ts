import { Findings, type Span } from '../ast/diagnostic';
import { isComparison, literal, OPPOSITE, type Expression } from '../ast/expression';
import { readZerg } from '../syntax/zerg';
import { refuse } from './conversion';

/** What is made of these means the same in PHP and in the zerg language. */
const SHARED_SYNTAX = /\bit\b|\b0x[\da-f]+|\b(?:0|[1-9]\d*)(?:\.\d+)?\b|[-+*/()\s]|[<>]=?|[=!]=/gi;

const LONGEST = 200;

export function refuseClosure(span: Span): never {
  return refuse(
    span,
    'only a function that returns plain arithmetic on its value can be converted',
    'remove it, and write it in the result as a formula, such as `=> it * 100`',
  );
}

/** The same expression in the few kinds of node that can be printed. */
function printable(expression: Expression, span: Span): Expression {
  if (expression.kind === 'binary' && !/<<|>>|\*\*/.test(expression.operator)) {
    return {
      ...expression,
      left: printable(expression.left, span),
      right: printable(expression.right, span),
    };
  }
  if (expression.kind === 'unary') {
    return {
      kind: 'binary',
      operator: '-',
      left: literal(0, span),
      right: printable(expression.operand, span),
      span,
    };
  }
  return expression.kind === 'literal' || expression.kind === 'name'
    ? expression
    : refuseClosure(span);
}

/** `body` is what a closure returns, with `it` for its argument. */
export function formulaOf(body: string, span: Span, isNegated: boolean): Expression {
  const text = body.replace(/([=!]=)=/g, '$1').replace(/\s+/g, ' ');
  if (text.length > LONGEST || text.replace(SHARED_SYNTAX, '') !== '') refuseClosure(span);
  const findings = new Findings();
  const root = readZerg(`x = ${text}`, findings, { find: () => undefined, ids: [] }).uplink?.root;
  const statement = root?.type.kind === 'group' ? root.type.body[0] : undefined;
  if (findings.failed || statement?.kind !== 'compute') refuseClosure(span);
  const formula = printable(statement.value, span);
  if (!isNegated) return formula;
  if (formula.kind === 'binary' && isComparison(formula.operator))
    return { ...formula, operator: OPPOSITE[formula.operator] };
  return { kind: 'binary', operator: '==', left: formula, right: literal(0, span), span };
}

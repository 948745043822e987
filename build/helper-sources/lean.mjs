// The lean form of a helper does not count against the limits of a decode, and its errors hold only
// a message. `src/codegen/shorten/lean.ts` says which scripts can use it.
import ts from 'typescript';

/** These only count. */
const METERS = ['spend', 'occupy', 'checkLength'];

const isCallOf = (node, names) =>
  ts.isCallExpression(node) &&
  ts.isIdentifier(node.expression) &&
  names.includes(node.expression.text);

/** A transformer for `ts.transform`. */
export function toLean(context) {
  const { factory } = context;
  const plainError = (message) =>
    factory.createCallExpression(factory.createIdentifier('Error'), undefined, [message]);
  const visit = (original) => {
    const node = ts.visitEachChild(original, visit, context);
    if (isCallOf(node, METERS)) {
      // An argument may do work of its own, as `size++` does. The minifier drops the others.
      const working = node.arguments.filter((argument) => ts.isPostfixUnaryExpression(argument));
      return working[0] ?? factory.createVoidZero();
    }
    if (isCallOf(node, ['withRange'])) return node.arguments[0];
    // `scanned(state, value)` counts, and gives the value back.
    if (isCallOf(node, ['scanned'])) return node.arguments[1];
    if (isCallOf(node, ['problem'])) return plainError(node.arguments[1]);
    if (isCallOf(node, ['badPayload'])) return plainError(node.arguments[0]);
    return node;
  };
  return visit;
}

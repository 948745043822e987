import { edited, walk } from './syntax-tree.mjs';

// Two rewrites that esbuild does not make. Both take a bundle's text and its tree, and put what they declare first.

/** About how long a variable's name is, once minified. */
const NAME_LENGTH = 2.5;

/** Gives each string that is spelt often enough a variable. */
export function withSharedStrings(source, tree) {
  const places = new Map();
  walk(tree, (node, parent) => {
    if (node.type !== 'Literal' || typeof node.value !== 'string') return;
    // V8 only makes a `typeof` test quick if it can see the word.
    if (parent.key === node || parent.directive || parent.left?.operator === 'typeof') return;
    places.set(node.value, [...(places.get(node.value) ?? []), node]);
  });
  const shared = [...places].filter(([text, { length }]) => length * (text.length + 2 - NAME_LENGTH) > text.length + 6 + NAME_LENGTH);
  const edits = shared.flatMap(([, nodes], index) => nodes.map(({ start, end }) => ({ start, end, text: ` string$${index} ` })));
  return shared.map(([text], index) => `var string$${index} = ${JSON.stringify(text)};\n`).join('') + edited(source, edits);
}

/** Turns top-level functions into arrows, where the difference cannot show. */
export function withArrows(source, tree) {
  const constructors = new Set();
  walk(tree, (node) => {
    if (node.type === 'NewExpression') constructors.add(node.callee.name);
    if (node.property?.name === 'prototype') constructors.add(node.object.name);
  });
  const isPlain = (declaration) => {
    let plain = !declaration.generator && !declaration.async && !constructors.has(declaration.id.name);
    walk(declaration, (node) => (plain &&= node.type !== 'ThisExpression' && node.name !== 'arguments'));
    return plain;
  };
  const functions = tree.body.filter((node) => node.type === 'FunctionDeclaration' && isPlain(node));
  const arrows = functions.map(({ id, body, end }) => `var ${id.name} = ${source.slice(id.end, body.start).trim()} => ${source.slice(body.start, end)};\n`);
  return arrows.join('') + edited(source, functions.map(({ start, end }) => ({ start, end, text: '' })));
}

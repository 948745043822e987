import { looksLikePhp } from './php-text';

/** What `convert` reads besides formats. */
export type ForeignKind = 'c' | 'formaty' | 'parse_binary_file' | 'php';

const COMMENTS = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const C_TYPE =
  'u?int\\d+_t|[usi](?:8|16|32|64)|unsigned|signed|' +
  'char|short|int|long|float|double|bool|boolean|byte';
const QUALIFIERS = String.raw`(?:(?:static|const|volatile|__packed)\s+)*`;
const BODY = String.raw`(?:struct|union)\b(?:[^:={};"]|::){0,200}\{|enum\s+(?:class\s+)?[A-Za-z_][\w\s:]{0,200}\{[^{}]*\}\s*;`;
const OPENINGS = String.raw`typedef\s+\w|namespace\s+[\w:]+\s*\{|#pragma\s+pack|#include\s*[<"]`;
const DEFINITION = new RegExp(String.raw`^[ \t]*(?:${OPENINGS}|${QUALIFIERS}(?:${BODY}))`, 'm');
/** A type and then a name. In the zerg language a name comes first, and a colon follows it. */
const FIRST_MEMBER = new RegExp(
  `^(?:(?:const|volatile)\\s+)?(?:${C_TYPE})[ \\t*]+[A-Za-z_][\\w \\t]*(?:[;,[:=]|$)`,
);

/** Whether a text is C source with a struct, or a list of members, and not a format. */
export function looksLikeC(text: string): boolean {
  const code = text.replace(COMMENTS, '');
  return DEFINITION.test(code) || FIRST_MEMBER.test(code.replace(/^[ \t]*#.*/gm, '').trim());
}

/** By the file's name if that tells, and else by the text. Undefined for a format. */
export function foreignKindOf(text: string, fileName = ''): ForeignKind | undefined {
  if (/\.zerg$/i.test(fileName)) return undefined;
  if (/\.(?:[ch]|[ch]pp|cc|hh|ino|pde)$/i.test(fileName)) return 'c';
  if (/\.toml$/i.test(fileName) || /^[ \t]*\[\[formats\]\]/m.test(text)) return 'formaty';
  const isYaml = /^(?:fields:[ \t\r]*\n[ \t]*)?- +(?:name|type|size):/m.test(text);
  if (/\.ya?ml$/i.test(fileName) || isYaml) return 'parse_binary_file';
  if (looksLikePhp(text)) return 'php';
  return looksLikeC(text) ? 'c' : undefined;
}

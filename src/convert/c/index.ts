import { tokenizeC } from '../../../grammar/c-tokens';
import { Findings } from '../../ast/diagnostic';
import { listed, quote } from '../../ast/wording';
import type { IToken } from '../../syntax/cst';
import { attempt, converting, refuse, type Conversion } from '../conversion';
import { commentText, fileOf, linesOf } from '../zerg-text';
import { ABIS, type AbiName } from './abi';
import { Block, inBlocks } from './blocks';
import { Comments } from './comments';
import { Declarations } from './declarations';
import type { CToken } from './macros';
import { dataMembers, definitionsIn, type Definition } from './outline';
import { preprocess } from './preprocess';
import { StructPrinter } from './print';
import { settled, type RecordEntry } from './scope';

export interface StructOptions {
  /** `arm` by default. */
  readonly abi?: AbiName;
  /** The tag, the typedef name or a variable of the struct. Needed if there are several. */
  readonly struct?: string;
  /** Lay out every struct with no padding. */
  readonly packed?: boolean;
  /** Make each enum as small as its values allow, as `-fshort-enums` does. */
  readonly shortEnums?: boolean;
  /** `NAME` or `NAME=VALUE`, as for a compiler's `-D`. */
  readonly define?: readonly string[];
  /** The file is known to be C++, as a sketch is. */
  readonly isCpp?: boolean;
}

const LARGEST_SOURCE = 2 ** 21;
const CPP_MACRO = '__cplusplus';
const START = { start: 0, end: 0 };

/** Members that were copied without their struct get one around them. */
function asStruct(members: readonly CToken[]): Definition {
  const last = members[members.length - 1];
  const made = (text: string, { startOffset }: IToken): CToken[] =>
    tokenizeC(text).tokens.map((token) => ({ ...token, startOffset, packLimit: last.packLimit }));
  const ended = last.image === ';' ? members : [...members, ...made(';', last)];
  const tokens = [...made('struct {', members[0]), ...dataMembers(ended), ...made('};', last)];
  return { kind: 'type', tokens };
}

const wholeNamesOf = ({ prefix, names }: RecordEntry): string[] =>
  names.map((name) => prefix + name);

function chosen(records: readonly RecordEntry[], name: string | undefined): RecordEntry {
  const namesOf = (some: readonly RecordEntry[]): string =>
    listed(some.flatMap((record) => wholeNamesOf(record).slice(0, 1)).map(quote), 'and');
  if (name !== undefined) {
    const exact = records.filter((record) => wholeNamesOf(record).includes(name));
    const named = exact.length > 0 ? exact : records.filter(({ names }) => names.includes(name));
    const [first, second] = named;
    if (second)
      refuse(
        second.span,
        `there are two structs named ${quote(name)}`,
        `the file has ${namesOf(named)}`,
      );
    const hint = namesOf(records) ? `the file has ${namesOf(records)}` : undefined;
    return first ?? refuse(START, `there is no struct named ${quote(name)}`, hint);
  }
  const outermost = records.filter(({ isPart }) => !isPart);
  const structs = outermost.filter(({ isClass }) => !isClass);
  const candidates = structs.length > 0 ? structs : outermost;
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) refuse(START, 'there is no struct in this file');
  const message = `there are several structs: ${namesOf(candidates)}`;
  return refuse(
    candidates[1].span,
    message,
    'choose one with `--struct NAME`, or leave the others out',
  );
}

function recordsIn(source: string, options: StructOptions): RecordEntry[] {
  if (source.length > LARGEST_SOURCE) refuse(START, 'the file is over the limit of 2 MiB');
  const abi = ABIS[options.abi ?? 'arm'];
  const lexed = tokenizeC(source);
  const macros = [
    ...abi.macros,
    ...(options.isCpp ? [`${CPP_MACRO}=201703L`] : []),
    ...(options.define ?? []),
  ].map((macro) => (macro.includes('=') ? macro.replace('=', ' ') : `${macro} 1`));
  const file = new Block();
  const tokens = inBlocks(preprocess(lexed.tokens, macros), file);
  const rules = {
    abi,
    packsAll: options.packed === true,
    hasShortEnums: options.shortEnums === true,
  };
  const declarations = new Declarations(rules, new Comments(source, lexed.comments), file);
  declarations.addAll(definitionsIn(tokens));
  // The variables of a sketch are not the members of a message.
  const hasFunctions = tokens.some(
    ({ image }, index) => image === '{' && tokens[index - 1]?.image === ')',
  );
  if (declarations.scope.records.length === 0 && tokens.length > 0 && !hasFunctions) {
    declarations.addAll([asStruct(tokens)]);
  }
  return declarations.scope.records;
}

function formatOf(source: string, options: StructOptions, findings: Findings): string {
  const record = chosen(recordsIn(source, options), options.struct);
  const struct = settled(record.type);
  const printer = new StructPrinter(findings);
  const statements = printer.statements(struct);
  const name =
    record.names.length > 0 ? `The C struct ${options.struct ?? record.names[0]}` : 'A C struct';
  const remarks = [
    `${name}, laid out as gcc does for ${ABIS[options.abi ?? 'arm'].title}, ` +
      `which is little-endian.`,
    `Check in the firmware that its sizeof is ${struct.size}.`,
    printer.hasPadding && 'The padding is sent too. A packed struct would have none.',
    printer.hasEnumOfDoubtfulSize &&
      'Enums are taken to be as wide as an int. With -fshort-enums they are smaller.',
  ];
  const settings = ['endian little'];
  if (printer.hasBitFields) settings.push('bitorder lsb  # Bit fields start at the lowest bit');
  const head = remarks.filter((remark) => remark !== false).map(commentText);
  return fileOf(head, settings, linesOf(statements));
}

/** A header may be compiled as C or as C++. That is worth a warning only if its struct differs. */
function warnIfCppDiffers(
  source: string,
  options: StructOptions,
  text: string,
  findings: Findings,
): void {
  const start = source.indexOf(CPP_MACRO);
  if (start < 0 || options.isCpp || options.define?.some((macro) => macro.startsWith(CPP_MACRO)))
    return;
  const asCpp = attempt(() => formatOf(source, { ...options, isCpp: true }, new Findings()));
  if (asCpp === text || typeof asCpp !== 'string') return;
  const span = { start, end: start + CPP_MACRO.length };
  const hint = `if a sketch or other C++ includes it, add \`--define ${CPP_MACRO}\``;
  findings.warn('condition', span, 'this file is taken for C, and its struct differs in C++', {
    hint,
  });
}

/** The zerg format of a C struct, of a struct in a whole source file, or of a list of members. */
export function convertStruct(source: string, options: StructOptions = {}): Conversion {
  return converting(source, (findings) => {
    const text = formatOf(source, options, findings);
    warnIfCppDiffers(source, options, text, findings);
    return text;
  });
}

/** A name for each struct that the option `struct` can choose. */
export function structNames(source: string): string[] {
  const records = attempt(() => recordsIn(source, {}));
  return Array.isArray(records)
    ? records.flatMap((record) => wholeNamesOf(record).slice(0, 1))
    : [];
}

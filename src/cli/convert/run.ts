import { readFileSync } from 'node:fs';
import {
  convertFormaty,
  convertParseBinaryFile,
  convertPhp,
  convertStruct,
  convertToSigfox,
  type Conversion,
  type StructOptions,
} from '../../convert';
import { foreignKindOf, type ForeignKind } from '../../convert/detect';
import { check, convert } from '../../index';
import { Failure, unreadable } from '../failure';
import {
  BadFormat,
  compileFormat,
  fromFormat,
  readFormat,
  showDiagnostics,
  type FormatSource,
} from '../format';
import type { FormatFlags } from '../options';
import { inert, printSource, report } from '../terminal';
import { textOf } from '../text-file';

export interface ConvertFlags extends FormatFlags, StructOptions {
  readonly to: 'zerg' | 'sigfox';
  readonly from?: ForeignKind;
}

const CPP_FILE = /\.(?:ino|pde|[ch]pp|cc|hh)$/i;

const FOR_C_ONLY = {
  abi: '--abi',
  packed: '--packed',
  shortEnums: '--short-enums',
  define: '--define',
};

function sourceOf(argument: string, flags: ConvertFlags): FormatSource {
  if (argument !== '-') return readFormat(argument, flags);
  let bytes: Buffer;
  try {
    bytes = readFileSync(0);
  } catch (error) {
    throw unreadable('the input', error);
  }
  return { ...readFormat('', flags), text: textOf(bytes, 'the input') };
}

function kindOf(source: FormatSource, flags: ConvertFlags): ForeignKind | undefined {
  if (flags.from || flags.language) return flags.from;
  const kind = foreignKindOf(source.text, source.name);
  // What is a good format stays one, whatever it looks like.
  const isFormat = (): boolean =>
    check(source.text, source.options).every(({ severity }) => severity !== 'error');
  return kind && !isFormat() ? kind : undefined;
}

function refuseIdleFlags(kind: ForeignKind | undefined, flags: ConvertFlags): void {
  const idle = Object.entries(FOR_C_ONLY).find(([key]) => kind !== 'c' && key in flags)?.[1];
  const flag = idle ?? (!kind && flags.struct !== undefined ? '--struct' : undefined);
  if (flag) throw new Failure(`${flag} is for C source; if this is C, add --from c`);
}

/** Text that is copied from a web page has no-break spaces. Those in quotes are part of a value. */
function withPlainSpaces(source: FormatSource): FormatSource {
  const text = source.text.replace(/"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\u00a0/g, (part) =>
    part === '\u00a0' ? ' ' : part,
  );
  return { ...source, text };
}

/** The parsers of TOML and YAML are loaded only for their own files. */
async function fromForeign(
  kind: ForeignKind,
  source: FormatSource,
  flags: ConvertFlags,
): Promise<Conversion> {
  switch (kind) {
    case 'c':
      return convertStruct(source.text, { ...flags, isCpp: CPP_FILE.test(source.name ?? '') });
    case 'php':
      return convertPhp(source.text, flags);
    case 'formaty':
      return convertFormaty(
        (await import('./toml')).parseToml(withPlainSpaces(source)),
        flags.struct,
      );
    case 'parse_binary_file':
      return convertParseBinaryFile((await import('./yaml')).parseYaml(withPlainSpaces(source)));
  }
}

function shownResult(source: FormatSource, { text, diagnostics }: Conversion): string {
  showDiagnostics(source, diagnostics);
  if (text === undefined) throw new BadFormat();
  return text;
}

/** For zerg text that the user has not seen, whose lines would mean nothing in a message. */
function unplacedResult({ text, diagnostics }: Conversion): string {
  for (const { severity, message, hint } of diagnostics) {
    report(severity, inert(hint ? `${message}; ${hint}` : message));
  }
  if (text === undefined) throw new BadFormat();
  return text;
}

function ofFormat(source: FormatSource, { to }: ConvertFlags): string {
  // For its warnings: a mistake would otherwise be carried over in silence.
  compileFormat(source);
  if (to === 'zerg') return fromFormat(source, convert);
  return shownResult(source, fromFormat(source, convertToSigfox));
}

async function ofForeign(
  kind: ForeignKind,
  source: FormatSource,
  flags: ConvertFlags,
): Promise<string> {
  const text = shownResult(source, await fromForeign(kind, source, flags));
  const language = 'zerg';
  const errors = check(text, { language }).filter(({ severity }) => severity === 'error');
  if (errors.length > 0) return unplacedResult({ diagnostics: errors });
  if (flags.to === 'zerg') return text;
  return unplacedResult(convertToSigfox(text, { language, hasCBools: kind === 'c' }));
}

export async function runConversion(argument: string, flags: ConvertFlags): Promise<void> {
  const source = sourceOf(argument, flags);
  const kind = kindOf(source, flags);
  refuseIdleFlags(kind, flags);
  printSource(kind ? await ofForeign(kind, source, flags) : ofFormat(source, flags));
}

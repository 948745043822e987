import { readdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import {
  compile,
  formatDiagnostics,
  FormatError,
  type Codec,
  type CompileOptions,
  type Diagnostic,
} from '../index';
import { foreignKindOf } from '../convert/detect';
import { Failure } from './failure';
import type { FormatFlags } from './options';
import { isReadyMade, readyMadeText } from './ready-made';
import { inert, paint } from './terminal';
import { exists, readTextFile } from './text-file';

/** A FORMAT argument, found and read. */
export interface FormatSource {
  readonly text: string;
  /** The file's path or `@id`. A format string has none. */
  readonly name?: string;
  /** For `compile`, `check`, `convert` and `generate`. */
  readonly options: CompileOptions;
}

/** Ends a command over a format whose diagnostics are shown already. */
export class BadFormat extends Error {}

function looksLikeFileName(argument: string): boolean {
  const withoutDrive = argument.replace(/^[a-z]:[\\/]/i, '');
  // Every notation needs one of these signs to read a field.
  const mayBeFormat = /[\n:;={["]/.test(withoutDrive);
  const hasExtensionOrFolder = /\.[a-z]\w*$|[\\/]/i.test(argument);
  return hasExtensionOrFolder && !mayBeFormat;
}

const isFileId = (id: string): boolean => /\.zerg$/i.test(id);
const beside = (folder: string, id: string): string => (isAbsolute(id) ? id : join(folder, id));

/**
 * Finds the file of `use "file.zerg"` beside the file that has this line. It opens only .zerg
 * files, so that an error message about a stranger's format cannot show the text of some other
 * file.
 */
function filesFrom(folder: string): CompileOptions['use'] {
  const texts = new Map<string, string>();
  return (id, via) => {
    if (!isFileId(id)) return undefined;
    const from = via
      .filter(isFileId)
      .reduce((outer, inner) => dirname(beside(outer, inner)), folder);
    const path = beside(from, id);
    if (!texts.has(path) && exists(path)) texts.set(path, readTextFile(path));
    return texts.get(path);
  };
}

/** Files in `shared` may lean on types that their users define, so they are checked through those. */
const PASSED_OVER = /^(?:\.|node_modules$|shared$)/;

function zergFilesIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return /\.zerg$/i.test(entry.name) ? [path] : [];
    return PASSED_OVER.test(entry.name) ? [] : zergFilesIn(path);
  });
}

/** A folder stands for the .zerg files in it, and in the folders below it. */
export function formatsIn(argument: string): string[] {
  if (!exists(argument) || !statSync(argument).isDirectory()) return [argument];
  const files = zergFilesIn(argument);
  if (files.length === 0) throw new Failure(`the folder ${argument} has no .zerg file`);
  return files.sort();
}

export function readFormat(argument: string, flags: FormatFlags): FormatSource {
  const { language, stringUnit, int64 } = flags;
  const options = (folder: string): CompileOptions => ({
    language,
    stringUnit,
    int64,
    use: filesFrom(folder),
  });
  if (exists(argument) || (looksLikeFileName(argument) && !argument.startsWith('@'))) {
    return { text: readTextFile(argument), name: argument, options: options(dirname(argument)) };
  }
  if (argument.startsWith('@') && !/^@root\s*[:=]/.test(argument))
    return { text: readyMadeText(argument.slice(1)), name: argument, options: options('.') };
  if (isReadyMade(argument))
    throw new Failure(`a ready-made format takes an @: write @${argument}`);
  if (exists(`${argument}.zerg`))
    throw new Failure(`there is no file ${argument}; did you mean ${argument}.zerg?`);
  if (/^(?:0x)?(?:[\da-f]{2})+$/i.test(argument))
    throw new Failure(`${argument} looks like a payload, but the format comes first`);
  return { text: argument, options: options('.') };
}

/** `name:line:column: error: message`, which editors and CI can follow, and then the caret. */
function withFileInEachLine({ text, name = '' }: FormatSource, diagnostic: Diagnostic): string {
  const { severity, line, column } = diagnostic;
  const head = `${inert(name)}:${line}:${column}: ${severity}:`;
  return formatDiagnostics(text, [diagnostic]).replace(/^[^:]*:/, () => head);
}

function coloured(text: string, { severity }: Diagnostic): string {
  const style = severity === 'error' ? 'red' : 'yellow';
  return text
    .replace(/(?<=^|\d: )(?:error|warning)\b/, (word) => paint(style, word, process.stderr))
    .replace(/(?<=^\s+)\^+$/m, (carets) => paint(style, carets, process.stderr));
}

/** Shows diagnostics on standard error, each with its line and a caret. */
export function showDiagnostics(
  source: FormatSource,
  diagnostics: readonly Diagnostic[],
  fileName: 'as-heading' | 'in-each-line' = 'as-heading',
): void {
  if (diagnostics.length === 0) return;
  const { name, text } = source;
  const isInEachLine = name !== undefined && fileName === 'in-each-line';
  if (name !== undefined && !isInEachLine) {
    process.stderr.write(`${paint('bold', `${inert(name)}:`, process.stderr)}\n`);
  }
  const paragraphs = diagnostics.map((diagnostic) => {
    const plain = isInEachLine
      ? withFileInEachLine(source, diagnostic)
      : formatDiagnostics(text, [diagnostic]);
    return coloured(plain, diagnostic);
  });
  process.stderr.write(`${paragraphs.join('\n\n')}\n`);
}

const FOREIGN_TITLES = {
  c: 'C source',
  formaty: 'a file of Formaty',
  parse_binary_file: 'a file of parse_binary_file',
  php: 'a PHP program',
};

const DATA_FILE = /\.(?:csv|tsv|log|jsonl|ndjson|pcap|pcapng|gz)$/i;

/**
 * For a text that failed as a format. If it is a file of data, or `convert` takes it, its syntax
 * errors would only mislead.
 */
export function refuseForeign({ text, name, options }: FormatSource): void {
  if (name !== undefined && DATA_FILE.test(name) && !options.language) {
    throw new Failure(
      `${name} looks like data, not a format. ` +
        'A file of payloads goes after --input, and a table of devices after --devices',
    );
  }
  const kind = options.language ? undefined : foreignKindOf(text, name);
  if (!kind) return;
  const call = `zergfox convert ${name ?? '"..."'} > format.zerg`;
  throw new Failure(
    `${name ?? 'this'} looks like ${FOREIGN_TITLES[kind]}. Make a format of it first: ${call}`,
  );
}

/** Runs `compile`, `convert` or `generate` on a format, and shows why if it is refused. */
export function fromFormat<Result>(
  source: FormatSource,
  make: (text: string, options: CompileOptions) => Result,
): Result {
  try {
    return make(source.text, source.options);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    refuseForeign(source);
    // A mistake in the call, or in the format as a whole, has no line to point at.
    const hasNoPlace = error.message === formatDiagnostics('', error.diagnostics);
    showDiagnostics(hasNoPlace ? { ...source, text: '' } : source, error.diagnostics);
    throw new BadFormat();
  }
}

/**
 * Warnings that concern only the Sigfox backend. `check` shows them, and the other commands do not.
 */
const ABOUT_THE_BACKEND = ['arithmetic', 'too-long'];

/** Compiles a format and shows its warnings. */
export function compileFormat(source: FormatSource): Codec {
  const codec = fromFormat(source, compile);
  showDiagnostics(
    source,
    codec.warnings.filter(({ code }) => !ABOUT_THE_BACKEND.includes(code)),
  );
  return codec;
}

/** The codec of a FORMAT argument, for a command that works in one direction. */
export function loadCodec(
  argument: string,
  flags: FormatFlags & { readonly downlink?: boolean },
): Codec {
  const codec = compileFormat(readFormat(argument, flags));
  if (flags.downlink && !codec.directions.includes('downlink')) {
    throw new Failure(
      'the format has no `downlink` layout; leave out --downlink to use the layout that it has',
    );
  }
  return codec;
}

// Hex dumps, as xxd, hexdump -C, od, tcpdump and Wireshark print them: an offset, bytes, and
// perhaps text.

const DUMP_LINE = /^(?:0x)?([\da-f]{4,8})(:?\s+)([\da-f]{2}.*)$/i;
const GROUPS = /^(?:[\da-f]{2})+(?:[ -](?:[\da-f]{2})+)*$/i;
const LONGEST_WITH_TEXT = 2048;
const MOST_DIGITS = 2 * 16 * 2 ** 20;
/** `hexdump` and `od -x` print an offset of seven digits, and swap the bytes of each word. */
const SWAPPED_WORDS = /^0{7} [\da-f]{4}(?: |$)/i;

/** `line` is where it starts. `payload` is hex, unless there is an `error`. */
export interface Dump {
  readonly line: number;
  readonly payload: string;
  readonly error?: string;
}

interface DumpLine {
  readonly offset: string;
  /** Nothing if the bytes cannot be told from the text beside them. */
  readonly hex: string | undefined;
}

function asPrinted(hex: string): string {
  const text = hex.replace(/../g, (byte) => String.fromCharCode(parseInt(byte, 16)));
  return text.replace(/[^ -~]/g, '.');
}

/**
 * The bytes of a line. The text beside them may look like hex too, so it is known by what it
 * spells.
 */
function bytesIn(columns: string): string | undefined {
  // No tool prints text beside so many bytes.
  if (columns.length > LONGEST_WITH_TEXT) {
    return /[^\da-f\s]/i.test(columns) ? undefined : columns.replace(/\s/g, '');
  }
  const parts = columns.split(/\s{2,}/);
  let hex = '';
  for (const [index, part] of parts.entries()) {
    const rest = parts.slice(index).join('').replace(/ /g, '');
    if (index > 0 && rest === asPrinted(hex).replace(/ /g, '')) return hex;
    if (!GROUPS.test(part)) return index > 0 && rest.length <= hex.length / 2 + 2 ? hex : undefined;
    hex += part.replace(/[ -]/g, '');
  }
  return hex;
}

function dumpLine(text: string, isInDump: boolean): DumpLine | undefined {
  const [, offset, gap, columns] = DUMP_LINE.exec(text) ?? [];
  if (offset === undefined) return undefined;
  // With one space after it, `0000` may as well be the first group of a payload.
  const isSetApart = gap !== ' ' || /^(?:[\da-f]{2} ){2}[\da-f]{2}\b/i.test(columns);
  const isBytes = offset.length > 4 && /^[\da-f]{2}(?: |$)/i.test(columns);
  if (!isInDump && !isSetApart && !isBytes && !SWAPPED_WORDS.test(text)) return undefined;
  return { offset, hex: bytesIn(columns) };
}

export function startsDump(text: string): boolean {
  return /^0+$/.test(dumpLine(text, false)?.offset ?? '');
}

/** Joins the lines of each dump into one payload. An offset of 0 starts the next. */
export class Dumps {
  private hex = '';
  /** The line that the open dump starts on, or 0. */
  private startedAt = 0;
  private error: string | undefined;
  private lastLine = '';
  private isRepeating = false;

  constructor(private readonly found: (dump: Dump) => void) {}

  /** Whether the line belongs to a dump. */
  take(text: string, line: number): boolean {
    if (startsDump(text)) this.start(text, line);
    if (this.startedAt > 0 && this.continueWith(text)) return true;
    this.finish();
    const stray = dumpLine(text, false);
    if (!stray?.hex || !/^0.*0$/.test(stray.offset) || !/^\S+(?::| {2})/.test(text)) return false;
    const error =
      `the line is from a dump, at the offset ${stray.offset}, ` +
      `but the lines before it are missing`;
    this.found({ line, payload: text, error });
    return true;
  }

  finish(): void {
    if (this.startedAt === 0) return;
    const { startedAt: line, hex: payload, error } = this;
    this.startedAt = 0;
    this.found({ line, payload, error });
  }

  private start(text: string, line: number): void {
    this.finish();
    this.startedAt = line;
    this.hex = '';
    this.isRepeating = false;
    this.error = SWAPPED_WORDS.test(text)
      ? 'this dump has words whose bytes may be swapped; make it with `hexdump -C` or `xxd`'
      : undefined;
  }

  private continueWith(text: string): boolean {
    // A `*` stands for lines that are the same as the one before.
    if (text === '*') return (this.isRepeating = true);
    const isLastOffset = /^[\da-f]{6,8}$/i.test(text);
    const line = isLastOffset ? { offset: text, hex: '' } : dumpLine(text, true);
    if (!line) return false;
    if (this.isRepeating) this.repeatUpTo(line.offset);
    if (!this.endsAt(line.offset)) {
      if (isLastOffset || !dumpLine(text, false)) return false;
      this.error ??= `the dump lacks the lines before the offset ${line.offset}`;
    }
    if (line.hex === undefined) this.error ??= `the dump is not hex at the offset ${line.offset}`;
    if (this.hex.length > MOST_DIGITS) this.error ??= 'the dump is over the limit of 16 MiB';
    else this.hex += line.hex ?? '';
    this.lastLine = line.hex ?? '';
    if (isLastOffset) this.finish();
    return true;
  }

  /** `od` counts in octal, with seven digits. */
  private digitsBefore(offset: string): number {
    return 2 * parseInt(offset, /^[0-7]{7}$/.test(offset) && !this.error ? 8 : 16);
  }

  private endsAt(offset: string): boolean {
    return this.error !== undefined || this.digitsBefore(offset) === this.hex.length;
  }

  private repeatUpTo(offset: string): void {
    this.isRepeating = false;
    const digits = this.digitsBefore(offset);
    if (digits <= MOST_DIGITS) this.hex = this.hex.padEnd(digits, this.lastLine);
  }
}

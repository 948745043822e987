// Takes a line of a log apart. What stands before a payload must never be joined to it as hex.
import { quoted } from './json';
import { mayBeId, peeled, type Peeled } from './line-start';
import { frameSentBy, isModemCommand } from './modems';
import { mayBeBase64, withoutLiteral } from './payload';
import type { Spelling } from './types';

export interface LineReading extends Peeled {
  readonly port?: number;
  /** Why the line must not be decoded. */
  readonly error?: string;
  /**
   * With `groups`, they were joined though the first may be an id. With `cells`, the line may be a
   * row whose last cell is a count and no payload.
   */
  readonly doubt?: 'groups' | 'cells';
}

export interface LineRules {
  readonly encoding?: Spelling;
  /** Which of the line's words is the payload, counted from 1. */
  readonly column?: number;
  /** Whether the user has said that all the digits on a line are one payload. */
  readonly joinsGroups?: boolean;
}

/** What a line's first word is, where more follows it. */
type FirstWord = 'payload' | 'probably payload' | 'id' | 'unclear' | 'label' | 'cell';

/** As much of a line as tells what it is. The rest of a longer one can only be its payload. */
const LONGEST_SAMPLE = 2048;
const ONLY_BYTES = /^[\da-f]{2}(?:[\s:-]+[\da-f]{2})*$/i;
/** The usual line, which needs no closer look. */
const SPACED_BYTES = /^[\da-f]{2}(?: [\da-f]{2})*$/i;
/** As in `TIME,00eb2d,1234`, where the payload looks like a device's id. */
const ENDS_IN_A_COUNT = /[,;|\t]\s*[\da-f]+\s*[,;|\t]\s*[1-9]\d{0,4}$/i;
const GIVE_COLUMN = "give the payload's place on the line with --column";

const isHex = (text: string): boolean => text !== '' && !/[^\da-f]/i.test(text);

function differInCase(first: string, rest: string): boolean {
  const hasUpper = (text: string): boolean => /[A-F]/.test(text);
  const hasLower = (text: string): boolean => /[a-f]/.test(text);
  return hasUpper(first) ? !hasLower(first) && hasLower(rest) : hasLower(first) && hasUpper(rest);
}

/** Judges the first of some groups of hex digits by their sizes alone. */
function bySize(first: string, others: readonly string[]): FirstWord {
  const [second] = others;
  const isPair = others.length === 1;
  // A dump's groups are of one size, a power of two, and only the last may be shorter.
  const isWordSize = first.length === 8 || first.length === 16;
  if (second.length === first.length && (isWordSize || !isPair)) return 'payload';
  // A counter or an uptime.
  const mayBeCount = /^[1-9]\d*$/.test(first);
  if (mayBeCount && isPair && second.length >= 6) return 'unclear';
  const areBytes = !isPair && others.every((group) => group.length === 2);
  if (mayBeCount && areBytes && !mayBeId(first)) return 'probably payload';
  if (!mayBeId(first)) return first.length > 8 ? 'probably payload' : 'payload';
  const areFields = isPair
    ? second.length < first.length
    : others.some((group) => group.length > 2);
  return areFields && first.length <= 8 ? 'probably payload' : 'unclear';
}

/** `gap` is what stands between the first word and the rest. */
function firstWordOf(first: string, gap: string, rest: string): FirstWord {
  const others = rest.split(/\s+/);
  const isOnePayload = ONLY_BYTES.test(rest) || /^(?:0x)?[\da-f]+$/i.test(rest);
  // Bytes with `:` or `-` between them, before a payload that is written without those.
  if (/[:-]/.test(first) && ONLY_BYTES.test(first) && isOnePayload && !/[:-]/.test(rest)) {
    return mayBeId(first.replace(/[:-]/g, '')) && first.length > 16 ? 'id' : 'unclear';
  }
  if (!isHex(first))
    return /^[a-z][\w.-]*$/i.test(first) && /[g-z_]/i.test(first) && isOnePayload
      ? 'label'
      : 'payload';
  const isOddId = first.length % 2 === 1 && /[a-f]/i.test(first);
  const isPlainlyId = gap.startsWith(':') || isOddId || differInCase(first, rest);
  if (mayBeId(first) && isOnePayload && isPlainlyId && !/[,;|]/.test(gap)) return 'id';
  const hasCells =
    /[,;|\t]/.test(gap + rest) && /[\da-f]{3}/i.test(`${first} ${rest.replace(/0x\w+/gi, '')}`);
  if (gap === ':' || gap === '-') return 'unclear';
  if (hasCells || (gap.startsWith(':') && !rest.includes(':'))) return 'cell';
  return others.every(isHex) || isOnePayload ? bySize(first, others) : 'payload';
}

/** `A1B2C3:00eb2d` or `02-00eb2d`. Groups of one payload would be of one size, but for the last. */
function twoUnlikeGroups(text: string): RegExpExecArray | undefined {
  const match = /^([\da-f]+)([:-])([\da-f]{4,})$/i.exec(text);
  if (!match) return undefined;
  const [, first, gap, second] = match;
  return second.length > first.length || (gap === ':' && mayBeId(first)) ? match : undefined;
}

/** Decides whether the first word is a part of the payload, an id, or unclear. */
function withoutId(found: Peeled, { encoding = 'hex', joinsGroups }: LineRules): LineReading {
  const [, first, gap, rest] =
    /^([^\s,;|]*[^\s,;:|])(:\s+|\s*[,;|]\s*|\s+)(\S.*)$/.exec(found.payload) ??
    twoUnlikeGroups(found.payload) ??
    [];
  if (first === undefined || (encoding !== 'hex' && encoding !== 'base64')) return found;
  const refused = (cause: string): LineReading => ({ ...found, error: `${cause}; ${GIVE_COLUMN}` });
  const withId = found.device
    ? refused('the line has two ids')
    : { ...found, device: first, payload: rest };
  if (encoding === 'base64') {
    if (mayBeId(first) && !/[\s,;]/.test(rest)) return withId;
    return joinsGroups ? found : refused('the line has several words');
  }
  const kind = firstWordOf(first, gap, rest);
  if (kind === 'id') return withId;
  if (kind === 'label') return refused(`the line starts with ${quoted(first)}`);
  if (kind === 'cell' && joinsGroups && found.writtenTime) return { ...found, doubt: 'cells' };
  if (kind === 'payload' || joinsGroups) return found;
  if (kind === 'probably payload') return { ...found, doubt: 'groups' };
  if (kind === 'cell') return refused('the line looks like a row of a table');
  const doubt = `${first} may be a device's id, a count, a port, or a part of the payload`;
  const advice = /\s/.test(gap) ? GIVE_COLUMN : 'take it off the line';
  return { ...found, error: `${doubt}; ${advice}, or join the groups with --input-format lines` };
}

function inColumn(line: string, column: number): LineReading {
  const words = line.split(/\s+/);
  if (words.length < column) return { payload: line, error: `the line has no column ${column}` };
  const fromColumn = words.slice(column - 1).join(' ');
  const payload = ONLY_BYTES.test(fromColumn) ? fromColumn : words[column - 1];
  // The last word stands in for the payload, so that the words before it are peeled as usual.
  const before = peeled([...words.slice(0, column - 1), '00'].join(' '));
  const id = before.payload.slice(0, -'00'.length).replace(/:?\s*$/, '');
  const device = before.device ?? (mayBeId(id) ? id : undefined);
  return { payload, device, writtenTime: before.writtenTime };
}

/** Adds an example to the advice to give a column, if the line ends as a payload does. */
function withColumnNamed(found: LineReading, line: string): LineReading {
  if (!found.error?.includes(GIVE_COLUMN)) return found;
  const words = line.split(/\s+/);
  if (words.length < 2 || !isHex(words[words.length - 1])) return found;
  const isByte = (index: number): boolean => /^[\da-f]{2}$/i.test(words[index]);
  let column = words.length;
  while (column > 2 && isByte(column - 1) && isByte(column - 2)) column--;
  return { ...found, error: found.error.replace(GIVE_COLUMN, `$& ${column}`) };
}

function readSample(line: string, rules: LineRules): LineReading {
  if (rules.column !== undefined) return inColumn(line, rules.column);
  const found = peeled(line);
  if (found.payload === '') {
    // What seemed an id before a time is the payload, if the time ends the line.
    const { device: payload, writtenTime } = found;
    return payload ? { payload, writtenTime } : { payload: line, error: 'the line has no payload' };
  }
  if (found.device && ENDS_IN_A_COUNT.test(line) && isHex(found.payload))
    return { ...found, doubt: 'cells' };
  if (!isModemCommand(found.payload) || rules.encoding === 'base64')
    return withColumnNamed(withoutId(found, rules), line);
  const sent = frameSentBy(found.payload);
  return {
    ...found,
    ...(sent ?? { error: "the line is a modem's command, and none that is known to send a frame" }),
  };
}

/** `line` is trimmed, and is no platform's message. */
export function readLine(line: string, rules: LineRules = {}): LineReading {
  if (rules.column === undefined && isHex(line)) return { payload: line };
  if (line.length <= LONGEST_SAMPLE) {
    const isPlain =
      rules.column === undefined && rules.encoding !== 'base64' && SPACED_BYTES.test(line);
    return isPlain ? { payload: line } : readSample(line, rules);
  }
  // The sample ends with a whole group, if the groups are short.
  const sample = line.slice(0, LONGEST_SAMPLE).replace(/[\s:,-]+[\da-fx]{0,16}$/i, '');
  const found = readSample(sample, rules);
  const goesOn = sample.endsWith(found.payload);
  return goesOn ? { ...found, payload: found.payload + line.slice(sample.length) } : found;
}

/**
 * Whether text is a payload in some spelling of its encoding. It tells a row from a heading or a
 * title.
 */
export function looksLikePayload(whole: string, encoding: Spelling = 'hex'): boolean {
  const text =
    whole.length > LONGEST_SAMPLE
      ? whole.slice(0, LONGEST_SAMPLE).replace(/[\s:,-]\w{0,3}$/, '')
      : whole;
  if (encoding === 'text') return false;
  if (encoding === 'base64')
    return /^[\w+/-]+={0,2}$/.test(text) && (isHex(text) || mayBeBase64(text));
  if (/^[[({]\s*\d[\da-fx\s,;-]*[\])}]?$/i.test(text)) return true;
  if (encoding !== 'hex') return /^-?\d[\da-fx_\s,;-]*$/i.test(text);
  const digits = withoutLiteral(text).replace(/0x/gi, '').trim();
  // `A1B2C3,00eb` is two cells, and `2025-03-04` is a date.
  return /^[\da-f ]+$/i.test(digits) || /^[\da-f]{2}(?:[\s:,-]+[\da-f]{2})*,?$/i.test(digits);
}

// What a log puts before a payload: a time, an id beside it, and remarks.

/** A line without what was recognised at its start. */
export interface Peeled {
  /** As it is written. */
  readonly payload: string;
  readonly device?: string;
  /** A date and time, or a Unix time, as it is written. */
  readonly writtenTime?: string;
}

interface TimeAtStart {
  /** With what parts it from the next thing. */
  readonly length: number;
  /** Nothing for a time that has no date. */
  readonly written?: string;
}

const CLOCK = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d{1,9}(?![\da-f]*$))?)?(?: ?[AP]M\b)?`;
/** The commonest short names of zones. Any word of capitals would also take `SENT` for one. */
export const ZONE_NAMES =
  '[CEW]ES?T|MES?Z|MSK|(?:[ACEMNP]|AK|A[CEW]|NZ)[SD]T|[BHIJK]ST|SAST|HKT|SGT|BRT';
const ZONE = String.raw`(?:Z|[+-]\d\d(?::?\d\d)?| [+-]\d\d:?\d\d| (?:UTC|GMT)(?:[+-][\d:]+)?| (?:${ZONE_NAMES})\b)?`;
const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?';
const DATE = [
  String.raw`(?:19|20)\d\d[-/.]\d\d?[-/.]\d\d?`,
  String.raw`\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d`,
  String.raw`\d\d?[/.]\d\d?[/.]\d\d`,
  String.raw`\d\d-\d\d-\d\d(?= \d\d?:\d\d)`,
  String.raw`${WEEKDAY}\d\d?[ -]${MONTH}[ -](?:20)?\d\d`,
  String.raw`${WEEKDAY}${MONTH} \d\d?,? 20\d\d`,
].join('|');
/** What parts one thing on a line from the next. */
const GAP = String.raw`(?::?\s*[,;|]\s*|:?\s+(?:-+\s+)?|$)`;

const MOST_PREFIXES = 12;

/** Arrows, levels, uptimes, labels for a payload, syslog's host and program, and MQTT topics. */
const REMARKS = [
  /^(?:-+>|=>|<-+|>+|<+(?!Buffer))\s*/,
  /^(?:\[\s*(?:trace|debug|info|notice)\s*\]:?\s*|(?:trace|debug|info|notice):?\s+)/i,
  /^\[\s*\d+(?:\.\d+)?\]:?\s+(?=[^[\s])/,
  /^(?:(?:raw |hex )?(?:payload|data)|hex|raw|bytes|rx|tx|uplink|frame|packet|received|sent)(?:\s*:|\s+=|=(?=\w))\s*/i,
  /^[\w.-]+ [\w./@-]+\[\d+\]:\s+/,
  /^(?=\S*[a-z])(?=\S*\/)[^\s"{]+\s+/i,
];

/** Something at the start of a line, perhaps in brackets. The first group is the thing itself. */
function atStart(pattern: string): RegExp {
  return new RegExp(String.raw`^[[("]?\s*(${pattern})[\])"]?${GAP}`, 'i');
}

function timePatterns(): Record<'dated' | 'compact' | 'unix' | 'undated', RegExp> {
  const day = String.raw`20\d\d(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01])`;
  return {
    dated: atStart(String.raw`(?:${DATE})(?:(?:T|_|,? )${CLOCK}${ZONE})?`),
    compact: atStart(String.raw`${day}[T _-]?(?:[01]\d|2[0-3])(?:[0-5]\d){2}(?:\.\d+)?${ZONE}`),
    // From September 2001 to January 2038, in seconds or a finer unit.
    unix: atStart(String.raw`(?:1\d|2[01])\d{8}(?:\.\d+|\d{3})?|1[4-9]\d{14}(?:\d{3})?`),
    undated: atStart(
      String.raw`(?:${MONTH} +\d\d? )?\d\d?:[0-5]\d(?::[0-5]\d(?:[.,]\d{3}|\.\d+)?)?(?: ?[AP]M)?`,
    ),
  };
}

let patterns: ReturnType<typeof timePatterns> | undefined;

function timeAtStart(text: string): TimeAtStart | undefined {
  patterns ??= timePatterns();
  const dated = patterns.dated.exec(text);
  if (dated) return { length: dated[0].length, written: dated[1] };
  const compact = patterns.compact.exec(text);
  const unix = patterns.unix.exec(text);
  const [whole] = compact ?? unix ?? patterns.undated.exec(text) ?? [];
  // With nothing after it, `1741083330` is five bytes, and `10:15:30` is three.
  if (whole === undefined || (whole === text && /^[\d: ]+$/.test(text))) return undefined;
  const written = compact?.[1].replace(/^(\d{8})\D?/, '$1T') ?? unix?.[1];
  return { length: whole.length, written };
}

/** A Sigfox id has up to 8 hex digits, a MAC address 12 and an EUI 16. */
export function mayBeId(word: string): boolean {
  return /^(?:[\da-f]{5,8}|[\da-f]{12}|[\da-f]{16})$/i.test(word);
}

/** Takes a time, an id beside that time, and remarks off the start of a line. */
export function peeled(line: string): Peeled {
  let payload = line;
  let time: TimeAtStart | undefined;
  let device: string | undefined;
  for (let count = 0; count < MOST_PREFIXES; count++) {
    const timeHere = time ? undefined : timeAtStart(payload);
    const [word = '', id = ''] = /^([\da-f]+)(?:\s*[,;|]\s*|:?\s+)/i.exec(payload) ?? [];
    const afterWord = payload.slice(word.length);
    const isBesideTime = (): boolean => (time ? /[,;|\t]/.test(word) : !!timeAtStart(afterWord));
    const remark = REMARKS.find((pattern) => pattern.test(payload));
    if (timeHere) {
      time = timeHere;
      payload = payload.slice(time.length);
    } else if (!device && mayBeId(id) && isBesideTime()) {
      device = id;
      payload = afterWord;
    } else if (remark) {
      payload = payload.replace(remark, '');
    } else {
      break;
    }
  }
  return { payload, device, writtenTime: time?.written };
}

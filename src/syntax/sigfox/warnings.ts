import type { Advice, Findings } from '../../ast/diagnostic';
import { quote, replacing } from '../../ast/wording';
import { printable } from '../../runtime/shared/problems';
import { fieldText, type SigfoxField } from './fields';
import { cursorAfter, placedAt, widthOf, type Placed } from './placement';

export const UPLINK_BYTES = 12;
/** Comparing every field with every other is only done for formats of a size that people write. */
const MOST_COMPARED = 200;

/** Says that a format of so many bytes is too long, and names the first field that does not fit. */
export function tooLongMessage(bytes: number, name: string): string {
  return (
    `the format needs ${bytes} bytes, ` +
    `and ${quote(name)} lies past the ${UPLINK_BYTES} of a Sigfox uplink`
  );
}

const byteOf = (bit: number): number => Math.floor(bit / 8);
const overlap = (a: Pick<Placed, 'start' | 'end'>, b: Placed): boolean =>
  a.start < b.end && b.start < a.end;

/** Where a field with no byte was most likely meant to be: on the first bits that are free. */
function meantPlace(
  field: SigfoxField,
  earlier: readonly Placed[],
  written: SigfoxField | undefined,
): Placed {
  const previous = earlier.at(-1);
  if (!previous || !written || field.byte !== undefined) return placedAt(field, field.byte ?? 0);
  const isFree = (placed: Placed): boolean => !earlier.some((other) => overlap(placed, other));
  const hasOwnBit = field.type === 'bool' || field.offset !== undefined;
  const followsPlainNumber = written.type !== 'bool' && written.offset === undefined;
  if (!hasOwnBit && previous.end % 8 && (widthOf(field) % 8 || followsPlainNumber)) {
    const packed = placedAt({ ...field, offset: 7 - (previous.end % 8) }, byteOf(previous.end));
    if (isFree(packed)) return packed;
  }
  let placed = placedAt(field, hasOwnBit ? byteOf(previous.end - 1) : Math.ceil(previous.end / 8));
  for (let tries = 0; tries < UPLINK_BYTES && !isFree(placed); tries++)
    placed = placedAt(field, byteOf(placed.start) + 1);
  return placed;
}

/**
 * The whole string as it was meant. Mending one field moves the cursor for the next, so they are
 * mended together.
 */
function meantFormat(placed: readonly Placed[], source: string): Advice {
  const meant: Placed[] = [];
  let text = '';
  let copied = 0;
  placed.forEach(({ field }, index) => {
    const { field: moved, start } = meantPlace(field, meant, placed[index - 1]?.field);
    const needsByte =
      field.byte === undefined && (moved !== field || byteOf(start) !== cursorAfter(meant.at(-1)));
    meant.push(placedAt(moved, byteOf(start)));
    if (!needsByte) return;
    text += source.slice(copied, field.span.start) + fieldText({ ...moved, byte: byteOf(start) });
    copied = field.span.end;
  });
  const whole = (text + source.slice(copied)).trim().replace(/(?:\s|\\\s)+/g, ' ');
  return replacing(
    { start: 0, end: copied },
    text,
    `write \`${printable(whole.length > 1000 ? `${whole.slice(0, 1000)}...` : whole)}\``,
  );
}

function placementProblem(
  placed: readonly Placed[],
  index: number,
): { code: string; message: string } | undefined {
  const { field, start } = placed[index];
  if (field.byte !== undefined || index === 0) return undefined;
  const reread = placed.slice(0, index).filter((other) => overlap(placed[index], other));
  if (reread.length) {
    const why =
      placed[index - 1].field.type === 'bool'
        ? 'a `bool` does not move the cursor'
        : 'a field with an offset leaves the cursor on its last byte';
    const names = reread
      .map((other) => quote(other.field.name))
      .slice(0, 8)
      .join(', ');
    return {
      code: 'overlap',
      message:
        `${quote(field.name)} starts in byte ${byteOf(start)} and reads bits of ${names} ` +
        `again${byteOf(start) * 8 < placed[index - 1].end ? `, since ${why}` : ''}`,
    };
  }
  const previous = placed[index - 1];
  const skipped = { start: previous.end, end: Math.ceil(previous.end / 8) * 8 };
  if (
    skipped.start === skipped.end ||
    start < skipped.end ||
    placed.some((other) => overlap(skipped, other))
  )
    return undefined;
  const count = skipped.end - skipped.start;
  const unread =
    `${count === 1 ? 'the bit' : `the ${count} bits`} that ` +
    `${quote(previous.field.name)} left in byte ${byteOf(previous.end)}`;
  return {
    code: 'skipped-bits',
    message: `${quote(field.name)} starts in byte ${byteOf(start)}, and skips ${unread}`,
  };
}

function warnOfPlacement(placed: readonly Placed[], source: string, findings: Findings): void {
  let advice: Advice | undefined;
  placed.forEach(({ field, start }, index) => {
    const problem = placementProblem(placed, index);
    if (!problem) return;
    advice ??= meantFormat(placed, source);
    const asWritten = fieldText({ ...field, byte: byteOf(start) });
    const hint = `${advice.hint}, or ${quote(asWritten)} if you meant it`;
    findings.warn(
      problem.code,
      field.span,
      problem.message,
      advice.fix?.text ? { ...advice, hint } : replacing(field.span, asWritten),
    );
  });
}

function warnOfRepeats(placed: readonly Placed[], findings: Findings): void {
  const taken = new Set(placed.map(({ field }) => field.name));
  const counts = new Map<string, number>();
  for (const { field } of placed) {
    let count = (counts.get(field.name) ?? 0) + 1;
    if (count > 1) {
      while (taken.has(`${field.name}_${count}`)) count++;
      const renamed = replacing(
        field.span,
        fieldText({ ...field, name: `${field.name}_${count}` }),
      );
      findings.warn(
        'duplicate-name',
        field.span,
        `${quote(field.name)} is used twice, and only the last value is kept`,
        renamed,
      );
    }
    counts.set(field.name, count);
  }
}

/** What decodes, but likely not as its writer thinks, or not on the Sigfox backend. */
export function warnOfTraps(placed: readonly Placed[], source: string, findings: Findings): void {
  warnOfPlacement(placed.slice(0, MOST_COMPARED), source, findings);
  warnOfRepeats(placed, findings);
  const beyond = placed.find(({ end }) => end > UPLINK_BYTES * 8);
  if (beyond) {
    const bytes = Math.ceil(placed.reduce((last, { end }) => Math.max(last, end), 0) / 8);
    const message = tooLongMessage(bytes, beyond.field.name);
    findings.warn('too-long', beyond.field.span, message, {
      hint:
        `for Sigfox, remove ${quote(fieldText(beyond.field))} or narrow the fields; ` +
        `other networks carry more`,
    });
  }
  for (const { field } of placed.filter((other) => other.field.arithmetic)) {
    const hint =
      `it works here; for the backend write ` +
      `${quote(fieldText({ ...field, arithmetic: undefined }))}`;
    findings.warn(
      'arithmetic',
      field.span,
      `${quote(field.name)} uses arithmetic, which the Sigfox backend lacks`,
      { hint },
    );
  }
}

import { readMessage } from '../files/messages';
import { TimeReader } from '../files/times';
import type { BadRecord, InputFlags, Message, RecordReceiver } from '../files/types';
import { isForm } from '../messages/json';
import { readLine } from '../messages/line';
import type { MessageDecoder, Outcome } from './decoder';
import { FAILED, Failure } from './failure';
import { toJson } from './json';
import type { Output, RecordWriter } from './output/types';
import { shownValues, valueLines } from './output/values-table';
import { inert, paint, plural, print, remark, report } from './terminal';
import { exists } from './text-file';

/** A whole callback or webhook, as pasted from a log. */
export function isPlatformMessage(argument: string): boolean {
  return /^\s*(?:\{\s*"|\[\s*\{)/.test(argument) || isForm(argument);
}

/** Stops at what is plainly a slip in the call, where a decoding error would only puzzle. */
function refuseSlip(payload: string): void {
  if (/[.\\]/.test(payload) && exists(payload)) {
    throw new Failure(`${payload} is a file; write --input ${payload}`);
  }
  if (!isPlatformMessage(payload) && /:(?:u?int|bool|char|float):/i.test(payload)) {
    throw new Failure(`${payload} looks like part of the format; put the whole format in quotes`);
  }
}

/**
 * An argument may be a line of a log. Its groups of digits are one payload, since the user put them
 * in one pair of quotes.
 */
function bareMessage(text: string, line: number, { encoding }: InputFlags): Message | BadRecord {
  if (encoding === 'text' || text.trim() === '' || text.includes('\n'))
    return { line, payload: text };
  const { error, ...found } = readLine(text.trim(), { encoding, joinsGroups: true });
  const isWhole = found.payload === text.trim() && error !== 'the line has no payload';
  if (isWhole) return { line, payload: text, isTyped: true };
  return error === undefined ? { line, ...found, isTyped: true } : { line, payload: text, error };
}

function messagesIn(argument: string, line: number, flags: InputFlags): (Message | BadRecord)[] {
  const found: (Message | BadRecord)[] = [];
  const gather: RecordReceiver = {
    record: (record) => void found.push(record),
    passOver() {
      found.push({ line, error: 'the message is a join or another event, and has no payload' });
    },
    warn: (message) => report('warning', inert(message)),
  };
  const receiver = new TimeReader('the payloads', flags, gather);
  const isMessage = isPlatformMessage(argument) && (flags.encoding !== 'text' || flags.column);
  if (isMessage) readMessage(argument, { line }, flags, receiver);
  else receiver.record(bareMessage(argument, line, flags));
  // One date cannot show whether the day or the month is first, so such a time is left out.
  receiver.end(true);
  return found.length > 0 ? found : [{ line, error: 'the message holds no uplinks' }];
}

function printTable({ record, rest }: Outcome, decoder: MessageDecoder, isTitled: boolean): void {
  if (!('data' in record)) return;
  const lines = valueLines(shownValues(record.data, decoder.fieldsOf(record)));
  if (lines.length === 0) lines.push(paint('dim', 'no values'));
  if (rest !== '')
    lines.push(paint('dim', `${plural(rest.length / 2, 'byte')} left over: ${rest}`));
  const titled = [paint('bold', record.payload), ...lines.map((line) => `  ${line}`)];
  print((isTitled ? titled : lines).join('\n'));
}

/** Nothing where only the values are printed, without the record around them. */
async function recordWriter(
  output: Output,
  decoder: MessageDecoder,
): Promise<RecordWriter | undefined> {
  if (!output.readings && (output.kind === 'json' || output.kind === 'table')) return undefined;
  const { writerFor } = await import('./output/writers');
  return writerFor(output, decoder.fieldsOf);
}

/** Decodes the payloads that are written on the command line. */
export async function decodeArguments(
  payloads: readonly string[],
  decoder: MessageDecoder,
  output: Output,
  flags: InputFlags,
): Promise<void> {
  if (flags.encoding !== 'text') payloads.forEach(refuseSlip);
  const messages = payloads.flatMap((payload, index) => messagesIn(payload, index + 1, flags));
  const outcomes = [...messages.flatMap((message) => decoder.add(message)), ...decoder.flush()];
  const areSeveral = outcomes.length > 1;
  const writer = await recordWriter(output, decoder);
  for (const outcome of outcomes) {
    const { line, record, warnings } = outcome;
    const shown = inert((record.payload ?? payloads[line - 1]).slice(0, 40));
    const place = areSeveral ? `payload ${line} (${shown}): ` : '';
    // Among several, a failure keeps its place, so that the nth line is the nth payload's.
    if (areSeveral || 'data' in record) {
      if (writer) writer.add(record);
      else if (output.kind === 'table') printTable(outcome, decoder, areSeveral);
      else print(toJson('data' in record ? record.data : record));
    }
    for (const warning of warnings) report('warning', place + inert(warning));
    if ('error' in record) report('error', place + inert(record.error));
  }
  for (const text of writer ? [writer.take(), ...writer.end()] : []) process.stdout.write(text);
  const failures = outcomes.filter(({ record }) => 'error' in record).length;
  if (failures > 0) process.exitCode = FAILED;
  const areBytes = payloads.every((payload) => /^(?:0x)?[\da-f]{2},?$/i.test(payload));
  if (areSeveral && failures === payloads.length && areBytes) {
    remark(`If these are the bytes of one payload, put them in quotes: "${payloads.join(' ')}"`);
  }
}

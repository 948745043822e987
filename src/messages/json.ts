import { isModemCommand } from './modems';
import { BATCH_PATTERN } from './portable/sighting';
import type { JsonObject } from './portable/values';

export type { JsonObject };

export function isObject(value: unknown): value is JsonObject {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !ArrayBuffer.isView(value)
  );
}

export function keysOfPath(path: string): string[] {
  return path.split(/[.[\]]/).filter(Boolean);
}

/** The value at a path such as `a.b[0].c`. Inherited properties are never followed. */
export function valueAt(root: unknown, path: string): unknown {
  if (isObject(root) && Object.hasOwn(root, path)) return root[path];
  let value = root;
  for (const key of keysOfPath(path)) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as JsonObject)[key];
  }
  return value;
}

/** Any value as text, so that a broken payload can be kept and shown. */
export function asText(value: unknown): string {
  if (typeof value !== 'object') return String(value);
  try {
    return JSON.stringify(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

/** A value for a message: quoted, escaped and short. */
export function quoted(value: unknown): string {
  const text = asText(value);
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}

/** A form or a query string, alone or in a URL. Base64 has `=` too, but only at its end. */
export function isForm(text: string): boolean {
  return /^[^\s=]*\w=[^\s=]/.test(text) && !isModemCommand(text);
}

/** Whether text is a whole message, in JSON or as a form, and not a bare payload. */
export function looksLikeMessage(text: string): boolean {
  return /^\s*(?:\[\s*)?\{\s*(?:"|\}|$)/.test(text) || isForm(text.trimStart());
}

/** A message's text as data: JSON, or a form or query string. */
export function parseText(
  source: string,
): { readonly value: unknown } | { readonly reason: string } {
  const text = source.trim();
  if (text === '') return { reason: 'the message is empty' };
  if (/^[{["]/.test(text)) {
    try {
      return { value: JSON.parse(text) };
    } catch (error) {
      const cause = (error as Error).message.replace(/\p{Cc}+/gu, ' ');
      const unquoted = /"(?:data|device)"\s*:\s*[\da-f]+\s*[,}]/i.test(text);
      const advice = unquoted ? '; in a Sigfox template, put {data} and {device} in quotes' : '';
      return { reason: `the message is not valid JSON (${cause})${advice}` };
    }
  }
  // Base64 ends in "=" too, but has nothing after it.
  if (!/=[^=]/.test(text)) {
    const advice = text.includes(';') ? `; ${BATCH_PATTERN}` : '';
    return { reason: `the message is neither JSON nor a form: ${quoted(text)}${advice}` };
  }
  return { value: Object.fromEntries(new URLSearchParams(text.replace(/^[^=?]*\?/, ''))) };
}

import { isObject, looksLikeMessage, parseText, valueAt, type JsonObject } from '../messages/json';
import type { Delivery } from './deliver';
import { logRetry } from './log';
import { authorises } from './secret';

/** The variables of a Sigfox callback that say whose message it is. */
const URL_FACTS = ['device', 'time', 'seqNumber', 'ack'];

interface HttpReply {
  readonly statusCode: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body: string;
}

/**
 * API Gateway's payload format 1.0, which a load balancer uses too; or 2.0, which function URLs use
 * too.
 */
export function isHttpEvent(event: unknown): event is JsonObject {
  return (
    isObject(event) &&
    (typeof event.httpMethod === 'string' || isObject(valueAt(event, 'requestContext.http')))
  );
}

function json(statusCode: number, body: unknown): HttpReply {
  return {
    statusCode,
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  };
}

/** Where multiple values are turned on, a load balancer sends only lists. The last value counts. */
function lastValues(single: unknown, multiple: unknown): JsonObject | undefined {
  if (isObject(single)) return single;
  if (!isObject(multiple)) return undefined;
  return Object.fromEntries(
    Object.entries(multiple).map(([name, values]) => [name, [values].flat().at(-1)]),
  );
}

// A REST API keeps the sender's letter case.
function authorization({ headers, multiValueHeaders }: JsonObject): string {
  const all = Object.entries(lastValues(headers, multiValueHeaders) ?? {});
  const [, value] = all.find(([name]) => name.toLowerCase() === 'authorization') ?? [];
  return typeof value === 'string' ? value.trim() : '';
}

function queryOf(event: JsonObject): unknown {
  const query = lastValues(event.queryStringParameters, event.multiValueQueryStringParameters);
  const pairs = Object.entries(query ?? {});
  if (pairs.length === 0) return event.rawQueryString || undefined;
  if (valueAt(event, 'requestContext.elb') === undefined) return query;
  // API Gateway takes the URL's escapes off, and a load balancer leaves them on.
  return Object.fromEntries(new URLSearchParams(pairs.map((pair) => pair.join('=')).join('&')));
}

/** The body, with the device and the time of a callback that has them in its URL. */
function withFactsOf(query: unknown, content: unknown): unknown {
  const facts = Object.entries(isObject(query) ? query : {}).filter(([key]) =>
    URL_FACTS.includes(key),
  );
  const text = typeof content === 'string' || Buffer.isBuffer(content) ? String(content) : '';
  if (facts.length === 0 || !looksLikeMessage(text)) return content;
  const parsed = parseText(text);
  const body = 'value' in parsed ? parsed.value : undefined;
  return isObject(body) && typeof body.data === 'string'
    ? { ...Object.fromEntries(facts), ...body }
    : content;
}

/**
 * The body, unless only the query holds a message: Sigfox fills variables into the URL of a POST
 * too.
 */
function messageOf(event: JsonObject, delivery: Delivery): unknown {
  const { body } = event;
  const query = queryOf(event);
  if (!body) return query;
  const content =
    event.isBase64Encoded && typeof body === 'string' ? Buffer.from(body, 'base64') : body;
  const inQuery =
    query !== undefined &&
    delivery.recognises(query) &&
    !delivery.recognises(Buffer.isBuffer(content) ? content.toString() : content);
  return inQuery ? query : withFactsOf(query, content);
}

export async function answerHttp(
  event: JsonObject,
  delivery: Delivery,
  secret: string | undefined,
): Promise<HttpReply> {
  if (secret !== undefined && !authorises(authorization(event), secret.trim())) {
    return json(401, { error: 'the Authorization header does not hold the secret' });
  }
  const message = messageOf(event, delivery);
  if (message === undefined)
    return json(400, { error: 'the request has neither a body nor a query' });
  try {
    await delivery.deliver(message);
  } catch (error) {
    logRetry(error);
    return json(500, { error: 'the uplink was not handled; send it again' });
  }
  const downlinks = delivery.downlinks.flatMap((reply) => Object.entries(reply));
  return downlinks.length > 0
    ? json(200, Object.fromEntries(downlinks))
    : { statusCode: 204, body: '' };
}

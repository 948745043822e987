import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { compile } from '../../dist/index.mjs';
import { createHandler, sigfoxDownlinkReply } from '../../dist/lambda.mjs';
import { httpApi, kinesis, restApi, sqs } from './aws-events.mjs';
import * as sent from './messages.mjs';

const { callback, CALLBACK_UPLINK, FORMAT, HEX, VALUES } = sent;
const NO_CONTENT = { statusCode: 204, body: '' };
const retrying = (...ids) => ({
  batchItemFailures: ids.map((itemIdentifier) => ({ itemIdentifier })),
});
const fails = () => Promise.reject(new Error('the database is down'));

async function run(event, options) {
  const records = [];
  const failures = [];
  const handler = createHandler({
    format: FORMAT,
    onMessage: (record) => records.push(record),
    onError: (f) => failures.push(f),
    ...options,
  });
  return { reply: await handler(event, {}), records, failures };
}

let logged;
beforeEach(() => {
  logged = [];
  for (const level of ['log', 'error'])
    vi.spyOn(console, level).mockImplementation((line) => logged.push(line));
});
afterEach(() => vi.restoreAllMocks());

describe.each([
  ['API Gateway 1.0', restApi, NO_CONTENT],
  ['API Gateway 2.0 or a function URL', httpApi, NO_CONTENT],
  ['SQS', (message) => sqs([message]), retrying()],
  [
    'SNS to SQS',
    (message) => sqs([{ Type: 'Notification', TopicArn: 'arn', Message: JSON.stringify(message) }]),
    retrying(),
  ],
  ['Kinesis', (message) => kinesis([message]), retrying()],
  ['an IoT rule', (message) => message, expect.anything()],
])('from %s', (_source, wrap, acknowledged) => {
  test.each(sent.UPLINKS)('decodes %s', async (_name, message, platform, uplink) => {
    expect(await run(wrap(message))).toEqual({
      reply: acknowledged,
      records: [{ platform, ...uplink, data: VALUES }],
      failures: [],
    });
  });

  test.each([
    [
      callback({ data: '00d7' }),
      {
        device: '7F3E21',
        payload: '00d7',
        code: 'too-short',
        error: expect.stringContaining('humidity'),
      },
    ],
    [
      sent.thingsStack({ frm_payload: '*' }),
      { deviceName: 'loft', payload: '*', code: 'bad-payload' },
    ],
    [{ frame: HEX }, { payload: `{"frame":"${HEX}"}`, code: 'unknown-message' }],
  ])('acknowledges what it cannot decode (%#)', async (message, failure) => {
    expect(await run(wrap(message))).toMatchObject({
      reply: acknowledged,
      records: [],
      failures: [failure],
    });
  });

  test('passes over a join', async () => {
    expect(await run(wrap(sent.thingsStackEvent({ join_accept: {} })))).toEqual({
      reply: acknowledged,
      records: [],
      failures: [],
    });
  });
});

describe('over HTTP', () => {
  test.each([
    ['a form in base64', httpApi(sent.form())],
    ['a form as text', restApi(sent.form())],
    ['a query', restApi(null, { httpMethod: 'GET', queryStringParameters: callback() })],
    ['a raw query', httpApi(null, { rawQueryString: sent.form() })],
    ['a query beside another body', httpApi({}, { queryStringParameters: callback() })],
    [
      'a body whose device and time are in the query',
      httpApi(callback({ device: undefined, time: undefined }), {
        queryStringParameters: callback({ data: undefined }),
      }),
    ],
    [
      'a body beside another query',
      httpApi(callback(), { queryStringParameters: { event: 'up' } }),
    ],
  ])('reads %s', async (_name, event) => {
    expect((await run(event)).records).toEqual([
      { platform: 'sigfox', ...CALLBACK_UPLINK, data: VALUES },
    ]);
  });

  test('takes bare hex, but not a line of facts that looks like it', async () => {
    expect((await run(restApi(`${HEX}\n`))).records).toEqual([{ payload: HEX, data: VALUES }]);
    expect((await run(restApi(`7F3E21,1767225600,${HEX}`))).failures).toMatchObject([
      { code: 'unknown-message' },
    ]);
  });

  test('keeps a binary body as hex', async () => {
    expect((await run(httpApi(Buffer.of(0x0a, 0xff)))).failures).toMatchObject([
      { payload: '0aff', code: 'unknown-message' },
    ]);
  });

  test('refuses an empty request', async () =>
    expect((await run(httpApi(null))).reply.statusCode).toBe(400));
});

describe('a retry', () => {
  const batch = [1, 2, 3, 4].map((seqNumber) => callback({ seqNumber }));

  async function failingEven(event) {
    const tried = [];
    const { reply } = await run(event, {
      onMessage: ({ sequence }) => tried.push(sequence) && sequence % 2 === 0 && fails(),
    });
    return { reply, tried };
  }

  test.each([restApi, httpApi])(
    'over HTTP is a 500, whose cause only the log gets (%#)',
    async (wrap) => {
      const { reply, failures } = await run(wrap(callback()), { onMessage: fails });
      expect([reply.statusCode, failures]).toEqual([500, []]);
      expect(reply.body).not.toContain('database');
      expect(JSON.parse(logged[0])).toMatchObject({
        code: 'retry',
        error: 'Error: the database is down',
      });
    },
  );

  test('of an IoT rule is a throw', () =>
    expect(run(sent.awsWireless(), { onMessage: fails })).rejects.toThrow('the database is down'));

  test('on a standard queue takes the failed messages', async () => {
    expect(await failingEven(sqs(batch))).toEqual({
      reply: retrying('m1', 'm3'),
      tried: [1, 2, 3, 4],
    });
  });

  test('on a FIFO queue takes all from the first failure, untried', async () => {
    expect(await failingEven(sqs(batch, 'uplinks.fifo'))).toEqual({
      reply: retrying('m1', 'm2', 'm3'),
      tried: [1, 2],
    });
  });

  test('on a stream names the first failure, and stops', async () => {
    expect(await failingEven(kinesis(batch))).toEqual({ reply: retrying('4901'), tried: [1, 2] });
  });

  test('follows a failure of onError or of the format function, so that nothing is lost', async () => {
    expect((await run(sqs(['{']), { onError: fails })).reply).toEqual(retrying('m0'));
    expect((await run(sqs([callback()]), { format: fails })).reply).toEqual(retrying('m0'));
  });

  test.each([(messages) => sqs(messages, 'uplinks.fifo'), kinesis])(
    'is not caused by a bad record, which blocks nothing (%#)',
    async (wrap) => {
      const { reply, records, failures } = await run(
        wrap(['{', sent.apiPage('zz', HEX), callback()]),
      );
      expect([reply, records.length, failures.map(({ payload }) => payload)]).toEqual([
        retrying(),
        2,
        ['{', 'zz'],
      ]);
    },
  );
});

describe('a Sigfox downlink', () => {
  const asking = httpApi(sent.form({ ack: 'true' }));
  const format = 'level: uint 8\ndownlink {\n  period: uint 16\n  padding 6 bytes\n}';
  // 600 = 0x0258
  const body = '{"7F3E21":{"downlinkData":"0258000000000000"}}';

  test.each([
    ['hex', '0258000000000000'],
    ['bytes', Uint8Array.of(2, 0x58, 0, 0, 0, 0, 0, 0)],
    ['values', { downlink: { period: 600 } }],
    ['a finished reply', sigfoxDownlinkReply('7F3E21', '0258000000000000')],
  ])('is sent from %s', async (_name, result) => {
    const { reply } = await run(asking, { format, onMessage: async () => result });
    expect(reply).toEqual({
      statusCode: 200,
      headers: { 'Content-Type': 'application/json' },
      body,
    });
  });

  test("is never encoded with the uplink's layout", async () => {
    const outcome = await run(restApi(callback({ data: '0000000000000001' })), {
      format: 'a: uint 64',
      onMessage: () => ({ downlink: { a: 1 } }),
    });
    expect(outcome).toMatchObject({
      reply: NO_CONTENT,
      failures: [{ error: expect.stringContaining('no `downlink` layout') }],
    });
  });

  test('is not sent to a device that did not ask, or to LoRaWAN', async () => {
    for (const message of [callback({ ack: 'false' }), sent.thingsStack()]) {
      expect((await run(restApi(message), { onMessage: () => '0258000000000000' })).reply).toEqual(
        NO_CONTENT,
      );
    }
  });

  test.each([[undefined], [null], [1], [[]], [{ $metadata: {} }]])(
    'is not read into the result %j',
    async (result) => {
      expect(await run(asking, { onMessage: () => result })).toMatchObject({
        reply: NO_CONTENT,
        failures: [],
      });
    },
  );

  test.each([
    ['0258', 'exactly 8 bytes'],
    [{ downlink: { period: 70000 } }, 'period'],
  ])('%j is refused and reported', async (result, cause) => {
    const failures = [
      { code: 'bad-downlink', device: '7F3E21', error: expect.stringContaining(cause) },
    ];
    expect(await run(asking, { format, onMessage: () => result })).toMatchObject({
      reply: NO_CONTENT,
      failures,
    });
  });
});

describe('the secret', () => {
  const secret = 'network:open-sesame';
  const request = (headers) => run(restApi(callback(), { headers }), { secret });

  test.each([secret, `Bearer ${secret}`, `Basic ${btoa(secret)}`])(
    'is accepted as %s',
    async (value) => {
      for (const name of ['Authorization', 'authorization'])
        expect((await request({ [name]: value })).records).toHaveLength(1);
    },
  );

  test.each([
    null,
    {},
    { authorization: 'network:open-sesamE' },
    { authorization: 'network' },
    { authorization: 'Bearer ' },
  ])('is not in %j', async (headers) =>
    expect(await request(headers)).toMatchObject({
      reply: { statusCode: 401 },
      records: [],
      failures: [],
    }),
  );

  test('is not asked of sources that IAM guards', async () =>
    expect((await run(sqs([callback()]), { secret })).records).toHaveLength(1));
});

describe('the format', () => {
  test('is chosen for each message', async () => {
    const fleet = {
      A1: 'level::uint:8',
      B2: compile('count: uint 16'),
      C3: 'level::unit:8',
      D4: '@no-such-device',
    };
    const event = sqs(
      ['A1', 'B2', 'C3', 'D4', 'E5'].map((device) => callback({ device, data: '0102' })),
    );
    const { reply, records, failures } = await run(event, {
      format: async ({ device }) => fleet[device],
    });
    expect(records.map(({ data }) => data)).toEqual([{ level: 1 }, { count: 258 }]);
    expect(failures.map(({ code, payload }) => `${code} ${payload}`)).toEqual([
      'bad-format 0102',
      'no-format 0102',
      'no-format 0102',
    ]);
    expect(reply).toEqual(retrying());
  });

  test('may be chosen by what the record leaves out', async () => {
    const format = (_uplink, { message }) =>
      message.deviceInfo.applicationName === 'house' && FORMAT;
    expect((await run(httpApi(sent.chirpStack()), { format })).records).toMatchObject([
      { data: VALUES },
    ]);
  });

  test('may be ready-made', async () => {
    // Cayenne LPP: channel 3, type 0x67, 272 tenths of a degree
    const { records } = await run(callback({ data: '03670110' }), { format: '@cayenne-lpp' });
    expect(JSON.stringify(records[0].data)).toContain('27.2');
  });

  test('sees the port, and its warnings and non-finite floats reach the record as JSON data', async () => {
    const format = 'port = @port\nlevel: float 32\nwarn "odd"';
    const { reply } = await run(sent.chirpStack({ data: 'f8AAAA==' }), { format });
    expect(reply).toMatchObject({ data: { port: 3, level: null }, warnings: ['odd'] });
  });

  test('takes what fits with `partial`, and any shape with `payloadPath`', async () => {
    const { records } = await run(
      { frame: { raw: 'ANc=' } },
      { partial: true, payloadPath: 'frame.raw', encoding: 'base64' },
    );
    expect(records.map(({ data }) => data)).toEqual([{ temperature: 21.5 }]);
  });
});

test('by default, a record and a failure are one JSON line each', async () => {
  await createHandler({ format: FORMAT })(sqs([callback(), callback({ data: 'z\nz' })]));
  expect(
    logged
      .join('\n')
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([{ data: VALUES }, { payload: 'z\nz' }]);
});

test.each([
  [undefined, '`format` is missing'],
  [{ format: 'level::unit:8' }, '`unit`'],
  [{ format: '@no-such-device' }, 'not a ready-made format'],
  [{ format: FORMAT, secret: undefined }, '`secret` is empty'],
  [{ format: FORMAT, secert: 'x' }, '`secert` is not an option'],
  [{ format: FORMAT, onMessage: 'store' }, '`onMessage` must be a function'],
  [{ format: FORMAT, encoding: 'b64' }, '`encoding` must be'],
])('options %j fail the cold start', (options, cause) =>
  expect(() => createHandler(options)).toThrow(cause),
);

import { isPosition, isTime } from '../marks';
import { platform, type Offer, type PlatformCodec } from '../platform';
import type { Shape } from '../shape';
import { shapeOf } from '../shape-of-plan';
import { indented, js, lines, type Json, type Source } from '../source';

/** Only ChirpStack gives variables. */
const OFFER: Offer = { time: js`input.recvTime`, params: js`input.variables` };
const BYTES = js`input.bytes || []`;
const PORT = js`input.fPort`;

const PASS_OVER_PORT_0 = js`// Port 0 carries MAC commands, and no values.
if (input.fPort === 0) { return { data: {} }; }`;

function entry(name: Source, ...body: (Source | false)[]): Source {
  return js`function ${name}(input) {\n${indented(lines(js`var codec = payloadCodec();`, ...body))}\n}`;
}

/** A script with no other function needs no `payloadCodec` to share. */
function decodeUplinkAlone(codec: PlatformCodec): Source {
  const supplied = codec.supplied('uplink', OFFER);
  const decoding = codec.decoding('uplink', { payload: BYTES, port: PORT, supplied });
  return codec.enclosing(js`decodeUplink(input)`, lines(PASS_OVER_PORT_0, decoding));
}

function decodeUplink(codec: PlatformCodec): Source {
  const result = codec.decode('uplink', BYTES, PORT, OFFER);
  return entry(js`decodeUplink`, PASS_OVER_PORT_0, js`return ${result};`);
}

function normalizeUplink(codec: PlatformCodec): Source {
  const readings = codec.readings(js`input.data`, (mark) => !isPosition(mark));
  return entry(
    js`normalizeUplink`,
    js`var measurements = ${codec.helper('measurementsOf')}(${readings});`,
    js`return { data: measurements.length === 1 ? measurements[0] : measurements };`,
  );
}

/**
 * The objects and lists of a shape, for `withEmpties`. Where null is a value of its own, it must
 * stay.
 */
function emptiesOf({ scalars, members, item, tuple }: Shape): Json {
  if (scalars.length) return undefined;
  if (!members) {
    const inner = item && emptiesOf(item);
    return item || tuple ? [inner].filter(Boolean) : undefined;
  }
  const entries = [...members].map(([key, { shape }]) => [key, emptiesOf(shape)] as const);
  return Object.fromEntries(entries.filter(([key, inner]) => key !== null && inner));
}

function givenValues(codec: PlatformCodec): Source {
  const own = emptiesOf(shapeOf(codec.script.planOf('downlink')));
  const model = codec.isWrapped('downlink') ? own && { value: own } : own;
  if (!Object.keys(model ?? {}).length) return js`input.data === null ? {} : input.data`;
  return js`input.variables ? input.data : ${codec.helper('withEmpties')}(input.data, ${model})`;
}

function encodeDownlink(codec: PlatformCodec): Source {
  const encoded = codec.encodeOnBestPort(js`values`, js`Number(input.fPort) || null`, OFFER);
  const withPortCheck = js`var result = ${encoded};
// ChirpStack and The Things Stack have a port of their own.
if (result.errors || result.fPort || input.variables || input.fPort !== undefined) { return result; }
return { errors: ["The downlink has no port: give fPort, or write \`downlink port 1\` in the format"] };`;
  return entry(
    js`encodeDownlink`,
    js`// The Things Stack gives null for {}.
var values = ${givenValues(codec)};`,
    codec.script.namesPort('downlink') ? js`return ${encoded};` : withPortCheck,
  );
}

function decodeDownlink(codec: PlatformCodec): Source {
  return entry(js`decodeDownlink`, js`return ${codec.decode('downlink', BYTES, PORT, OFFER)};`);
}

function entries(codec: PlatformCodec): Source[] {
  const { directions } = codec.script;
  const hasDownlinks = directions.includes('downlink');
  const normalizes = codec.marks.some((mark) => !isTime(mark) && !isPosition(mark));
  if (!hasDownlinks && !normalizes) return [decodeUplinkAlone(codec)];
  const functions: Source[] = [];
  if (directions.includes('uplink')) functions.push(decodeUplink(codec));
  if (directions.includes('uplink') && normalizes) functions.push(normalizeUplink(codec));
  if (hasDownlinks && codec.script.canEncode('downlink')) functions.push(encodeDownlink(codec));
  if (hasDownlinks && !codec.script.options.skipsDownlinkDecoder) {
    functions.push(decodeDownlink(codec));
  }
  return functions;
}

export const ttn = platform(
  {
    title: 'The Things Stack, ChirpStack 4, TS013',
    limit: 40_960,
    hasBothDirections: true,
    losesKeyOrder: true,
    takesJson: true,
    usage:
      'The Things Stack: Payload formatters > Custom Javascript formatter.\nChirpStack 4: Device profile > Codec > JavaScript functions.',
  },
  entries,
);

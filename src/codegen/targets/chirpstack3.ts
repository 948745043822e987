import { platform, type Offer, type PlatformCodec } from '../platform';
import { js, type Source } from '../source';

/** This host gives no time. */
const OFFER: Offer = { params: js`variables` };

function decode(codec: PlatformCodec): Source {
  return js`function Decode(fPort, bytes, variables) {
  // Port 0 carries MAC commands, and no values.
  if (fPort === 0) { return {}; }
  var codec = payloadCodec();
  var result = ${codec.decode('uplink', js`bytes || []`, js`fPort`, OFFER)};
  if (result.errors) { throw new Error(result.errors[0]); }
  return result.data;
}`;
}

function encode(codec: PlatformCodec): Source {
  return js`function Encode(fPort, obj, variables) {
  // The host's engine shows null as undefined, and misreads these characters.
  var values = JSON.parse(JSON.stringify(obj, function (key, value) {
    if (typeof value === "string" && /%F|%EF%BF%BD/.test(encodeURIComponent(value))) { throw new Error("ChirpStack 3 cannot encode a character past U+FFFC"); }
    return value === undefined ? null : value;
  }));
  var codec = payloadCodec();
  var result = ${codec.encode(js`values`, js`Number(fPort) || null`, OFFER)};
  if (result.errors) { throw new Error(result.errors[0]); }
  return result.bytes;
}`;
}

function entries(codec: PlatformCodec): Source[] {
  const { script } = codec;
  const functions: Source[] = [];
  if (script.directions.includes('uplink')) functions.push(decode(codec));
  if (script.directions.includes('downlink') && script.canEncode('downlink')) {
    functions.push(encode(codec));
  }
  return functions;
}

export const chirpstack3 = platform(
  {
    title: 'ChirpStack 3',
    losesKeyOrder: true,
    takesJson: true,
    hasBothDirections: true,
    usage: 'Device-profile > Codec > Custom JavaScript codec functions.',
  },
  entries,
);

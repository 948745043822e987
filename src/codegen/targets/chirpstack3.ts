import { platform, type PlatformCodec } from '../platform';
import { js, type Source } from '../source';

const decode = (codec: PlatformCodec): Source => js`function Decode(fPort, bytes) {
  var result = payloadCodec().${codec.decoder('uplink')}(bytes || [], fPort);
  if (result.errors) { throw new Error(result.errors[0]); }
  return result.data;
}`;

const encode = (codec: PlatformCodec): Source => js`function Encode(fPort, obj) {
  var result = payloadCodec().${codec.encoder('downlink')}(obj, Number(fPort) || null);
  if (result.errors) { throw new Error(result.errors[0]); }
  return result.bytes;
}`;

export const chirpstack3 = platform({ title: 'ChirpStack 3', usage: 'Device-profile > Codec > Custom JavaScript codec functions.' }, (codec) =>
  codec.script.directions.flatMap((direction) => (direction === 'uplink' ? [decode(codec)] : codec.script.canEncode(direction) ? [encode(codec)] : [])),
);

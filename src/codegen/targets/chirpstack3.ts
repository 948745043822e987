import { platform } from '../platform';
import { js } from '../source';

export const chirpstack3 = platform({ title: 'ChirpStack 3', usage: 'Device-profile > Codec > Custom JavaScript codec functions.' }, (codec) => [
  js`function Decode(fPort, bytes) {
  var result = payloadCodec().${codec.decoder('uplink')}(bytes || [], fPort);
  if (result.errors) { throw new Error(result.errors[0]); }
  return result.data;
}`,
]);

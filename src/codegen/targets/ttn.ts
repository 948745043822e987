import { platform } from '../platform';
import { js } from '../source';

export const ttn = platform(
  {
    title: 'The Things Stack, ChirpStack 4, TS013',
    limit: 40_960,
    usage: 'The Things Stack: Payload formatters > Custom Javascript formatter.\nChirpStack 4: Device profile > Codec > JavaScript functions.',
  },
  (codec) =>
    codec.script.directions.map(
      (direction) => js`function ${direction === 'uplink' ? js`decodeUplink` : js`decodeDownlink`}(input) {
  return payloadCodec().${codec.decoder(direction)}(input.bytes || [], input.fPort);
}`,
    ),
);

import { createHandler } from 'zergfox/lambda';

export const handler = createHandler({
  // A Sigfox format string, zerg text, or '@id' of a ready-made format.
  format: 'temperature::int:16:/10 humidity::uint:8 millivolts::uint:16',
  secret: process.env.SECRET,

  // Store the record here. If this throws, the uplink is sent again.
  async onMessage(record) {
    console.log(JSON.stringify(record));
  },
});

import { platform } from '../platform';
import { js } from '../source';

export const akenza = platform({ title: 'akenza', usage: 'Device type > Uplink, or Downlink for a downlink script.' }, (codec) => [
  js`function consume(event) {
  var codec = payloadCodec();
  var sent = event.data.payloadHex === undefined ? event.data.data : event.data.payloadHex;
  var record = ${codec.record(js`sent, event.data.port`)} || {};
  if (record.error) { emit("log", { error: record.error, payload: record.payload }); }
  if (record.warnings) { emit("log", { warnings: record.warnings }); }
  if (record.data) { emit("sample", { data: record.data, topic: "default" }); }
}`,
]);

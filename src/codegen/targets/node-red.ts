import { platform } from '../platform';
import { js } from '../source';

export const nodeRed = platform({ title: 'Node-RED function node', usage: 'Paste it into the On Message tab of a function node.' }, (codec) => [
  js`var codec = payloadCodec();
// UDP and TCP nodes set msg.port too, to no LoRaWAN port.
var record = ${codec.record(js`msg.payload, msg.port < 256 ? msg.port : null`)};
if (!record) { return null; }
if (record.error) { node.error(record.error, msg); return null; }
(record.warnings || []).forEach(function (warning) { node.warn(warning); });
msg.payload = record.data;
delete record.data;
msg.zergfox = record;
return msg;`,
]);

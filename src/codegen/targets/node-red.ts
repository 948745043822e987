import { platform, type Offer, type PlatformCodec } from '../platform';
import { js, type Source } from '../source';

const OFFER: Offer = { time: js`msg.time`, params: js`msg.params` };

function uplink(codec: PlatformCodec): Source {
  return js`var codec = payloadCodec();
// A Modbus node gives registers of 16 bits, and their bytes beside them.
var response = msg.responseBuffer && msg.responseBuffer.buffer;
var isRegisters = Array.isArray(msg.payload) && response && response.length === 2 * msg.payload.length;
// An MQTT node may give a message's JSON as a Buffer.
var text = msg.payload && msg.payload.readUInt8 ? String(msg.payload) : "";
var sent = isRegisters ? response : /^\\s*\\{\\s*"[^"]+"\\s*:[^]*\\}\\s*$/.test(text) ? text : msg.payload;
// UDP and TCP nodes set msg.port too, to no LoRaWAN port.
var records = ${codec.records(js`sent`, js`msg.port < 256 ? msg.port : null`, OFFER)};
var decoded = [];
records.forEach(function (record) {
  if (record.error) { node.error(record.error, msg); return; }
  (record.warnings || []).forEach(function (warning) { node.warn(warning); });
  var out = records.length > 1 ? Object.assign({}, msg) : msg;
  out.payload = record.data;
  delete record.data;
  out.zergfox = record;
  decoded.push(out);
});
return decoded.length > 1 ? [decoded] : decoded[0] || null;`;
}

function downlink(codec: PlatformCodec): Source {
  return js`var codec = payloadCodec();
var result = ${codec.encode(js`msg.payload`, js`msg.port < 256 && Number(msg.port) || null`, OFFER)};
if (result.errors) { node.error(result.errors[0], msg); return null; }
(result.warnings || []).forEach(function (warning) { node.warn(warning); });
if (result.isUnsent) { return null; }
msg.payload = Buffer.from(result.bytes);
if (result.fPort) { msg.port = result.fPort; }
return msg;`;
}

export const nodeRed = platform(
  {
    title: 'Node-RED function node',
    usage: 'Paste it into the On Message tab of a function node.',
    // The editor checks the types of a function node, and would mark it invalid.
    firstLine: '@ts-nocheck',
  },
  (codec) => [codec.isForDownlinks ? downlink(codec) : uplink(codec)],
);

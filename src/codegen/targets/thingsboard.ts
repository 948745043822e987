import { platform } from '../platform';
import { js } from '../source';

export const thingsboard = platform(
  { title: 'ThingsBoard', limit: 50_000, usage: 'Data converters > Add: choose JS, not TBEL, and paste this as the function body.' },
  (codec) => [
    js`var deviceType = "default";

var codec = payloadCodec();
var record = ${codec.record(js`codec.${codec.helper('readString')}(payload, 0, payload.length, 0)`)};
if (!record) { return []; }
// Errors are stored, since a script that throws is soon blocked.
var values = record.error ? { decodeError: record.error, decodePayload: String(record.payload) } : {};
${codec.variables(js`record.data`, 'plainName')}.forEach(function (variable) { values[variable.name] = variable.value; });
if (record.warnings) { values.decodeWarning = record.warnings.join("; "); }
return {
  deviceName: String(record.device || "unknown device"),
  deviceType: deviceType,
  telemetry: record.time ? { ts: Date.parse(record.time), values: values } : values
};`,
  ],
);

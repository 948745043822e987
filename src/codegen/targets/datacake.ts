import { platform } from '../platform';
import { js } from '../source';

export const datacake = platform(
  { title: 'Datacake', uplinkOnly: true, usage: 'Device > Configuration > Payload Decoder, or HTTP Payload Decoder for Sigfox.' },
  (codec) => [
    js`function Decoder(payload, port) {
  var codec = payloadCodec();
  // An HTTP device is given the request in place of bytes.
  var record = ${codec.record(js`typeof payload.body === "string" ? payload.body : payload, port`)} || {};
  var fields = ${codec.variables(js`record.data`, 'upperName')};
  if (record.error) { fields.push({ name: "DECODE_ERROR", value: record.error }); }
  if (record.warnings) { fields.push({ name: "DECODE_WARNING", value: record.warnings.join("; ") }); }
  return fields.map(function (field) {
    return record.device ? { device: record.device, field: field.name, value: field.value } : { field: field.name, value: field.value };
  });
}`,
  ],
);

import type { Plan } from '../../check/plan';
import { upperName } from '../glue/variables';
import { platform, type Offer, type PlatformCodec } from '../platform';
import { isScalar, type Shape } from '../shape';
import { shapeOf } from '../shape-of-plan';
import { indented, joined, js, lines, propertyKey, type Source } from '../source';

/** Each `param` is the configuration field with its name in upper case. */
function configuration(codec: PlatformCodec): { setup: Source | false; offer: Offer } {
  const names = codec.script.paramNames(codec.isForDownlinks ? 'downlink' : 'uplink');
  const entries = names.map((name) => js`${propertyKey(name)}: settings[${upperName(name)}]`);
  return {
    setup:
      names.length > 0 &&
      js`var settings = typeof configurationValues === "object" && configurationValues || {};`,
    offer: { params: js`{ ${joined(entries, ', ')} }` },
  };
}

function fieldsOfReading(codec: PlatformCodec): Source {
  const time = codec.hasTimes ? js`, reading.time` : js``;
  return lines(
    js`${codec.variables('upperName')}.forEach(function (variable) { add(variable.name, variable.value${time}); });`,
    codec.hasPositions &&
      js`var position = ${codec.helper('positionOf')}(reading);
if (position) { add("LOCATION", "(" + position.lat + "," + position.lng + ")"${time}); }`,
  );
}

function decoder(codec: PlatformCodec): Source {
  const { setup, offer } = configuration(codec);
  const time = js`network.received_at || network.time`;
  const add = lines(
    js`var field = { field: name, value: value };`,
    js`if (record.device) { field.device = record.device; }`,
    js`// The messages of a batch must not all land at the present time.
if (records.length > 1 && record.time) { field.timestamp = Math.floor(Date.parse(record.time) / 1000); }`,
    codec.hasTimes && js`if (time !== undefined) { field.timestamp = Math.floor(time / 1000); }`,
    js`fields.push(field);`,
  );
  const body = lines(
    js`// Port 0 carries MAC commands, and no values.
if (port === 0) { return []; }
var codec = payloadCodec();`,
    setup,
    codec.script.usesTime('uplink') &&
      js`var network = typeof rawPayload === "object" && rawPayload || {};`,
    js`// An HTTP device is given the request in place of bytes. Its query has a list for each name.
var query = {};
Object.keys(payload.GET || {}).forEach(function (name) { query[name] = [].concat(payload.GET[name])[0]; });
var sent = payload.length === undefined ? payload.body || query : payload;
var fields = [];
var records = ${codec.records(js`sent`, js`port`, { ...offer, time })};
records.forEach(function (record) {
  function add(name, value${codec.hasTimes ? js`, time` : js``}) {
${indented(indented(add))}
  }
  ${codec.readings(js`record.data || {}`)}.forEach(function (reading) {
${indented(indented(fieldsOfReading(codec)))}
  });
  if (record.error) { add("DECODE_ERROR", record.error); }
  if (record.warnings) { add("DECODE_WARNING", record.warnings.join("; ")); }
});
return fields;`,
  );
  return js`function Decoder(payload, port) {\n${indented(body)}\n}`;
}

/** The keys that lead to each single value. A field of Datacake cannot hold a list. */
function pathsOf({ members }: Shape): string[][] {
  return [...(members ?? [])].flatMap(([key, { shape }]) => {
    if (key === null) return [];
    return isScalar(shape) ? [[key]] : pathsOf(shape).map((path) => [key, ...path]);
  });
}

/** The ports that have a layout of their own. */
function portsOf({ root: { shape } }: Plan): number[] {
  const body = shape.kind === 'group' ? shape.body : [];
  const labels = body.flatMap((action) => {
    const isByPort =
      action.kind === 'switch' && action.key.kind === 'builtin' && action.key.name === 'port';
    return isByPort ? action.cases.flatMap((arm) => arm.labels) : [];
  });
  return labels.filter(({ last }) => last === undefined).map(({ first }) => Number(first));
}

/** For each port, and for all others, the field that gives each value. */
function fieldTable(codec: PlatformCodec): Source {
  const plan = codec.script.planOf('downlink');
  const table = (port?: number): Source => {
    const shape = shapeOf(plan, { port });
    const paths = isScalar(shape) ? [['value']] : pathsOf(shape);
    const rows = paths.map((path) => js`{ field: ${upperName(path.join('_'))}, key: ${path} },`);
    return js`[\n${indented(lines(...rows))}\n]`;
  };
  const ports = portsOf(plan);
  if (!ports.length) return table();
  const entries = ports.map((port) => js`${port}: ${table(port)}`);
  return js`{\n${indented(joined(entries, ',\n'))}\n}[port] || ${table()}`;
}

function encoder(codec: PlatformCodec): Source {
  const { setup, offer } = configuration(codec);
  const body = lines(
    js`// The fields that are sent, if the device has them. Delete the lines that this downlink must not send.
var sources = ${fieldTable(codec)};
var values = {};
sources.forEach(function (source) {
  var value = (measurements[source.field] || {}).value;
  if (value === undefined || value === null) { return; }
  var holder = values;
  source.key.slice(0, -1).forEach(function (key) { holder = holder[key] = holder[key] || {}; });
  holder[source.key[source.key.length - 1]] = value;
});
var codec = payloadCodec();`,
    setup,
    js`var result = ${codec.encode(js`values`, js`Number(port) || null`, offer)};
if (result.errors) { throw new Error(result.errors[0]); }
return result.bytes;`,
  );
  return js`function Encoder(measurements, port) {\n${indented(body)}\n}`;
}

export const datacake = platform(
  {
    title: 'Datacake',
    usage:
      'Device > Configuration > Payload Decoder, or HTTP Payload Decoder for Sigfox.\nA downlink script: Device > Downlinks > Payload Encoder.',
  },
  (codec) => [codec.isForDownlinks ? encoder(codec) : decoder(codec)],
);

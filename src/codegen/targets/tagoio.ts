import { platform, type PlatformCodec } from '../platform';
import type { Shape } from '../shape';
import { shapeOf } from '../shape-of-plan';
import { indented, js, lines, type Source } from '../source';

const LONGEST_UNIT = 25;

/** The units, by the `path` of a variable. */
function unitsOf({ members, item }: Shape, path: string): Record<string, string> {
  const units = item ? unitsOf(item, path) : {};
  for (const [key, { shape, unit }] of members ?? []) {
    if (key === null) continue;
    if (unit && unit.length <= LONGEST_UNIT) units[`${path}/${key}`] = unit;
    Object.assign(units, unitsOf(shape, `${path}/${key}`));
  }
  return units;
}

const PARAMS = js`var params = {};
(typeof device === "object" && device.params || []).forEach(function (param) { params[param.key] = param.value; });`;

function itemsOfReading(codec: PlatformCodec): Source {
  const adding = lines(
    js`var item = add(variable.name, variable.value);`,
    js`if (units[variable.path]) { item.unit = units[variable.path]; }`,
    codec.hasPositions && js`if (variable.location) { item.location = variable.location; }`,
    codec.hasTimes &&
      js`if (reading.time !== undefined) { item.time = new Date(reading.time).toISOString(); item.group = String(reading.time); }`,
  );
  return lines(
    js`var variables = ${codec.variables('lowerName')};`,
    codec.hasPositions &&
      js`var position = ${codec.helper('positionOf')}(reading);
if (position) { variables.push({ name: "location", value: position.lat + "," + position.lng, location: position }); }`,
    js`variables.forEach(function (variable) {\n${indented(adding)}\n});`,
  );
}

function parser(codec: PlatformCodec): Source {
  const { script } = codec;
  const units = unitsOf(
    shapeOf(script.planOf('uplink')),
    codec.isWrapped('uplink') ? '/value' : '',
  );
  const offer = { time: js`sent.time || valueBeside(["time"]) || timeInSerie`, params: js`params` };
  const port = js`valueBeside(["port", "fport"])`;
  const adding = lines(
    js`function valueBeside(names) {
  var own = named(names).filter(function (item) { return item.group === sent.group && item.serie === sent.serie; });
  return (own[0] || named(names)[0] || {}).value;
}
function add(name, value) {
  var item = { variable: name, value: value };
  if (sent.group || sent.serie) { item.group = String(sent.group || sent.serie); }
  if (sent.time) { item.time = sent.time; }
  all.push(item);
  return item;
}`,
    script.usesTime('uplink') &&
      js`// A Sigfox callback has its time in serie.
var timeInSerie = sent.serie > 1e9 && sent.serie < 4e9 ? sent.serie : null;`,
    js`var result = ${codec.decodeBare(js`sent.value`, port, offer)};
${codec.readings(js`result.data || {}`)}.forEach(function (reading) {
${indented(itemsOfReading(codec))}
});
if (result.errors) { add("parse_error", result.errors[0]); }
if (result.warnings) { add("parse_warning", result.warnings.join("; ")); }`,
  );
  const body = lines(
    js`function named(names) {
  return [].concat(items).filter(function (item) { return item && names.indexOf(String(item.variable).toLowerCase()) >= 0; });
}
var first = named(["payload", "payload_raw"])[0] || named(["data"])[0];
// Every write to the device comes through here.
if (!first) { return items; }
var all = [].concat(items);
var codec = payloadCodec();
var units = ${units};`,
    script.paramNames('uplink').length > 0 && PARAMS,
    js`named([first.variable.toLowerCase()]).forEach(function (sent) {
${indented(adding)}
});
return all;`,
  );
  return js`payload = withValues(typeof payload === "string" ? [{ variable: "payload", value: payload }] : payload);

function withValues(items) {\n${indented(body)}\n}`;
}

export const tagoio = platform(
  {
    title: 'TagoIO',
    limit: 64_000,
    uplinkOnly: true,
    usage: 'Device > Payload Parser > Run your own parser.',
  },
  (codec) => [parser(codec)],
);

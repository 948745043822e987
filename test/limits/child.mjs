// node child.mjs SHAPE WAY...: prints, as JSON, what becomes of the shape in each way and the CPU seconds that took.
import { compile } from '../../dist/index.mjs';
import { SHAPES } from './shapes.mjs';

const [shape, ...ways] = process.argv.slice(2);
const [format, payload = new Uint8Array(64), options] = SHAPES[shape][0]();

function tried(engine) {
  const { errors } = compile(format, { engine }).tryDecode(payload, options);
  if (errors.length) throw errors[0];
}

const WAYS = {
  interpreted: () => compile(format, { engine: 'interpreted' }).decode(payload, options),
  compiled: () => compile(format).decode(payload, options),
  tryDecode: () => tried('compiled'),
};

function outcomeOf(way) {
  const before = process.cpuUsage();
  let outcome = 'decoded';
  try {
    WAYS[way]();
  } catch (error) {
    outcome = `${error.name} ${error.code}: ${(error.diagnostics?.find(({ severity }) => severity === 'error') ?? error).message.slice(-200)}`;
  }
  const { user, system } = process.cpuUsage(before);
  return { way, outcome, seconds: (user + system) / 1e6 };
}

console.log(JSON.stringify(ways.map(outcomeOf)));

// npm run fuzz [-- CASES [SEED]]
import { bundled } from './bundled.mjs';

const [wanted = 1_000_000, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
if (![wanted, firstSeed].every(Number.isSafeInteger)) {
  console.error('usage: npm run fuzz [-- CASES [SEED]]');
  process.exit(2);
}

const { newTally, PROPERTIES, runProperty } = await bundled(new URL('properties.mjs', import.meta.url));
const tally = newTally();
const report = () => Object.entries(tally).map(([name, count]) => `${name} ${count.toLocaleString('en-US')}`).join(', ');
let faults = 0;

console.log(`Seed ${firstSeed}. Each round takes the next seed; \`npm run fuzz -- 1 SEED\` repeats one round.`);
for (let seed = firstSeed; tally.cases < wanted; seed++) {
  for (const name of Object.keys(PROPERTIES)) {
    // Shrinking repeats cases, so a property that fails adds nothing to the count.
    const before = { ...tally };
    try {
      runProperty(name, { seed, tally });
    } catch (error) {
      console.error(`\n${error.message}\n`);
      Object.assign(tally, before);
      if (++faults === 20) process.exit(1);
    }
  }
  console.log(`seed ${seed}: ${report()}`);
}
console.log(`${tally.cases.toLocaleString('en-US')} cases from seed ${firstSeed}: ${faults} ${faults === 1 ? 'fault' : 'faults'}.`);
process.exitCode = faults ? 1 : 0;

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FIRST_IDS } from '../../build/catalogue.mjs';
import { readyMadeModels } from '../../src/catalogue/models.ts';
import { nearestIds, searchModels } from '../../src/catalogue/search.ts';
import { formats } from '../../src/formats.ts';
import { LAYOUTS } from './layout-files.mjs';
import { VENDORS, vendorPage, vendorTable } from './pages.mjs';

const NEEDED = ['Vendor', 'Network', 'Measures', 'Source'];
const OPTIONAL = ['Models', 'Also', 'Confirmed', 'Unconfirmed', 'Differs', 'Not described'];
const DOCS = new URL('../../docs/', import.meta.url);

test('each header names the vendor and the source, and says what is confirmed', () => {
  const faults = LAYOUTS.flatMap(({ path, facts }) => {
    const lacking = NEEDED.filter((label) => !facts[label]);
    if (!facts.Confirmed && !facts.Unconfirmed) lacking.push('Confirmed');
    const unknown = Object.keys(facts).filter((label) => ![...NEEDED, ...OPTIONAL].includes(label));
    return [...lacking, ...unknown].map((label) => `${path}: ${label}`);
  });
  expect(faults).toEqual([]);
});

test('no layout is a copy of another', () => {
  const statementsOf = (text) =>
    text
      .replace(/^example[^]*/m, '')
      .replace(/#.*/g, '')
      .replace(/\s+/g, ' ')
      .trim();
  const firstWith = new Map();
  const copies = [];
  for (const { path, text } of LAYOUTS) {
    const statements = statementsOf(text);
    if (firstWith.has(statements)) copies.push(`${path} is ${firstWith.get(statements)}`);
    else firstWith.set(statements, path);
  }
  expect(copies).toEqual([]);
});

test.each(FIRST_IDS)('%s uses only formats that every build of the library holds', (id) => {
  const used = [...formats[id].matchAll(/^use "(.*)"/gm)].map(([, name]) => name);
  expect(FIRST_IDS).toEqual(expect.arrayContaining(used));
});

describe('the search', () => {
  const models = readyMadeModels();
  const found = (query) => searchModels(models, query).map(({ id }) => id);

  test.each([
    ['EM300 TH', 'milesight-em300-th'],
    ['LHT65N-EU868', 'dragino-lht65n'],
    ['em300th', 'milesight-em300-th'],
    ['Dragino LHT-65', 'dragino-lht65'],
    ["Sens'it v3", 'sensit-v3'],
  ])('finds %s first', (query, id) => {
    expect(found(query)[0]).toBe(id);
  });

  test('goes by the network and by what is measured', () => {
    expect(found('sigfox temperature')).toContain('adeunis-temp');
    expect(found('sigfox temperature')).not.toContain('dragino-lht65');
  });

  test('does not find a short word inside a long one', () => {
    expect(found('th')).not.toContain('ethernet');
  });

  test.each([
    ['dragino-lth65', 'dragino-lht65'],
    ['em300-th', 'milesight-em300-th'],
    ['milesigth-em300-th', 'milesight-em300-th'],
  ])('suggests an id for %s', (typed, id) => {
    expect(nearestIds(Object.keys(formats), typed)).toContain(id);
  });
});

describe('the manual is current; `npx vitest run test/formats/catalogue --update` rewrites it', () => {
  test('the table of vendors', async () => {
    const page = readFileSync(new URL('formats.md', DOCS), 'utf8');
    const current = page.replace(/^\| Vendor \|.*\n(\|.*\n)*/m, vendorTable);
    expect(current).toContain('| All |');
    await expect(current).toMatchFileSnapshot('../../docs/formats.md');
  });

  test('a page for each vendor', async () => {
    for (const vendor of VENDORS) {
      await expect(vendorPage(vendor)).toMatchFileSnapshot(`../../docs/${vendor.page}`);
    }
  });

  test('and no other', () => {
    const pages = readdirSync(new URL('devices', DOCS)).map((name) => `devices/${name}`);
    expect(VENDORS.map(({ page }) => page)).toEqual(expect.arrayContaining(pages));
  });
});

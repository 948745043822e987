import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  clipboardOf,
  eventually,
  formatBox,
  formatOf,
  paste,
  payloadBox,
  press,
  usePlayground,
  valuesOf,
} from './playground-page.mjs';

const { open } = usePlayground();

test('a search finds a device, and Enter opens it', async () => {
  const page = await open();
  await page.getByRole('searchbox').fill('EM300 TH');
  await page.keyboard.press('Enter');
  expect(await formatOf(page)).toMatch(/^# Milesight EM300-TH/);
  expect(await valuesOf(page)).toHaveProperty('temperature');
  await page.getByRole('searchbox').fill('no such thing');
  expect(await page.locator('#matches').textContent()).toBe('0 devices found');
});

test('`@id` is offered as a ready-made format, and a mistyped one gets the nearest', async () => {
  const page = await open({ format: '@sensit-v3', payload: 'f609744f' });
  await press(page, 'Open it');
  expect(await valuesOf(page)).toMatchObject({ temperature: 21.5 });
  await paste(formatBox(page), '@sensit3');
  await eventually(() => page.locator('#problems').textContent()).toContain('@sensit-v3');
});

test('pasted C members are converted in one click, and keep their byte order', async () => {
  const page = await open({ format: 'uint8_t status; int16_t temp;', payload: '016608' });
  expect(await page.getByRole('button', { name: 'Fix' }).count()).toBe(0);
  await press(page, 'Convert as packed');
  expect(await valuesOf(page)).toEqual({ status: 1, temp: 2150 });
});

test('a struct of a sketch is converted for the board that is chosen', async () => {
  const format =
    'struct Config { uint8_t a; };\nstruct Message { int temp; int hum; };\nvoid loop() {}';
  const page = await open({ format, payload: 'eb003700' });
  expect(await page.locator('#problems').textContent()).not.toContain('--');
  await page.getByLabel('Struct', { exact: true }).selectOption('Message');
  await page.getByLabel('Board', { exact: true }).selectOption({ index: 2 });
  await press(page, 'Convert the C struct');
  expect(await valuesOf(page)).toEqual({ temp: 235, hum: 55 });
});

test('a list of decimal bytes is turned into hex on request', async () => {
  const page = await open({ format: 'a: uint 16', payload: '[1, 10]' });
  await press(page, 'Read as decimal bytes');
  expect(await valuesOf(page)).toEqual({ a: 266 });
});

test('the C header is that of the chosen direction, where the other has none', async () => {
  const format = 'a: uint 8 => it * it\ndownlink { b: uint 8 }';
  const page = await open({ format, payload: '01', target: 'c' });
  expect(await page.locator('#size').textContent()).toContain('choose downlink');
  await page.locator('#direction').selectOption('downlink');
  await eventually(() => page.locator('#code').textContent()).toContain('payload_unpack');
});

test('completion offers a type with its help, and Enter alone still ends the line', async () => {
  const page = await open({ format: '', payload: '01' });
  await formatBox(page).pressSequentially('a: ui');
  await page.getByRole('option', { name: /^uint.*unsigned integer/ }).waitFor();
  await page.getByRole('option', { name: /^uint/ }).click();
  await page.keyboard.type(' 8 lit');
  await page.getByRole('option', { name: /^little/ }).waitFor();
  await page.keyboard.press('Enter');
  expect(await formatOf(page)).toBe('a: uint 8 lit\n');
});

test('the reference is in the page', async () => {
  const page = await open();
  await page.getByText('Short reference').click();
  await page.getByRole('cell', { name: 'missing 0xff', exact: true }).waitFor();
});

test('the time and parameters have boxes, and a link keeps them', async () => {
  const format = 'param height = 200\nlevel: uint 8 => height - it\nat = @time';
  const page = await open({ format, payload: '0a' });
  expect(await valuesOf(page)).toEqual({ level: 190, at: null });
  await page.getByRole('textbox', { name: 'height', exact: true }).fill('150');
  await page.getByRole('textbox', { name: 'Time', exact: true }).fill('2025-03-04T10:15:30Z');
  await press(page, 'Copy link');
  await page.getByText('Copied').waitFor();
  const again = await open(new URL(await clipboardOf(page)).hash);
  expect(await valuesOf(again)).toEqual({ level: 140, at: 1741083330 });
});

test.each([
  [{ payload: '[200, 1]', encoding: 'registers' }, 200],
  [{ payload: 'A=', encoding: 'text' }, 0x413d],
  [{ payload: '2025-03-04 10:15:30 00eb' }, 235],
])('reads %j', async (state, a) => {
  expect(await valuesOf(await open({ format: 'a: uint 16', ...state }))).toEqual({ a });
});

test('frames are joined, and a message that lacks one is reported', async () => {
  const page = await open();
  await page.locator('#picker').selectOption('A message in two frames');
  expect(JSON.parse(await page.locator('#joined pre').textContent())).toMatchObject({
    name: 'truck 1',
  });
  await payloadBox(page).fill('53 636b2031');
  expect(await page.locator('#joined').textContent()).toContain('it lacks part 0');
});

test('the function for any Sigfox string can be copied', async () => {
  const page = await open();
  await page.getByLabel('Platform', { exact: true }).selectOption('zergfox.sigfox.js');
  await press(page, 'Copy code');
  await page.getByText('Copied').waitFor();
  expect(await clipboardOf(page)).toBe(readFileSync('dist/zergfox.sigfox.js', 'utf8'));
});

test('a link saved by version 1.1.0 opens', async () => {
  const link = readFileSync('test/saved/1.1.0/playground-link.txt', 'utf8').trim();
  const page = await open(link.slice(link.indexOf('#')));
  expect(await valuesOf(page)).toEqual({ level: 140, at: 1741083330 });
});

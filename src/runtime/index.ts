// Every function here is written once, and serves twice: the engines call it, and the build turns it into ES5 text for
// generated code. So each is a plain top-level function that uses only ES5's library and other helpers.
export * from './addresses';
export * from './arithmetic';
export * from './bits';
export * from './budget';
export * from './cells';
export * from './checksum';
export * from './draft';
export * from './evidence';
export * from './frame';
export * from './functions';
export * from './nearest';
export * from './numbers';
export * from './packing';
export * from './payload';
export * from './problems';
export * from './proof';
export * from './refusals';
export * from './results';
export * from './spelling';
export * from './texts';
export * from './writing';
export { float32, float32Bits, float64 } from './native';

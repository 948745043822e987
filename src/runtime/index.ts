// Every function here is written once, and serves twice: the engines call it, and the build turns it into ES5 text for
// generated code. So each is a plain top-level function that uses only ES5's library and other helpers.
export * from './addresses';
export * from './arithmetic';
export * from './bits';
export * from './budget';
export * from './checksum';
export * from './frame';
export * from './functions';
export * from './nearest';
export * from './numbers';
export * from './payload';
export * from './problems';
export * from './results';
export * from './texts';
export * from './writing';
export { float32, float64 } from './native';

// Made at build time by build/virtual.mjs.

declare module 'virtual:formats' {
  const sources: Readonly<Record<string, string>>;
  export default sources;
}

declare module 'virtual:helper-sources' {
  /** Each helper's text, and the indexes of those that it calls. */
  const helpers: () => readonly (readonly [source: string, ...needs: number[]])[];
  export default helpers;
}

declare module 'virtual:version' {
  const version: string;
  export default version;
}

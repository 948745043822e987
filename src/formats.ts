import sources from 'virtual:formats';

/** The ready-made formats: zerg text by id. */
export const formats: Readonly<Record<string, string>> = Object.freeze({ ...sources });

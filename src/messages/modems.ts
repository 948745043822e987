// The commands that have a radio modem send a frame, as a serial log shows them.

/** Those of Sigfox modems, RAK's RUI3, Seeed's and RisingHF's modules, and Microchip's RN2483. */
const SEND_COMMANDS = [
  /^AT\$SF=(?<payload>[\da-f]+)(?:,[01])?$/i,
  /^AT\+SEND=(?<port>\d{1,3}):(?<payload>[\da-f]+)$/i,
  /^AT\+C?MSGHEX="?(?<payload>[\da-f][\da-f ]*)"?$/i,
  /^mac tx (?:un)?cnf (?<port>\d{1,3}) (?<payload>[\da-f]+)$/i,
];
const HIGHEST_PORT = 255;

/** Whether a line is a command to a modem. Many look like a form, since they have a `=`. */
export function isModemCommand(line: string): boolean {
  return /^(?:AT[$+]|mac tx )/i.test(line);
}

/** Nothing if the command is not known to send a frame. */
export function frameSentBy(command: string): { payload: string; port?: number } | undefined {
  const sent = SEND_COMMANDS.map((pattern) => pattern.exec(command)?.groups).find(Boolean);
  if (!sent) return undefined;
  if (sent.port === undefined) return { payload: sent.payload };
  const port = Number(sent.port);
  return port <= HIGHEST_PORT ? { payload: sent.payload, port } : undefined;
}

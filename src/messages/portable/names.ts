// The names that keys and columns have for each thing, the preferred one first. They are spelt in
// lower case, without spaces or `_`. Generated scripts get these too, so each is one text.

export const PAYLOAD_NAMES =
  'payloadhex hexpayload datahex payload rawpayload payloadraw frmpayload payloaddata rawdata ' +
  'payloadbase64 database64 base64payload payloadb64 datab64 base64 hex';
/** Many things that are no payload have these names. `data` is also "date" in several languages. */
export const VAGUE_PAYLOAD_NAMES = 'data raw bytes registers';
export const DEVICE_NAMES =
  'deveui deviceeui deviceid device devid sigfoxid eui devicename wirelessdeviceid';
export const TIME_NAMES =
  'timestamp datetime receivedat time ts recvtime reportedat publishedat createdat ' +
  'receivedtime rxtime eventtime unixtime timestampms tst realtimetimestamp date';
export const SEQUENCE_NAMES = 'sequencenumber seqnumber sequence seq fcnt fcntup framecounter';
export const PORT_NAMES = 'fport port';

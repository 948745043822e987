import parse, { parseFields } from '../sigfox-parser';

export default Object.assign(parse, { parseFields });

import * as api from '../sigfox-parser';

export default Object.assign(api.default, api);

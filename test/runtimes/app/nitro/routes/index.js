import { report } from '../../by-name.js';

export default defineEventHandler(report);

// Importing this turns on the compiled loops. It exports nothing, and nothing else in the library imports this folder.
import { plugIn } from '../query/plug-in.js';
import { fuse } from './fused-cursor.js';
import { idsOf } from './ids.js';
import { copier, records } from './records.js';

plugIn.fuse = fuse;
plugIn.idsOf = idsOf;
plugIn.records = records;
plugIn.copier = copier;

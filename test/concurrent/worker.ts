import { parentPort, workerData } from 'node:worker_threads';
import * as collections from '../../src/concurrent/index.js';
import * as tasks from './tasks.js';

const { task, id, count, arrived, args } = workerData;
const classes = { ...collections };
const attached = args.map((argument) => (argument?.memory ? classes[argument.type].attach(argument) : argument));
const thread = { id, count, together: tasks.barrier(arrived, count), say: (note) => parentPort.postMessage(note) };
thread.together();
parentPort.postMessage(await { ...tasks }[task](thread, ...attached));

import { parentPort, workerData } from 'node:worker_threads';
import { ConcurrentDictionary } from 'hashlinq/concurrent';
import { enrichPage, type Page, type Place } from './page.js';

const byCode = ConcurrentDictionary.attach<string, Place>(workerData);
parentPort!.on('message', (page: Page) => parentPort!.postMessage(enrichPage(byCode, page)));

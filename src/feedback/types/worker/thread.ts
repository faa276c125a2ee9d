/**
 * The worker's second thread, which does the checking.
 * Each message from the first means "look at the queue".
 */
import { parentPort, workerData } from 'node:worker_threads';
import { Mailbox } from '../mailbox.ts';
import { Service } from './service.ts';

const service = new Service({ ...workerData, mailbox: new Mailbox(workerData.folder) });
parentPort?.on('message', async () => parentPort?.postMessage(await service.answerAll()));

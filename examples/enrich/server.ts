import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { Store } from './accounts.js';
import { accountsOf, eventsOf, questionOf, Refusal } from './requests.js';

async function answer(store: Store, request: IncomingMessage, signal: AbortSignal): Promise<unknown> {
  const [path, ...query] = request.url!.split('?');
  switch (`${request.method} ${path}`) {
    case 'POST /enrich':
      return store.enrich(await eventsOf(request));
    case 'POST /accounts': {
      const accounts = await accountsOf(request);
      const taken = await store.add(accounts);
      if (taken !== undefined) throw new Refusal(`The id ${taken} is taken`, 409);
      return { added: accounts.length };
    }
    case 'GET /summary':
      return store.summarize(questionOf(new URLSearchParams(query.join('?'))), signal);
    default:
      throw new Refusal('There are POST /enrich, POST /accounts and GET /summary', 404);
  }
}

export function createService(store: Store): Server {
  return createServer(async (request, response) => {
    const controller = new AbortController();
    response.on('close', () => response.writableEnded || controller.abort());
    response.setHeader('content-type', 'application/json');
    try {
      response.end(JSON.stringify(await answer(store, request, controller.signal)));
    } catch (error) {
      if (response.destroyed) return;
      const refusal = error instanceof Refusal ? error : new Refusal('The service failed', 500);
      if (refusal !== error) console.error(error);
      response.writeHead(refusal.status).end(JSON.stringify({ error: refusal.message }));
    }
  });
}

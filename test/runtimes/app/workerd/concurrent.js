import { fromAsync } from 'hashlinq/async';
import { BlockingCollection } from 'hashlinq/concurrent';

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const nameOf = (error) => error.name;

// All requests share this one. It is used at start-up too, where there are no timers.
const mailbox = new BlockingCollection();
await mailbox.addAsync('start-up');
await mailbox.takeAsync();

/** Each is a request of its own. */
const routes = {
  async take() {
    const jobs = new BlockingCollection();
    setTimeout(() => jobs.tryAdd('late'), 5);
    return jobs.takeAsync();
  },
  async inOrder() {
    const jobs = new BlockingCollection({ capacity: 1 });
    Promise.all([1, 2, 3, 4, 5].map((job) => jobs.addAsync(job))).then(() => jobs.completeAdding());
    return fromAsync(jobs).toArray();
  },
  async abort() {
    const jobs = new BlockingCollection();
    const taking = jobs.takeAsync(AbortSignal.timeout(5)).catch(nameOf);
    return [await taking, jobs.tryAdd(1), await jobs.takeAsync()];
  },
  async timerInLoop() {
    const jobs = new BlockingCollection();
    let fired = false;
    sleep(50).then(() => {
      fired = true;
    });
    for (let i = 0; i < 3e6 && !fired; i++) await jobs.addAsync(i).then(() => jobs.takeAsync());
    return fired;
  },
  receive: () => mailbox.takeAsync(),
  send: () => mailbox.addAsync('mail').then(() => 'sent'),
  // It ends while its calls are pending, and takes their timers with it.
  async leave() {
    mailbox.takeAsync();
    await sleep(20);
    const log = new BlockingCollection();
    for (let i = 0; i < 100; i++) log.addAsync(i);
    return Response.json('left');
  },
};

export default {
  async fetch(request) {
    const result = await routes[new URL(request.url).pathname.slice(1)]();
    if (result instanceof Response) return result;
    // This throws if the request was resumed outside its context.
    await sleep(0);
    return Response.json(result);
  },
  async test(_controller, { self }) {
    const call = async (route) => (await self.fetch(`http://self/${route}`)).json();
    const results = {};
    for (const route of ['take', 'inOrder', 'abort', 'timerInLoop', 'leave']) results[route] = await call(route);
    const receivers = [call('receive'), call('receive')];
    await sleep(10);
    await call('send');
    await Promise.race(receivers);
    await call('send');
    console.log(JSON.stringify({ ...results, received: await Promise.all(receivers) }));
  },
};

import { ConcurrentQueue } from 'hashlinq/concurrent';

try {
  console.log(new ConcurrentQueue());
} catch (error) {
  console.log(String(error));
}

// Runs recorded calls on a hashlinq collection; recorder/CollectionRecorder.cs is its twin. Beside .NET's members:
//
//   new Type items comparer?   makes the collection
//   items                      lists it
//   view …                     makes the call on what GetViewBetween gave last
//   iterating …                makes the call between two steps of an iterator, and tells what became of both
//   listen reaction, unlisten  adds a listener, or removes the newest
//   @3, @foreign, @loose       the node that holds 3, a node of another list, a node of none
import * as hashlinq from 'hashlinq';
import { CallbackError, parse, print } from './notation.js';
import { Vocabulary } from './vocabulary.js';

const { InvalidOperationError, LinkedList, LinkedListNode } = hashlinq;

const EVERYWHERE = { Count: 'size', Item: 'get', set_Item: 'set' };
const IN_SETS = { Contains: 'has', Remove: 'delete', TryGetValue: 'getStored' };
const IN_MAPS = { ContainsKey: 'has', Remove: 'delete', TryGetValue: 'get', Item: 'getOrThrow' };

function memberFor(type: string, name: string): string {
  const renamed = type.endsWith('Set') ? IN_SETS : /Dictionary|SortedList/.test(type) ? IN_MAPS : {};
  return renamed[name] ?? EVERYWHERE[name] ?? name[0].toLowerCase() + name.slice(1);
}

export class CollectionInterpreter {
  /** What the listeners were told during the last call. */
  events: string[] = [];
  private readonly vocabulary = new Vocabulary();
  private readonly unsubscribers: (() => void)[] = [];
  private type = '';
  private collection;
  private view;

  run(call: string): unknown {
    this.events = [];
    const result = this.runOn(this.collection, call.split(' '));
    return result instanceof LinkedListNode ? [result.previous?.value, result.value, result.next?.value] : result;
  }

  private runOn(target, [name, ...rest]: string[]): unknown {
    switch (name) {
      case 'new':
        return this.create(rest[0], rest.slice(1));
      case 'items':
        return target;
      case 'view':
        return this.runOn(this.view, rest);
      case 'iterating':
        return this.whileIterating(target, rest);
      case 'listen':
        return this.unsubscribers.push(target.subscribe(this.listener(this.unsubscribers.length, rest[0])));
      case 'unlisten':
        return this.unsubscribers.pop()?.();
      default:
        return this.invoke(target, name, rest);
    }
  }

  private create(type: string, tokens: string[]): void {
    this.type = type;
    // biome-ignore lint/performance/noDynamicNamespaceImportAccess: the fixtures name the class
    this.collection = new hashlinq[type](...this.values(tokens));
  }

  private invoke(target, name: string, tokens: string[]): unknown {
    const key = memberFor(this.type, name);
    if (!(key in target)) throw new Error(`${this.type} has no ${key}`);
    const result = typeof target[key] === 'function' ? target[key](...this.values(tokens)) : target[key];
    if (name === 'GetViewBetween') this.view = result;
    return result;
  }

  private values(tokens: string[]): unknown[] {
    return tokens.map((token) => {
      if (token === '@foreign') return new LinkedList([1]).first;
      if (token === '@loose') return new LinkedListNode(9);
      return token[0] === '@' ? this.collection.find(parse(token.slice(1))) : this.vocabulary.argument(token);
    });
  }

  private whileIterating(target, words: string[]): string {
    const before = print(target);
    const iterator = target[Symbol.iterator]();
    if (iterator.next().done) return 'empty';
    this.runOn(target, words);
    const effect = print(target) === before ? 'same' : 'changed';
    try {
      iterator.next();
      return `${effect},continues`;
    } catch (error) {
      if (error instanceof InvalidOperationError) return `${effect},throws`;
      throw error;
    }
  }

  private listener(id: number, reaction: string) {
    let reacting = false;
    return ({ action, newItems, newStartingIndex, oldItems, oldStartingIndex }) => {
      const { collection } = this;
      this.events.push(print([id, action, newItems, newStartingIndex, oldItems, oldStartingIndex, collection.size]));
      if (reaction === 'throws') throw new CallbackError();
      if (reaction !== 'adds' || reacting) return;
      reacting = true;
      try {
        collection.add(0);
      } finally {
        reacting = false;
      }
    };
  }
}

import hashlinq = require('hashlinq');

export const made = new hashlinq.Dictionary<string, number>();

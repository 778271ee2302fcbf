module.exports = require('hashlinq');

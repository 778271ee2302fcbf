// A dependency of the app that is still CommonJS.
module.exports = { Dictionary: require('hashlinq').Dictionary };

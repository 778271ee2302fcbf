// A dependency of the app that is still CommonJS.
module.exports = {
  ...require('hashlinq'),
  ...require('hashlinq/async'),
  ...require('hashlinq/columns'),
  ...require('hashlinq/compile'),
  ...require('hashlinq/concurrent'),
  ...require('hashlinq/csv'),
  ...require('hashlinq/parallel'),
};

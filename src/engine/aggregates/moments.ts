// The cells of one group, each a float. Both compilers read this file, so it holds only integers.
//
//   a variance     | count | ORIGIN | MEAN | SQUARES: the sum of the squared deviations |
//   a covariance   | a variance | another | PRODUCTS: the sum of those of the deviations |

export const ORIGIN = 1;
export const MEAN = 2;
export const SQUARES = 3;
export const VARIANCE_CELLS = 4;
export const PRODUCTS = 8;
export const COVARIANCE_CELLS = 9;

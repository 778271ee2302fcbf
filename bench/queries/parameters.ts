/** 2 September 1998, which keeps nearly all line items. */
export const Q1_SHIPPED_BY = 2436;
/** 15 March 1995. */
export const Q3_DATE = 1169;
export const Q3_SEGMENT = 'BUILDING';
/** Lower than TPC-H's 300, which hardly an order reaches at this scale. */
export const LARGE_QUANTITY = 250;

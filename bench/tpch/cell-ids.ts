// A cell is `tpch/q3/care` or `tpch/q3/sql`, or just `tpch/q1` where the two styles are the same. Under `tpch-shuffled/`
// are the same cells on shuffled rows with scattered keys.

export type Style = 'care' | 'sql';
export type Suite = 'tpch' | 'tpch-shuffled';

export const STYLES: readonly Style[] = ['care', 'sql'];
export const STYLE_TITLES: Record<Style, string> = { care: 'with care', sql: 'as the SQL reads' };

export const idsOf = (suite: Suite, style: Style): RegExp => new RegExp(`^${suite}/q\\d+(/${style})?$`);

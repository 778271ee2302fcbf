const CITIES = ['Oslo', 'Zürich', 'Αθήνα', '東京'];

export const clients = Array.from({ length: 5_000 }, (_, row) => ({
  row,
  id: row * 7919,
  email: `${row < 4_000 ? 'client' : 'rené'}${row}@example.com`,
  city: CITIES[row % 4],
}));

// One order in six has no client, and each kind of key matches other rows.
export const orders = Array.from({ length: 40_000 }, (_, row) => {
  const sender = (row * 17) % 6_000;
  return {
    row,
    id: ((row * 31) % 6_000) * 7919,
    email: `${sender < 4_000 ? 'Client' : 'RENÉ'}${sender}@Example.com`,
    city: CITIES[row % 3],
    amount: ((row * 7717) % 9973) / 8,
  };
});

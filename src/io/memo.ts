/** The map's value for a key, which is computed and stored on first need. */
export function memo<K, V>(known: Map<K, V>, key: K, compute: () => V): V {
  if (!known.has(key)) known.set(key, compute());
  return known.get(key) as V;
}

/** Makes the keys of shared state and of slots. Remembering them spares hashing a new string at every use. */
export function keysWith(prefix: string): (name: string) => string {
  const keys = new Map<string, string>();
  return (name) => {
    let key = keys.get(name);
    if (key === undefined) keys.set(name, (key = prefix + name));
    return key;
  };
}

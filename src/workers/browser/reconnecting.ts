import type { IDBPDatabase } from "idb";

/** Runs some work on a database. The work must be safe to repeat. */
export type Connection<Schema> = <Result>(
  work: (database: IDBPDatabase<Schema>) => Promise<Result>,
) => Promise<Result>;

/** Safari can drop a connection for good, as when a tab has been in the background. Only a new one works then. */
export function reconnecting<Schema>(open: () => Promise<IDBPDatabase<Schema>>): Connection<Schema> {
  let current: Promise<IDBPDatabase<Schema>> | undefined;
  const connect = async () => open();
  return async (work) => {
    const tried = (current ??= connect());
    try {
      return await work(await tried);
    } catch {
      // Of several that fail together, the first connects for all.
      if (current === tried) {
        tried.then((lost) => lost.close()).catch(() => undefined);
        current = connect();
      }
      return work(await current);
    }
  };
}

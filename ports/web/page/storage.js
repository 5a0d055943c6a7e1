// Memory cards, save states and settings, in IndexedDB under the keys [game, name].

const STORAGE_PATIENCE_MS = 3000;
const STORAGE_RETRY_MS = 5000;

function whenDone(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function readItems(game) {
  const opening = indexedDB.open('brasa', 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore('items');
  const database = await whenDone(opening);
  const store = database.transaction('items').objectStore('items');
  const read = async (owner) => {
    const range = IDBKeyRange.bound([owner], [owner, []]);
    const [keys, values] = await Promise.all([store.getAllKeys(range), store.getAll(range)].map(whenDone));
    return keys.map((key, index) => [key, values[index]]);
  };
  return { database, items: (await Promise.all(['', game].map(read))).flat() };
}

// `tell` is given the words for a failure, and null once it is over.
async function openStorage(game, tell) {
  const impatience = new Promise((_, reject) => setTimeout(reject, STORAGE_PATIENCE_MS));
  const opened = await Promise.race([readItems(game), impatience]).catch(() => null);
  if (!opened) {
    // What could not be read may be a good save, so nothing is written over it.
    tell('This browser blocks storage, so the game is not saved once you leave the page.');
    return { items: [], write() {} };
  }

  // Each write takes along the changes that are not yet stored, so that nothing is removed before
  // what replaces it is there. The card goes alone, as it may fit where a save state does not.
  const queues = { card: new Map(), other: new Map() };
  const failing = new Set();
  function flush(queue) {
    const changes = new Map(queue);
    const settle = (error) => {
      if (!error) changes.forEach((change, id) => queue.get(id) === change && queue.delete(id));
      if (failing.has(queue) === Boolean(error)) return;
      failing[error ? 'add' : 'delete'](queue);
      const cause = error?.name === 'QuotaExceededError' ? 'is full' : 'cannot be written';
      if (error) tell(`This browser's storage ${cause}, so the game is not saved once you leave the page.`);
      else if (!failing.size) tell(null);
    };
    let transaction;
    try {
      transaction = opened.database.transaction('items', 'readwrite');
      const store = transaction.objectStore('items');
      changes.forEach(({ key, bytes }) => (bytes ? store.put(bytes, key) : store.delete(key)));
      transaction.oncomplete = () => settle(null);
      transaction.onabort = () => settle(transaction.error ?? new Error());
      transaction.commit?.();
    } catch (error) {
      transaction?.abort();
      settle(error);
    }
  }
  setInterval(() => failing.forEach(flush), STORAGE_RETRY_MS);

  return {
    items: opened.items,
    // With no bytes, removes the item.
    write(key, bytes) {
      const queue = key[1].startsWith('card') ? queues.card : queues.other;
      queue.set(JSON.stringify(key), { key, bytes });
      flush(queue);
    },
  };
}

// What the browser remembers. Where policy forbids storage, it lasts until the page is left.

function memory(storage) {
  const held = new Map();
  return {
    get(key) {
      try {
        return held.get(key) ?? storage().getItem(`funkaudit.${key}`);
      } catch {
        return null;
      }
    },
    set(key, value) {
      held.set(key, value);
      try {
        storage().setItem(`funkaudit.${key}`, value);
      } catch {
        // `held` has it.
      }
    },
  };
}

export const lasting = memory(() => localStorage);
export const forThisTab = memory(() => sessionStorage);

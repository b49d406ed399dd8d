// JupyterLite saves an opened notebook in the browser, and from then on hides the site's. So once
// the book has another edition of a chapter, the reader's copy gets another name.
const site = new URL(".", import.meta.url);
const storage = `JupyterLite Storage - ${site.pathname}`;
const chapter = new URLSearchParams(location.search).get("path");
const editions = await (await fetch(new URL("editions.json", site), { cache: "no-cache" })).json();

const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function setAside(database) {
  if (!database.objectStoreNames.contains("files")) return;
  const files = database.transaction("files", "readwrite").objectStore("files");
  const copy = await result(files.get(chapter));
  if (!copy) return;
  const saved = copy.last_modified.slice(0, 19).replace(/\D/g, "-");
  const name = chapter.replace(".ipynb", `-${saved}.ipynb`);
  files.add({ ...copy, name, path: name }, name);
  files.delete(chapter);
  await new Promise((resolve, reject) => {
    files.transaction.oncomplete = resolve;
    files.transaction.onabort = () => reject(files.transaction.error);
  });
  alert(`The book has a new edition of this chapter. Your copy is under File > Open, as ${name}.`);
}

if (Object.hasOwn(editions, chapter)) {
  const key = `${storage}${chapter}`;
  const seen = localStorage.getItem(key);
  if (seen && seen !== editions[chapter]) {
    const database = await result(indexedDB.open(storage));
    await setAside(database).finally(() => database.close());
  }
  localStorage.setItem(key, editions[chapter]);
}

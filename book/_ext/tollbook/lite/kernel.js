// The kernel loads this in place of pyodide.js. It starts the official Pyodide, with the site's
// wheels added to its lock file, so that a notebook needs no command to install them.
self.loadPyodide = async ({ wheels, wheelsURL, ...options }) => {
  importScripts(options.indexURL + "pyodide.js"); // This replaces self.loadPyodide.
  const lock = await (await fetch(options.indexURL + "pyodide-lock.json")).json();
  for (const [name, wheel] of Object.entries(wheels)) {
    lock.packages[name] = { ...wheel, file_name: wheelsURL + wheel.file_name };
  }
  const lockFileURL = URL.createObjectURL(new Blob([JSON.stringify(lock)]));
  const pyodide = await self.loadPyodide({ ...options, lockFileURL });
  // Every start is Matplotlib's first, and it would warn in the first cell that it looks for fonts.
  pyodide.runPython("__import__('logging').getLogger('matplotlib.font_manager').setLevel('ERROR')");
  return pyodide;
};

// A notebook's file holds each output as a list of lines. A Jupyter server joins them, but
// JupyterLite does not, and would show a stored table or listing with a comma for each line.
const fetchAsIs = window.fetch;
window.fetch = async (...request) => {
  const response = await fetchAsIs(...request);
  if (!response.ok || !/\/files\/\w+\.ipynb$/.test(response.url)) return response;
  const notebook = await response.json();
  for (const { data = {} } of notebook.cells.flatMap((cell) => cell.outputs ?? [])) {
    for (const kind in data) if (Array.isArray(data[kind])) data[kind] = data[kind].join("");
  }
  return Response.json(notebook);
};

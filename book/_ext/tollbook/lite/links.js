// A notebook links to the manual's Markdown, which JupyterLite does not hold. Open the built page.
const follow = (event) => {
  const page = event.target.closest?.("a")?.pathname?.match(/\/files\/(book\/\w+)\.md$/)?.[1];
  if (!page) return;
  event.preventDefault();
  event.stopPropagation();
  open(new URL(`../${page}.html`, import.meta.url));
};
addEventListener("click", follow, { capture: true });

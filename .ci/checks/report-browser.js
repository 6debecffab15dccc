// Runs in the report of the sample's returned files, and leaves its findings as the page's text.
addEventListener("load", () => {
  const all = selector => [...document.querySelectorAll(selector)];
  const visible = selector => all(selector).filter(element => element.checkVisibility());
  const press = (facet, value) => all(`button[data-facet=${facet}]`).find(button => button.value === value).click();
  const reset = () => document.querySelector(".shown button").click();
  const lines = [];
  let checks = 0;
  const expect = (what, actual, expected) => {
    checks += 1;
    if (JSON.stringify(actual) !== JSON.stringify(expected)) lines.push(`failed ${what}: ${JSON.stringify(actual)}`);
  };
  try {
    expect("all comments", visible("article").length, 17);
    expect("a comment's script", window.ran, undefined);
    expect("the picture", all("img").map(image => image.naturalWidth > 500), [true]);
    expect("sideways scrolling", document.documentElement.scrollWidth <= innerWidth, true);

    press("author", "Reviewer B");
    expect("one reviewer", visible("article").length, 4);
    expect("their documents", visible("h2").length, 1);
    press("kind", "highlight");
    expect("a reviewer and a kind", visible("h3").map(heading => heading.textContent), ["2 Method", "4 Discussion"]);
    press("author", "Reviewer A");
    expect("two reviewers", document.querySelector("[role=status]").textContent.split(":")[0], "Showing 5 of 17");
    reset();
    press("state", "lost");
    expect("lost", visible("article b").map(quote => quote.textContent.slice(0, 20)), ["Days with heavy rain"]);
    reset();
    press("status", "resolved");
    expect("resolved", visible("article").length, 2);
    reset();
    press("author", '"><b>E');
    expect("an odd name", visible("article").length, 1);
    reset();
    const search = document.querySelector("input");
    search.value = "VOLUNTEERS fitter";
    search.dispatchEvent(new Event("input"));
    expect("search", visible("article .place a").map(link => link.hash), ["#page=2"]);
    reset();
    expect("showing all again", visible("article").length, 17);

    expect("links within the page", all("nav a").every(link => document.querySelector(link.hash)), true);
    new Set(all("main a[href]").map(link => link.href.split("#")[0])).forEach(file => lines.push(`link ${file}`));
  } catch (error) {
    lines.push(`failed ${error}`);
  }
  if (!lines.some(line => line.startsWith("failed"))) lines.push(`passed ${checks} checks`);
  document.body.textContent = `\n${lines.join("\n")}\n`;
});

"""Time a slider move inside the browser, from the key press to the drawn plan."""

# β moves the green zone, so a Gantt whose zone ends on L + β is drawn for the new settings.
# The page marks a plan for older settings, which does not count.
WATCH = """
(steps) => {
  const plot = () => document.querySelector(".st-key-plan .js-plotly-plot");
  const zone = () => plot()?._fullLayout?.shapes?.[0]?.x1;
  const wanted = zone() + steps;
  window.moved = new Promise((resolve) => {
    document.addEventListener("keydown", (event) => {
      const check = () => zone() === wanted && !document.querySelector(".st-key-older")
        ? requestAnimationFrame(() => resolve((performance.now() - event.timeStamp) / 1000))
        : performance.now() - event.timeStamp > 60000 ? resolve(60) : setTimeout(check, 25);
      check();
    }, {once: true, capture: true});
  });
}
"""
RESULT = "window.moved"
DRAWN = ".st-key-plan .js-plotly-plot .barlayer .point"

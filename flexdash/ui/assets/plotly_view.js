// Shows a Plotly figure, and updates it in place when the figure or the theme changes.

const CORNERS = {
  width: 14, height: 14,
  path: "M0 0h5v2H2v3H0zM9 0h5v5h-2V2H9zM0 9h2v3h3v2H0zM12 9h2v5H9v-2h3z",
};
let library;

// Streamlit sends no expiry date with the file, so a plain script tag would fetch it on each visit.
async function load(address) {
  const reply = await fetch(address, { cache: "force-cache" });
  const script = document.createElement("script");
  script.src = URL.createObjectURL(await (reply.ok ? reply : await fetch(address)).blob());
  await new Promise((resolve) => {
    script.onload = resolve;
    document.head.append(script);
  });
  return window.Plotly;
}

function toggleFullscreen(plot) {
  if (document.fullscreenElement) document.exitFullscreen();
  else plot.requestFullscreen();
}

function toolbar(words, name) {
  const fullscreen = { name: words.Fullscreen, icon: CORNERS, click: toggleFullscreen };
  return {
    displaylogo: false,
    showTips: false,
    toImageButtonOptions: { filename: name, scale: 2 },
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d", fullscreen]],
    locale: "page",
    locales: { page: { dictionary: words } },
  };
}

function draw(Plotly, plot) {
  const { figure, name, words } = plot.wanted;
  const style = getComputedStyle(plot);
  const size = { width: plot.clientWidth };
  if (document.fullscreenElement === plot) size.height = plot.clientHeight;
  const state = JSON.stringify([size, style.color, words]) + figure;
  if (!size.width || state === plot.drawn) return;
  plot.drawn = state;

  const { data, layout } = JSON.parse(figure);
  const paper = style.getPropertyValue("--st-background-color");
  const font = { family: style.fontFamily, size: 12, color: style.color };
  const themed = {
    ...layout,
    ...size,
    font,
    paper_bgcolor: paper,
    hoverlabel: { ...layout.hoverlabel, bgcolor: paper, font },
    uirevision: true, // the reader's zoom outlasts a better plan
  };
  Plotly.react(plot, data, themed, toolbar(words, name));
}

export default async function ({ data, parentElement }) {
  const plot = parentElement.querySelector(".plotly-view") ?? document.createElement("div");
  plot.wanted = data;
  if (!plot.parentNode) {
    plot.className = "plotly-view";
    // A tab searches its content for something to focus, at each poll. This ends the search.
    plot.tabIndex = 0;
    parentElement.append(plot);
  }
  const Plotly = await (library ??= load(data.library));
  draw(Plotly, plot);
  if (!plot.resizing) {
    plot.resizing = new ResizeObserver(() => draw(Plotly, plot));
    plot.resizing.observe(plot);
  }
  return () => {
    // Streamlit also calls this when a newer figure arrives while the library loads.
    if (plot.isConnected) return;
    plot.resizing.disconnect();
    Plotly.purge(plot);
  };
}

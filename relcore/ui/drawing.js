// Draws one Plotly figure in the page's colours, and redraws it in place when it or its room changes.

const LEAST_ON_STAGE = 260;
const GAP = 20;
const CONFIG = { displayModeBar: "hover", displaylogo: false, modeBarButtons: [["toImage", "resetScale2d"]] };

function loadPlotly(address) {
  return (window.relcorePlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: address });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      window.relcorePlotly = undefined;
      reject(new Error("The chart's library did not load. Reload the page."));
    };
    document.head.append(script);
  }));
}

function templateFor(place) {
  const style = getComputedStyle(place);
  const ink = style.getPropertyValue("--st-text-color");
  const font = { color: ink, family: style.getPropertyValue("--st-font") };
  const hoverlabel = { bgcolor: style.getPropertyValue("--st-background-color"), bordercolor: "#868c96", font };
  const clear = "rgba(0,0,0,0)";
  const modebar = { bgcolor: clear, color: "#868c96", activecolor: ink };
  const axis = { tickcolor: "#868c96", separatethousands: true };
  return { layout: { font, hoverlabel, modebar, paper_bgcolor: clear, plot_bgcolor: clear, xaxis: axis, yaxis: axis } };
}

function heightOf(place) {
  if (!place.shown.fillsScreen) return place.ownHeight;
  const top = place.getBoundingClientRect().top + place.closest('[data-testid="stMain"]').scrollTop;
  const caption = place.closest('[data-testid="stElementContainer"]').nextElementSibling?.querySelector(".relcore-note");
  return Math.max(LEAST_ON_STAGE, Math.round(window.innerHeight - top - (caption?.offsetHeight ?? 0) - GAP));
}

async function redraw(place) {
  let Plotly;
  try {
    Plotly = await loadPlotly(place.shown.plotlyAddress);
  } catch (error) {
    place.textContent = error.message;
    return;
  }
  const width = place.isConnected && place.clientWidth;
  if (!width) return;
  const size = { width, height: heightOf(place), template: templateFor(place) };
  const look = JSON.stringify(size) + place.shown.figure;
  if (look === place.look) return;
  place.look = look;
  place.style.height = `${size.height}px`;
  const { data, layout } = JSON.parse(place.shown.figure);
  await Plotly.react(place, data, { ...layout, ...size }, CONFIG);
  place.removeAttribute("aria-busy");
}

function newPlace(parent) {
  const place = parent.appendChild(document.createElement("div"));
  place.className = "relcore-chart";
  place.setAttribute("role", "figure");
  place.setAttribute("aria-busy", "true");
  place.watcher = new ResizeObserver(() => redraw(place));
  place.watcher.observe(place);
  return place;
}

export default function ({ data, parentElement }) {
  const place = parentElement.querySelector(".relcore-chart") ?? newPlace(parentElement);
  place.shown = data;
  place.ownHeight = JSON.parse(data.figure).layout.height;
  place.setAttribute("aria-label", data.description);
  if (!place.look) place.style.height = `${place.ownHeight}px`; // so that the page does not jump once it is drawn
  // What stands above a chart that fills the screen can grow or shrink.
  clearInterval(place.timer);
  if (data.fillsScreen) place.timer = setInterval(() => redraw(place), 200);
  redraw(place);
  return () => {
    clearInterval(place.timer);
    place.watcher.disconnect();
    window.Plotly?.purge(place);
    place.remove();
  };
}

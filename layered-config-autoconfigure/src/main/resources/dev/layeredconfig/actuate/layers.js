"use strict";

// Keys and values reach the document only as text nodes.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const BATCH = 200;
const DEFAULT = "default";

function element(tag, ...children) {
	const node = document.createElement(tag);
	node.append(...children);
	return node;
}

function heading(scope, ...children) {
	return Object.assign(element("th", ...children), { scope });
}

function notice(id, shown) {
	byId(id).hidden = !shown;
	return byId(id);
}

// Columns are narrow, so a file goes by its last name. The whole is in the title.
function brief(tag, text) {
	const short = text.replace(/^Config resource '.*?\[(.*)]' via location '.*'/, "$1").replace(/^(?:file:)?\/.*\/(?=.)/, "");
	return Object.assign(element(tag, short), { title: text });
}

const time = (instant) => new Date(instant).toLocaleString();

function showStatus() {
	byId("summary").textContent = `Revision ${data.revision}, loaded ${time(data.loaded)}`;
	const problems = data.lastReload?.problems ?? [];
	notice("rejected", problems.length > 0);
	if (problems.length > 0) {
		byId("rejected").firstElementChild.append(` (${time(data.lastReload.time)})`);
	}
	for (const problem of problems) {
		const lines = Object.entries(problem.details).map(([label, line]) => `${label}: ${line}`);
		if (problem.origin && !problem.details.value && !problem.message.includes(problem.origin)) {
			lines.unshift(`from: ${problem.origin}`);
		}
		byId("problems").append(element("li", element("code", problem.key), `: ${problem.message}`,
			...lines.map((line) => element("small", line))));
	}
	notice("restart", data.needsRestart.length > 0).textContent = `Needs a restart: ${data.needsRestart.join(", ")}`;
	notice("masked", !data.valuesShown);
}

function showFindings() {
	const count = (list, noun) => `${list.length} ${noun}${list.length === 1 ? "" : "s"}`;
	notice("findings", data.warnings.length + data.notes.length > 0).open = data.warnings.length > 0;
	byId("findings-summary").textContent = `${count(data.warnings, "warning")}, ${count(data.notes, "note")}`;
	for (const [label, findings] of [["Warning", data.warnings], ["Note", data.notes]]) {
		byId("finding-rows").append(...findings.map((finding) => element("li", `${label}: `, element("code", finding.key),
			` ${finding.message}`, ...(finding.origin ? [element("small", finding.origin)] : []))));
	}
}

function showLayers() {
	const absent = data.layers.filter((layer) => layer.status !== "loaded").length;
	byId("layers-summary").textContent = `${data.layers.length} layers${absent > 0 ? `, ${absent} not loaded` : ""}`;
	for (const layer of data.layers) {
		const cells = [layer.order, layer.name, layer.status, layer.keys, layer.millis == null ? "" : `${layer.millis} ms`];
		byId("layer-rows").append(element("tr", ...cells.map((cell) => element("td", cell))));
	}
}

const entries = data.keys.map((key) => {
	const values = [...(key.winner ? [key.winner] : []), ...key.shadowed];
	if (key.defaultValue != null && key.winner?.layer !== DEFAULT) {
		values.push({ layer: DEFAULT, origin: DEFAULT, value: key.defaultValue });
	}
	const words = [key.key, ...values.flatMap((value) => [value.layer, value.origin, value.value])];
	return { ...key, values, text: words.join("\n").toLowerCase() };
});

let matches = [];
let columns = [];

function cell(entry, layer) {
	const node = element("td");
	for (const value of entry.values.filter((each) => each.layer === layer)) {
		const won = value === entry.winner;
		node.append(element(won ? "mark" : "s", value.value));
		if (value.origin !== layer) {
			node.append(brief("small", value.origin));
		}
		if (won) {
			node.className = "won";
			node.append(...entry.steps.map((step) => element("small", `via ${step.expression} from ${step.origin}`)));
		}
	}
	return node;
}

// Rows come in batches, so that a keystroke costs the same however many keys there are.
function showMore() {
	const rows = byId("rows");
	for (const entry of matches.slice(rows.children.length, rows.children.length + BATCH)) {
		const name = heading("row", entry.key, ...(entry.winner ? [] : [element("small", "not set")]));
		rows.append(element("tr", name, ...columns.map((layer) => cell(entry, layer))));
	}
	const partial = rows.children.length < matches.length;
	byId("more").hidden = !partial;
	byId("count").textContent = `${matches.length} of ${entries.length} keys`
		+ (partial ? `, first ${rows.children.length} shown` : "");
}

function filter() {
	const words = byId("filter").value.toLowerCase().split(/\s+/);
	const least = byId("contested").checked ? 2 : 0;
	matches = entries.filter((entry) => entry.values.length >= least && words.every((word) => entry.text.includes(word)));
	const used = new Set(matches.flatMap((entry) => entry.values.map((value) => value.layer)));
	columns = [...new Set([...data.layers.map((layer) => layer.name), ...used])].filter((name) => used.has(name));
	byId("columns").replaceChildren(...["Key", ...columns].map((name) => heading("col", brief("span", name))));
	byId("rows").replaceChildren();
	showMore();
}

byId("filter").addEventListener("input", filter);
byId("contested").addEventListener("change", filter);
byId("more").addEventListener("click", showMore);
document.addEventListener("keydown", (event) => {
	if (event.key === "/" && event.target !== byId("filter") && !event.ctrlKey && !event.metaKey) {
		event.preventDefault();
		byId("filter").focus();
	}
	else if (event.key === "Escape") {
		byId("filter").value = "";
		filter();
	}
});

showStatus();
showFindings();
showLayers();
filter();

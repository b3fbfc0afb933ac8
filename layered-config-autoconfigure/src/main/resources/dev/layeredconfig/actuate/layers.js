"use strict";

// Keys and values reach the document only as text nodes.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const BATCH = 200;

// The name is a tag, perhaps with classes, as in "span.tag.warn". A child that is false or null is left out.
function element(name, ...children) {
	const [tag, ...classes] = name.split(".");
	const node = document.createElement(tag);
	node.classList.add(...classes);
	node.append(...children.filter((child) => child !== false && child != null));
	return node;
}

const time = (instant) => new Date(instant).toLocaleString();
const count = (list, noun) => `${list.length} ${noun}${list.length === 1 ? "" : "s"}`;

// In a closed row, a file goes by its last name.
const brief = (origin) => origin.replace(/^(?:file:)?\/.*\/(?=.)/, "");

function duration(seconds) {
	const [size, unit] = [[86400, "days"], [3600, "h"], [60, "min"]].find(([each]) => seconds >= 2 * each) ?? [1, "s"];
	return `${Math.floor(seconds / size)} ${unit}`;
}

function showList(id, items) {
	byId(id).hidden = items.length === 0;
	byId(id).querySelector("ul").append(...items);
}

function problemItem(problem) {
	const lines = Object.entries(problem.details ?? {}).map(([label, line]) => `${label}: ${line}`);
	if (problem.origin && !problem.details?.value && !problem.message.includes(problem.origin)) {
		lines.unshift(`from: ${problem.origin}`);
	}
	return element("li", element("code", problem.key), `: ${problem.message}`, ...lines.map((line) => element("small", line)));
}

function leaseItem(lease) {
	return element("li", element("code", lease.secret), `: ${duration(lease.secondsLeft)} left`,
		lease.status !== "OK" && `, and could not be renewed or replaced (${lease.status})`);
}

function showStatus() {
	byId("summary").textContent = `Revision ${data.revision}, loaded ${time(data.loaded)}`;
	showList("rejected", (data.lastReload?.problems ?? []).map(problemItem));
	if (data.lastReload) {
		byId("rejected").firstElementChild.append(` (${time(data.lastReload.time)})`);
	}
	showList("failures", data.followerFailures.map(problemItem));
	showList("warnings", data.warnings.map(problemItem));
	showList("restart", data.needsRestart.map((key) => element("li", element("code", key))));
	showList("leases", data.leases.map(leaseItem));
	byId("leases").classList.toggle("bad", data.leases.some((lease) => lease.status !== "OK"));
	showList("notes", data.notes.map(problemItem));
	byId("notes").firstElementChild.textContent = count(data.notes, "note");
	byId("masked").hidden = data.valuesShown;
}

function showLayers() {
	const absent = data.layers.filter((layer) => layer.status !== "loaded").length;
	byId("layers").firstElementChild.textContent = count(data.layers, "source") + (absent > 0 ? `, ${absent} not loaded` : "");
	for (const layer of data.layers) {
		const cells = [layer.order, layer.name, layer.status, layer.keys, layer.millis == null ? "" : `${layer.millis} ms`];
		byId("layers").querySelector("tbody").append(element("tr", ...cells.map((cell) => element("td", cell))));
	}
}

const entries = data.keys.map((entry, index) => {
	const values = [...(entry.winner ? [entry.winner] : []), ...entry.shadowed];
	const words = [entry.key, ...values.flatMap((value) => [value.layer, value.origin, value.value])];
	return { ...entry, about: data.about[index], text: words.join("\n").toLowerCase() };
});
// The sort is stable, so the keys of a group keep their order.
entries.sort((one, other) => one.about.rank - other.about.rank || one.about.group.localeCompare(other.about.group));

function facts(entry) {
	const { about, winner } = entry;
	const fact = (label, lines) => (lines.length > 0 ? [element("dt", label), ...lines.map((line) => element("dd", ...line))] : []);
	const known = (text, tag = "span") => (text == null ? [] : [[element(tag, text)]]);
	return element("dl",
		...fact("Description", known(about.description)),
		...fact("Origin", known(winner?.origin)),
		...fact("Through", entry.steps.map((step) => [element("code", step.expression), ` from ${step.origin}`])),
		...fact("Shadows", entry.shadowed.map((loser) => [element("s", loser.value), ` from ${loser.origin}`])),
		...fact("Type", known(about.type, "code")),
		...fact("Default", known(entry.defaultValue ?? about.defaultValue, "code")),
		...fact("Constraints", about.constraints.length > 0 ? [[about.constraints.join("; ")]] : []));
}

const waitingKeys = new Set(data.needsRestart);
const warnedKeys = new Set(data.warnings.map((warning) => warning.key));

function row(entry) {
	const node = element("details.row", element("summary",
		element("span.key", entry.key),
		entry.winner ? element("span.value", entry.winner.value) : element("span.unset", "not set"),
		element("span.origin", brief(entry.winner?.origin ?? ""),
			entry.shadowed.length > 0 && element("span.tag", `shadows ${entry.shadowed.length}`),
			waitingKeys.has(entry.key) && element("span.tag.warn", "needs a restart"),
			warnedKeys.has(entry.key) && element("span.tag.warn", "warning"))));
	node.append(facts(entry));
	return node;
}

let matches = [];
let shown = 0;

// Rows come in batches, so that a keystroke costs the same however many keys there are.
function showMore() {
	for (const entry of matches.slice(shown, shown + BATCH)) {
		if (entry.about.group !== matches[shown - 1]?.about.group) {
			byId("groups").append(element("section", element("h2", entry.about.group)));
		}
		byId("groups").lastElementChild.append(row(entry));
		shown++;
	}
	byId("more").hidden = shown === matches.length;
	byId("count").textContent = `${matches.length} of ${count(entries, "key")}` + (shown < matches.length ? `, first ${shown} shown` : "");
}

function filter() {
	const words = byId("filter").value.toLowerCase().split(/\s+/);
	const onlyContested = byId("contested").checked;
	matches = entries.filter((entry) => (!onlyContested || entry.shadowed.length > 0) && words.every((word) => entry.text.includes(word)));
	shown = 0;
	byId("groups").replaceChildren();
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
showLayers();
filter();

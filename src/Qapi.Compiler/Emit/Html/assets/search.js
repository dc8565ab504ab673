// Search as you type, over names, members and summaries.
/* global ROOT, load, make, whenReady */
{
    const MOST_RESULTS = 40;

    /**
     * @typedef {object} Entry
     * @property {string} name
     * @property {string} owner The definition that has a part, or "".
     * @property {string} kind
     * @property {string} path
     * @property {string} summary
     * @property {string} key The name, folded.
     * @property {string} context The owner and the summary, folded.
     */

    /**
     * Makes "query-status", "query_status" and "QueryStatus" the same.
     * @param {string} text
     */
    const fold = (text) => text.toLowerCase().replace(/[-_]/g, "");

    /** @type {(name: string, owner: string, kind: string, path: string, summary: string) => Entry} */
    const entry = (name, owner, kind, path, summary) => ({
        name,
        owner,
        kind,
        path,
        summary,
        key: fold(name),
        context: fold(`${owner} ${summary}`),
    });

    /** @param {SearchRow} row */
    const entriesOf = ([name, kind, path, summary, anchorStart, parts]) => [
        entry(name, "", kind, path, summary),
        ...parts.map(([part, text]) =>
            entry(part, name, kind === "enum" ? "value" : "member", `${path}#${anchorStart}${part}`, text),
        ),
    ];

    /**
     * Lower is better, and Infinity no match.
     * @param {Entry} candidate
     * @param {string} query
     * @param {string[]} words
     */
    const rank = ({ name, owner, kind, key, context }, query, words) => {
        if (!words.every((word) => key.includes(word) || context.includes(word))) {
            return Infinity;
        }
        const whole = words.join("");
        const fit = [
            name === query,
            key === whole,
            key.startsWith(whole),
            key.includes(whole),
            words.every((word) => key.includes(word)),
            words.some((word) => key.includes(word)),
            true,
        ].indexOf(true);
        const weight = owner ? 2.5 : kind === "command" || kind === "event" ? 0 : 0.5;
        return fit + weight + name.length / 1000;
    };

    /**
     * @param {Entry[]} entries
     * @param {string} query
     */
    const find = (entries, query) => {
        const words = fold(query)
            .split(/[\s.]+/)
            .filter(Boolean);
        return entries
            .map((each) => ({ each, score: words.length > 0 ? rank(each, query, words) : Infinity }))
            .filter(({ score }) => score < Infinity)
            .sort((a, b) => a.score - b.score)
            .slice(0, MOST_RESULTS)
            .map(({ each }) => each);
    };

    /**
     * @param {Entry} found
     * @param {number} index
     */
    const option = ({ name, owner, kind, path, summary }, index) =>
        make(
            "a",
            { role: "option", id: `q-result-${index}`, href: ROOT + path, tabindex: "-1" },
            make("span", { class: `kind ${kind}` }, kind),
            make("code", {}, make("span", { class: "owner" }, owner && `${owner}.`), name),
            make("span", { class: "summary" }, summary),
        );

    whenReady((header) => {
        const list = make("div", { id: "q-results", role: "listbox", "aria-label": "Results", hidden: "" });
        const input = make("input", {
            type: "search",
            role: "combobox",
            placeholder: matchMedia("(width < 40rem)").matches ? "Search" : "Search (press /)",
            autocomplete: "off",
            spellcheck: "false",
            "aria-label": "Search",
            "aria-controls": list.id,
            "aria-expanded": "false",
        });
        /** @type {Promise<Entry[]> | undefined} */
        let entries;
        let chosen = 0;

        /** @param {boolean} isOpen */
        const show = (isOpen) => {
            list.hidden = !isOpen;
            input.setAttribute("aria-expanded", String(isOpen));
        };

        /** @param {number} index */
        const choose = (index) => {
            const options = [...list.querySelectorAll("a")];
            chosen = (index + options.length) % Math.max(1, options.length);
            options.forEach((each, at) => each.setAttribute("aria-selected", String(at === chosen)));
            options[chosen]?.scrollIntoView({ block: "nearest" });
            input.setAttribute("aria-activedescendant", options[chosen]?.id ?? "");
        };

        const update = async () => {
            entries ??= load("search").then((rows) => rows.flatMap(entriesOf));
            const all = await entries;
            const query = input.value.trim();
            const found = find(all, query).map(option);
            list.replaceChildren(...(found.length > 0 ? found : [make("p", { class: "nothing" }, "Nothing matches.")]));
            show(query !== "" && document.activeElement === input);
            choose(0);
        };

        input.onfocus = input.oninput = update;
        input.onblur = () => show(false);
        input.onkeydown = async (event) => {
            if (event.key === "ArrowDown" || event.key === "ArrowUp") {
                event.preventDefault();
                choose(chosen + (event.key === "ArrowDown" ? 1 : -1));
            } else if (event.key === "Enter") {
                // A quick typist is here before the index.
                await entries;
                list.querySelectorAll("a")[chosen]?.click();
            } else if (event.key === "Escape") {
                input.blur();
            }
        };

        // The field must keep the focus, or the list would close before the click.
        list.onmousedown = (event) => event.preventDefault();
        list.onclick = () => input.blur();
        document.addEventListener("keydown", (event) => {
            const isShortcut = event.ctrlKey || event.metaKey ? event.key === "k" : event.key === "/";
            if (isShortcut && event.target !== input) {
                event.preventDefault();
                input.focus();
                input.select();
            }
        });
        header.querySelector(".home")?.after(make("div", { class: "search", role: "search" }, input, list));
    });
}

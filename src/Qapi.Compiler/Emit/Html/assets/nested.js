// Opens a member's type where it stands. Types may be recursive, so each is filled in only when it is asked for.
/* global ROOT, addSelectors, load, make, whenReady */
{
    /**
     * @param {HTMLElement} details
     * @param {string} name
     */
    const fill = async (details, name) => {
        const row = (await load("types")).find(([each]) => each === name);
        if (!row || details.childElementCount > 1) {
            return;
        }
        const [, path, html] = row;
        const body = make("div", {});
        body.innerHTML = html;

        // The anchors belong to the type's own page.
        body.querySelectorAll("[id]").forEach((element) => element.removeAttribute("id"));
        body.querySelectorAll('a[href^="#"]').forEach((link) =>
            link.setAttribute("href", ROOT + path + link.getAttribute("href")),
        );
        addSelectors(body);
        addOpeners(body);
        details.append(body);
    };

    /** @param {Element} scope */
    const addOpeners = (scope) => {
        for (const part of scope.querySelectorAll("[data-type]")) {
            const name = part.getAttribute("data-type") ?? "";
            const values = part.querySelector(":scope > .values");
            const label = values
                ? make("span", { class: "values" }, ...values.childNodes)
                : part.getAttribute("data-holds");
            const details = make("details", { class: "nested" }, make("summary", {}, label ?? name));
            values?.remove();
            details.ontoggle = () => fill(details, name);
            part.append(details);
        }
    };

    whenReady((_, main) => addOpeners(main));
}

// The schema's headings, with the definitions under the one that is open.
/* global ROOT, PAGE, load, make, whenReady */
{
    /** @param {PageRow} row */
    const pageLink = ([name, path]) =>
        make(
            "a",
            { class: "page", href: ROOT + path, title: name, "aria-current": path === PAGE ? "page" : "false" },
            name,
        );

    /** @param {SectionRow} row */
    const section = ([title, level, path, groups]) => {
        const list = () =>
            groups.flatMap(([label, pages]) => [make("p", { class: "group" }, label), ...pages.map(pageLink)]);
        if (level === 0) {
            return make("div", {}, ...list());
        }
        if (groups.length === 0) {
            return make("a", { class: `level-${level}`, href: ROOT + path }, title);
        }
        const details = make("details", { class: `level-${level}` }, make("summary", {}, title));
        const fill = () => details.childElementCount === 1 && details.append(...list());
        details.ontoggle = fill;
        if (groups.some(([, pages]) => pages.some(([, page]) => page === PAGE))) {
            details.open = true;
            fill();
        }
        return details;
    };

    whenReady(async (header, main) => {
        const nav = make("nav", { "aria-label": "Contents" });
        const button = make("button", { class: "menu", "aria-label": "Contents", "aria-expanded": "false" });
        /** @param {boolean} isOpen */
        const show = (isOpen) => {
            button.setAttribute("aria-expanded", String(nav.classList.toggle("open", isOpen)));
            centre();
        };
        const centre = () => {
            const current = nav.querySelector('[aria-current="page"]');
            nav.scrollTop += current ? current.getBoundingClientRect().top - innerHeight / 2 : 0;
        };
        button.onclick = () => show(!nav.classList.contains("open"));
        nav.onclick = ({ target }) =>
            target instanceof HTMLAnchorElement && nav.classList.contains("open") && show(false);
        header.prepend(button);
        main.after(nav);
        nav.append(...(await load("contents")).map(section));
        centre();
    });
}

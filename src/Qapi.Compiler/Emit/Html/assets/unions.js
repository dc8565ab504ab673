// Shows one branch of a union at a time. Without this, each is a box that opens.
/* global make, whenReady */
/* exported addSelectors */

/** @param {Element} scope */
function addSelectors(scope) {
    for (const union of scope.querySelectorAll(".variants")) {
        const branches = [...union.children].filter((child) => child instanceof HTMLDetailsElement);
        const options = branches.map((branch) => {
            const tags = branch.querySelectorAll(":scope > summary > :is(.new, .deprecated, .unstable)");
            return make(
                "option",
                {},
                [branch.dataset.value, ...[...tags].map((tag) => `(${tag.textContent})`)].join(" "),
            );
        });
        const select = make("select", { "aria-label": `Value of ${union.getAttribute("data-tag")}` }, ...options);
        select.onchange = () =>
            branches.forEach((branch, index) => {
                branch.open = index === select.selectedIndex;
                branch.hidden = !branch.open;
            });
        for (const summary of union.querySelectorAll(":scope > details > summary")) {
            summary.setAttribute("tabindex", "-1");
            summary.addEventListener(
                "click",
                (event) => event.target instanceof HTMLAnchorElement || event.preventDefault(),
            );
        }
        union.firstElementChild?.append(" ", select);
        select.selectedIndex = Math.max(
            0,
            branches.findIndex((branch) => branch.querySelector(".part")),
        );
        select.dispatchEvent(new Event("change"));

        // The address then leads others to the same branch.
        select.oninput = () =>
            branches[select.selectedIndex].id &&
            history.replaceState(null, "", `#${branches[select.selectedIndex].id}`);
    }
}

whenReady((_, main) => {
    // An anchor may lie in a branch that is not chosen.
    const reveal = () => {
        const target = document.getElementById(location.hash.slice(1).replaceAll("%3D", "="));
        for (let branch = target?.closest(".branch"); branch; branch = branch.parentElement?.closest(".branch")) {
            const select = branch.parentElement?.querySelector("select");
            if (select && branch.parentElement) {
                select.selectedIndex = [...branch.parentElement.children].indexOf(branch) - 1;
                select.dispatchEvent(new Event("change"));
            }
        }
        target?.scrollIntoView();
    };
    addSelectors(main);
    addEventListener("hashchange", reveal);
    reveal();
});

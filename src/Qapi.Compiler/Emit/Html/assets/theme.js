// Light or dark: as the system has it, until the reader chooses.
/* global make, whenReady */
{
    const KEY = "qapi-manual-theme";
    const html = document.documentElement;

    /** @param {(storage: Storage) => void} use */
    const withStorage = (use) => {
        try {
            use(localStorage);
        } catch {
            // A browser may deny it to files. The choice then lasts for one page.
        }
    };

    withStorage((storage) => (html.dataset.theme = storage.getItem(KEY) ?? ""));

    whenReady((header) => {
        const button = make("button", { class: "theme", "aria-label": "Switch between light and dark" });
        button.onclick = () => {
            const theme = getComputedStyle(html).colorScheme === "dark" ? "light" : "dark";
            html.dataset.theme = theme;
            withStorage((storage) => storage.setItem(KEY, theme));
        };
        header.append(button);
    });
}

// A button that copies each message of an example.
/* global make, whenReady */
whenReady((_, main) => {
    for (const code of main.querySelectorAll(".exchange:not(.synopsis) pre")) {
        const button = make("button", { class: "copy" }, "Copy");
        button.onclick = async () => {
            try {
                await navigator.clipboard.writeText(code.textContent ?? "");
                button.textContent = "Copied";
            } catch {
                // A page that is served without TLS has no clipboard.
                getSelection()?.selectAllChildren(code);
                button.textContent = "Selected";
            }
            setTimeout(() => (button.textContent = "Copy"), 1500);
        };
        code.after(button);
    }
});

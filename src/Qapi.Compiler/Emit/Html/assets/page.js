// What the other scripts share. They are no modules, which a page from disk cannot load.
/* exported qapiData, ROOT, PAGE, load, make, whenReady */
"use strict";

/** @type {Partial<QapiData>} */
const qapiData = {};

/** The way from this page to the manual's top. */
const ROOT = document.documentElement.dataset.root ?? "";

/** This page's path from the manual's top. */
const PAGE = document.documentElement.dataset.page ?? "";

/** @type {Map<string, Promise<unknown>>} */
const loads = new Map();

/**
 * Loads a data script, once.
 * @template {keyof QapiData} Name
 * @param {Name} name
 * @returns {Promise<QapiData[Name]>} No rows if the file is missing.
 */
async function load(name) {
    if (!loads.has(name)) {
        const script = make("script", { src: `${document.documentElement.dataset.assets}${name}.js` });
        loads.set(name, new Promise((resolve) => (script.onload = script.onerror = resolve)));
        document.head.append(script);
    }
    await loads.get(name);
    return qapiData[name] ?? [];
}

/**
 * Makes an element. A string among the children stays text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, attributes, ...children) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
        element.setAttribute(name, value);
    }
    element.append(...children);
    return element;
}

/** @param {(header: HTMLElement, main: HTMLElement) => unknown} start */
function whenReady(start) {
    document.addEventListener("DOMContentLoaded", () => {
        const [header, main] = [document.querySelector("header"), document.querySelector("main")];
        if (header && main) {
            start(header, main);
        }
    });
}

document.documentElement.classList.add("scripted");

export default {
  extends: "stylelint-config-standard",

  // The rules are grouped by the part of the page that they style.
  rules: { "no-descending-specificity": null },
};

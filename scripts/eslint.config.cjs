const { configs } = require("@eslint/js");

module.exports = [
  configs.recommended,
  // TypeScript checks the names, and knows those of Node and of browsers.
  { rules: { "no-undef": "off" } },
  // The page's scripts are joined into one.
  { files: ["common/src/page/*.js"], languageOptions: { sourceType: "script" } },
];

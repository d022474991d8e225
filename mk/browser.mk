# make test-browser   tests the web page in headless Chromium; ONLY=sharing picks files by name
# make lint-web       checks the page and all JavaScript with Prettier, ESLint and tsc
# make format-web     lets Prettier rewrite them
# make screenshot     retakes docs/page.png
#
# The tools are pinned in tests/browser to versions that run on Debian 12's Node.js 18.

WEB_TOOLS := tests/browser/node_modules/.bin
WEB_TOOLS_STAMP := tests/browser/node_modules/.package-lock.json
PRETTIER := $(WEB_TOOLS)/prettier --config tests/browser/prettier.config.js --log-level warn \
	'**/*.{js,mjs,cjs}' 'server/web/**/*.{html,css}' 'tests/browser/*.json'

.PHONY: test-browser lint-web format-web screenshot node-packages browser-packages

node-packages:
	@command -v npm >/dev/null || $(NEED) nodejs npm ca-certificates

$(WEB_TOOLS_STAMP): tests/browser/package-lock.json | node-packages
	cd tests/browser && npm ci --ignore-scripts --no-audit --no-fund

browser-packages:
	@$(NEED) chromium-headless-shell curl fonts-liberation python3-numpy \
		python3-openpyxl python3-requests

screenshot: $(BUILD)/saddle $(WEB_TOOLS_STAMP) browser-packages
	SADDLE_BINARY=$(BUILD)/saddle node tests/browser/screenshot.js

test-browser: $(BUILD)/saddle $(WEB_TOOLS_STAMP) browser-packages
	SADDLE_BINARY=$(BUILD)/saddle node --test --test-concurrency=2 \
		tests/browser/*$(ONLY)*.test.js

lint-web: $(WEB_TOOLS_STAMP)
	$(PRETTIER) --check
	$(WEB_TOOLS)/eslint --config tests/browser/eslint.config.js --max-warnings 0 .
	$(WEB_TOOLS)/tsc --project tests/browser/tsconfig.json

format-web: $(WEB_TOOLS_STAMP)
	$(PRETTIER) --write

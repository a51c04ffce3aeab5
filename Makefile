# Each target sets up what it needs. Go and Node are all that must be there.

STATICCHECK := .cache/staticcheck-0.8.2/staticcheck
PACKAGES := node_modules/.package-lock.json
HOSTS := test/hosts/node_modules/.package-lock.json
WASM := GOOS=js GOARCH=wasm

.PHONY: run dist test test-quick test-courses test-engines lint bench browser clean

run: dist ## Serve the page on loopback; PORT=n picks the port
	@node scripts/serve.js

dist: $(PACKAGES) ## Write the static site to dist/
	node scripts/build.js

test: dist browser $(HOSTS) ## Run every test, the browser's included
	go test ./...
	node --test --test-concurrency=1 test/*.test.js

test-quick: dist ## Run the tests that need no browser, with fewer random cases
	go test -short ./...
	node --test $$(node scripts/browserless.js)

test-courses: dist browser ## Try the recipes of docs/courses.md in MkDocs, Sphinx, Quarto and Jupyter, which it does not install
	node --test test/hosts/courses.js

test-engines: dist $(HOSTS) ## Run the main flow in WebKitGTK and Firefox, which it does not install
	xvfb-run --auto-servernum --server-args="-screen 0 1400x1000x24" node --test test/hosts/engines.js

lint: $(PACKAGES) $(STATICCHECK) ## Check formats, likely faults and types
	@unformatted=$$(gofmt -l $$($(WASM) go list -f '{{.Dir}}' ./...)); \
		test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(WASM) go vet -tags=files ./...
	$(STATICCHECK) ./...
	$(WASM) $(STATICCHECK) -tags=files ./...
	npx biome ci --error-on-warnings
	npx tsc

bench: dist browser ## Print the figures that the docs quote; ONLY=pattern picks rows
	@node bench/run.js '$(ONLY)'

browser: $(PACKAGES) ## Install Chromium, unless there is one
	@node scripts/install-chromium.js

clean:
	rm -rf dist .cache "$$(go env GOCACHE)/spikegrid"

# Without scripts, since the package's own would build it.
$(PACKAGES): package-lock.json
	npm ci --ignore-scripts

$(HOSTS): test/hosts/package-lock.json
	npm ci --ignore-scripts --prefix test/hosts

$(STATICCHECK):
	GOBIN="$(CURDIR)/$(@D)" go install honnef.co/go/tools/cmd/staticcheck@v0.8.2

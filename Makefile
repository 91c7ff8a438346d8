VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
LDFLAGS := -X main.release=$(VERSION)
# The linters stay out of go.mod, where they would raise lipgloss's dependencies.
LINTER := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
WASM := env GOOS=js GOARCH=wasm
# Inlining makes the page's download a sixth larger, so it is kept only where programs run.
INLINED := runtime internal/... math/... pl0i/internal/engine pl0i/internal/runtime/...
SMALL := -gcflags=all=-l $(INLINED:%=-gcflags=%=)
PACKAGES := web/node_modules/.package-lock.json

.PHONY: build test lint install bench dist docs picture web serve test-web lint-web measure-web picture-web

build:
	go build -ldflags '$(LDFLAGS)' -o pl0i .

# Some tests build the binary themselves, which the test cache cannot see.
test:
	go test -count=1 ./...

lint:
	@unformatted=$$(find . -name node_modules -prune -o -name '*.go' -exec gofmt -l {} +); \
		test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(WASM) go vet ./internal/page/... ./internal/engine
	go tool -modfile=tools/lint.mod go-check-sumtype -include-shared-interfaces ./...
	go run ./tools/api
	go run $(LINTER) run ./...
	go run -exec '$(WASM)' $(LINTER) run --tests=false ./internal/page/... ./internal/engine

install:
	go install -ldflags '$(LDFLAGS)' .

# Needs lua5.4. PARTS picks some of: programs entries memory scaling.
bench: build
	go run ./bench $(PARTS)

docs:
	go test ./internal/cli ./meta -run 'ManPage|TheManualSays' -update

# Needs tmux.
picture: build
	go run ./tools/picture > docs/screen.svg

# The targets from here on need Node.js.

$(PACKAGES): web/package-lock.json
	cd web && npm ci --ignore-scripts

web: $(PACKAGES)
	mkdir -p web/build
	$(WASM) go build -trimpath -ldflags '-s -w' $(SMALL) -o web/build/pl0i.wasm ./internal/page/wasm
	cat "$$(go env GOROOT)/lib/wasm/wasm_exec.js" > web/build/wasm_exec.js
	cd web && npm run --silent build
	go run ./tools/notices -npm web js/wasm ./internal/page/wasm > web/dist/NOTICES.txt

serve: web
	cd web && npm run --silent serve

lint-web: $(PACKAGES)
	cd web && npm run --silent lint

dist: web
	go run ./tools/dist '$(or $(VERSION),$(error this is no git checkout, so say which version it is: make dist VERSION=v1.0.0))'

# These three need Chromium too: on the PATH, or named by CHROMIUM.
test-web: web build
	cd web && npx playwright test --project tests

measure-web: web build
	cd web && npx playwright test --project measure

picture-web: web
	cd web && npx playwright test --project picture

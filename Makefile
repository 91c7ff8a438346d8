VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
LDFLAGS := -X main.release=$(VERSION)
# The linters stay out of go.mod, where they would raise lipgloss's dependencies.
LINTER := go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build test lint install bench dist docs picture

build:
	go build -ldflags '$(LDFLAGS)' -o pl0i .

# Some tests build the binary themselves, which the test cache cannot see.
test:
	go test -count=1 ./...

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	go tool -modfile=tools/lint.mod go-check-sumtype -include-shared-interfaces ./...
	go run ./tools/api
	GOOS=js GOARCH=wasm go build ./internal/dialogue
	$(LINTER) run ./...

install:
	go install -ldflags '$(LDFLAGS)' .

# Needs lua5.4. PARTS picks some of: programs entries memory scaling.
bench: build
	go run ./bench $(PARTS)

dist:
	go run ./tools/dist '$(or $(VERSION),$(error this is no git checkout, so say which version it is: make dist VERSION=v1.0.0))'

docs:
	go test ./internal/cli ./meta -run 'ManPage|TheManualSays' -update

# Needs tmux.
picture: build
	go run ./tools/picture > docs/screen.svg

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
LDFLAGS := -s -w -X main.version=$(VERSION)
TARGETS := linux_amd64 linux_arm64 darwin_amd64 darwin_arm64 windows_amd64 windows_arm64
FUZZTIME ?= 1m
SEEDS ?= 200
INVOCATIONS ?= 2000
SYSTEMS ?= 3000
FIRST ?= 8002000
TABLE ?=

.PHONY: build test exhaustive race lint compat bench calibrate soak mutate fuzz site dist dist-site clean

build:
	go build -ldflags '$(LDFLAGS)' -o sojourn ./cmd/sojourn

# The collector would take a tenth of the time, to save memory that is not short.
test:
	GOGC=400 go test ./...
	@go test -count=1 -v -run TestBrowserIsThere ./cmd/internal/web | grep skipping || true

# The packages whose slow sweeps keep to a slice in `make test`.
exhaustive:
	go test -timeout 30m $$(go list -f '{{.ImportPath}} {{.TestImports}} {{.XTestImports}}' ./... | awk '/ .*internal\/exhaustive/ {print $$1}') -exhaustive

# The packages that start goroutines.
race:
	go test -race -run 'Workers|Progress|Stored' ./compare
	go test -race -short ./cmd/internal/shard ./cmd/internal/web
	go test -race -run Progress ./cmd/sojourn

lint: bin/golangci-lint
	go vet ./... ./cmd/testdata/configtest
	bin/golangci-lint run ./... ./cmd/testdata/configtest
	GOOS=js GOARCH=wasm bin/golangci-lint run --tests=false --disable=unused ./cmd/internal/web/worker ./cmd/internal/data

bin/golangci-lint: tools/go.mod
	go -C tools build -o ../$@ github.com/golangci/golangci-lint/v2/cmd/golangci-lint

compat: bin/apidiff
	.ci/compat

bin/apidiff: tools/go.mod
	go -C tools build -o ../$@ golang.org/x/exp/cmd/apidiff

bench: build
	go build -o bin/baseline ./cmd/internal/speed/baseline
	go run ./cmd/internal/speed -only '$(TABLE)'
	$(if $(TABLE),,go test -p 1 -run '^$$' -bench . ./...)

calibrate:
	go test ./compare -timeout 0 -v -run 'Calibration|StayGreen' -seeds $(SEEDS) -invocations $(INVOCATIONS)
	go test ./cmd/internal/lifetimes -timeout 0 -v -run InFull -stands 400
	go test ./internal/auditing -timeout 0 -v -run 'Calibration|Power' -audits 1000 -power 100

soak:
	go test -C compare/internal/soak -timeout 0 -systems $(SYSTEMS) -first-system $(FIRST)

mutate:
	go test ./compare -timeout 30m -v -run EveryMutant -mutate

fuzz:
	set -e; grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z]*' . | while IFS=': ' read -r file _ name; do \
		go test "$$(dirname "$$file")" -run '^$$' -fuzz "^$$name$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 2s; \
	done

site:
	rm -rf dist/site
	go run ./cmd/internal/site dist/site

dist: $(TARGETS:%=dist-%) dist-site

dist-site: site
	rm -f dist/sojourn_site.zip
	cd dist/site && zip -qr ../sojourn_site.zip *

dist-%:
	rm -rf dist/$* dist/sojourn_$*.*
	CGO_ENABLED=0 GOOS=$(word 1,$(subst _, ,$*)) GOARCH=$(word 2,$(subst _, ,$*)) \
		go build -trimpath -ldflags '$(LDFLAGS)' -o dist/$*/ ./cmd/sojourn
	cp README.md dist/$*/
	cd dist/$* && $(if $(findstring windows,$*),zip -q ../sojourn_$*.zip,tar -czf ../sojourn_$*.tar.gz) *
	rm -r dist/$*

clean:
	rm -rf sojourn bin dist

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo development)

# Tools stay out of go.mod. Each version gets a folder of its own, so a change here takes effect.
TOOLS ?= $(HOME)/.cache/assignq-tools
LINT_VERSION := v2.15.0
SQLC_VERSION := v1.31.1
LINT := $(TOOLS)/$(LINT_VERSION)/golangci-lint
SQLC := $(TOOLS)/$(SQLC_VERSION)/sqlc

WITH_KERNELS := ./internal/solver/... ./internal/problem/... ./internal/check
CONCURRENT := ./internal/jobs ./internal/gather ./internal/store ./internal/api ./internal/gate ./internal/webhook

.PHONY: build build-arm64 demo test race lint sql bench soak dist

build: ## Build the four programs into bin/
	go build -ldflags "-X assignq/internal/cli.buildVersion=$(VERSION)" -o bin/ ./cmd/...

build-arm64: ## Build assignq for Linux on arm64 into bin/arm64/
	CGO_ENABLED=0 GOOS=linux GOARCH=arm64 go build -o bin/arm64/ ./cmd/assignq

demo: build ## Run the examples through the whole pipeline, and report on them in SQL
	@scripts/require postgres
	bin/assignq run --name demo examples/problems
	@echo
	bin/assignq sql - < examples/report.sql

test: ## Run the tests, on private Postgres and Redis servers, and the Python client's checks
	@scripts/require postgres redis cbc glpk chromium curl ps git pgbouncer python
	go test -parallel 12 ./...
	python/check

race: ## Run the tests of the queue, the store and the API under the race detector
	@scripts/require postgres redis cc curl ps
	CGO_ENABLED=1 go test -race -parallel 12 $(CONCURRENT)

lint: $(LINT) ## Type-check and lint, for other processors too
	go build ./...
	go vet ./...
	go vet -tags purego $(WITH_KERNELS)
	GOARCH=arm64 go vet $(WITH_KERNELS)
	$(LINT) run

sql: $(SQLC) ## Regenerate internal/store/*.sql.go from internal/store/queries
	$(SQLC) generate

bench: ## Run the Go benchmarks
	@scripts/require postgres redis cbc
	go test -p 1 -run '^$$' -bench . -timeout 1h ./...

soak: ## Run a million jobs through seeded faults
	@scripts/require postgres redis
	go run ./tools/soak

dist: ## Build release archives into dist/
	scripts/dist $(VERSION)

$(LINT):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

$(SQLC):
	GOBIN=$(@D) go install github.com/sqlc-dev/sqlc/cmd/sqlc@$(SQLC_VERSION)
